# The 3-D model less the best lumped fit, for both readings of y.
eval canvas(16, 8.5)
set multiplot layout 2, 2 margins 0.08, 0.86, 0.13, 0.92 spacing 0.06, 0.16
set cbrange [-1.5:1.5]; set cbtics 0.5; set cblabel '3-D less lumped (K)'; unset key; unset colorbox
set yrange [-15:285]; set ytics 0, 90
do for [i=0:3] {
  origin = word('wall axis', i / 2 + 1); line = word('Y X', i % 2 + 1); spacing = i % 2 ? 1. : 0.5
  set title 'y from the '.origin.(i % 2 ? '; y = 0.5 mm' : '; x = 20 mm')
  set xrange [-spacing / 2:40.5 * spacing]
  set xlabel i < 2 ? '' : i % 2 ? 'x (mm)' : 'y (mm)'; set ylabel i % 2 ? '' : 'time (s)'
  if (i == 3) { set colorbox user origin 0.885, 0.13 size 0.02, 0.79 }
  plot sprintf("< grep '^%s' %ssweep-%s.csv", line, out, origin) \
    using ((real(strcol(1)[2:]) - 1) * spacing):2:(spacing / 2):(15):3 with boxxyerror lc palette
}
