# What the data decide, as the sensors move towards the inlet.
eval panels(1, 2, 6)
set logscale x; set format x '10^{%T}'; set xrange [2e-5:0.4]; set xlabel 'station X'
set arrow from 0.25, graph 0 to 0.25, graph 1 nohead lt 8 lw 0.5
set yrange [0:*]
do for [field in 'determined rms'] {
  set title field eq 'rms' ? 'rms error of the step' : 'unknowns determined, of 15'
  plot for [i=1:2] out.'information-stations-'.word('10 30', i).'.csv' using 'X':field \
    with linespoints lt i title word('10 30', i).' sensors'
  eval key_below
}
