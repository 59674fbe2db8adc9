# Figures 3 and 5: the estimated flux, for the example `shape`.
eval panels(1, 2, 6.5)
set xrange [0:1.6]; set xtics 0.4; set xlabel 'x (m)'
set yrange [2000:11500]; set ytics 2000; set ylabel 'q (W/m²)'
do for [nodes in '17 161'] {
  folder = out.shape.'-'.nodes
  set title nodes.' sensors'
  set pointsize nodes == 17 ? 0.3 : 0.12
  call 'figures/estimate.gp' folder
  unset ylabel; eval key_below
}
