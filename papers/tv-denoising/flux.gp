# Figure 2, and the total-variation posteriors: the estimated flux of each of `cases`.
eval panels(1, words(cases), 6)
set xrange [0:0.08]; set xtics 0.02; set xlabel 'x (m)'; set ylabel 'q (W/m²)'
set yrange [-450:1000]; set ytics 250; set pointsize 0.2
do for [i=1:words(cases)] {
  case = word(cases, i); table = out.case.'/unknowns.csv'
  set title case eq 'tv' ? 'total variation' : case eq 'tv-positive' ? 'and q ≥ 0' : 'case '.case
  if (i == words(cases)) { eval key_below }
  call 'figures/scored.gp' table
  unset ylabel
}
