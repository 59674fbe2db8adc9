# Figure 4 (printed as a second Figure 3): the fitted temperatures less the measured and the exact ones.
eval panels(1, 3, 5.8)
set xrange [0:80]; set xtics 20; set xlabel 'x (mm)'
set yrange [-0.15:0.15]; set ytics 0.05; set ylabel 'residual (K)'; set xzeroaxis lt 8 lw 0.5
do for [edge=20:60:40] {
  set object rectangle from edge - 8, graph 0 to edge + 8, graph 1 fc rgb '#ECECEC' fs solid noborder behind
}
do for [case=1:3] {
  set title word('(a) (b) (c)', case).sprintf(' case %d', case)
  if (case == 3) { eval key_below }
  plot sprintf('%s%d-residuals.csv', out, case) using (1e3 * column('x')):'measured' with points lt 1 title 'fitted less measured', \
    '' using (1e3 * column('x')):'exact' with lines lt 2 title 'fitted less exact'
  unset ylabel; set format y ''
}
