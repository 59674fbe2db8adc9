# The step under total variation alone.
eval panels(1, 2, 5.6)
set xrange [0:1]; set xlabel 'Y'; set yrange [-1.5:2.5]; set ytics 1; set ylabel 'inlet θ'
do for [station in 'far near'] {
  table = out.'variation-'.station.'.csv'
  set title 'sensors at X = '.(station eq 'far' ? '0.25' : '0.0025')
  call 'figures/scored.gp' table
  unset ylabel; eval key_below
}
