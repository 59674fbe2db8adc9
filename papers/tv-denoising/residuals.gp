# Figure 4 (printed as a second Figure 3): the fitted temperatures less the unfiltered readings.
eval canvas(16, 5)
set multiplot layout 1, 3 margins 0.085, 0.85, 0.22, 0.88 spacing 0.04, 0
set cbrange [-0.15:0.15]; set cbtics 0.05; set cblabel 'residual (K)'; unset key; unset colorbox
set xrange [-1:81]; set xtics 20; set xlabel 'x (mm)'; set yrange [60:1260]; set ytics 300; set ylabel 'time (s)'
join = "< awk -F, 'NR == FNR { for (i = 2; i <= NF; i++) y[$1, i - 1] = $i; next } \
  FNR > 1 { s = substr($1, 2); print s \",\" $2 \",\" $4 - y[$2, s] }' %s%d-data.csv %s%d/predicted.csv"
do for [case=1:3] {
  set title word('(a) (b) (c)', case).sprintf(' case %d', case)
  if (case == 3) { set colorbox user origin 0.87, 0.22 size 0.02, 0.66 }
  plot sprintf(join, out, case, out, case) using (($1 - 1) * 80 / 49):2:(40. / 49):(60):3 with boxxyerror lc palette
  unset ylabel; set format y ''
}
