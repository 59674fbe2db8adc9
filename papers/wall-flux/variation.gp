# The triangle under a total-variation prior.
eval panels(1, 2, 6)
set xrange [0:1.6]; set xtics 0.4; set xlabel 'x (m)'
set yrange [1500:11500]; set ytics 2000; set ylabel 'q (W/m²)'
do for [nodes in '17 161'] {
  table = out.'triangle-'.nodes.'-variation-tv.csv'
  set title nodes.' sensors'; set pointsize nodes == 17 ? 0.3 : 0.12
  call 'figures/scored.gp' table
  unset ylabel; eval key_below
}
