# plots.pdf of `invheat fit`. tool/results/plots.c supplies the names, and these blocks:
#   $readings    for each sensor: axis, reading, mean, low, high, residual in noise sds
#   $function    place, mean, low, high, value under [model]
#   $histogramK  centre, count
#   $draws       for each chain: draw, then the variables shown
eval canvas(21, 15).' noenhanced'
caveat = trusted ? '' : ' (NOT CONVERGED)'
thinned = (sensors < all_sensors ? sprintf('; %d of %d sensors', sensors, all_sensors) : '') \
  .(stride > 1 ? sprintf('; 1 row in %d', stride) : '')

set multiplot
set lmargin at screen 0.09; set rmargin at screen 0.85
set tmargin at screen 0.92; set bmargin at screen 0.38
set title 'Posterior mean and 95 % band against '.source.thinned.caveat
set key outside right top
set ylabel reading
plot for [s=1:sensors] $readings index s-1 using 1:4:5 with filledcurves lt s fs transparent solid 0.3 notitle, \
  for [s=1:sensors] $readings index s-1 using 1:2 with points lt s ps 0.25 title sensor[s], \
  for [s=1:sensors] $readings index s-1 using 1:3 with lines lt s lw 0.8 notitle
unset title; unset key
set tmargin at screen 0.31; set bmargin at screen 0.09
set xlabel axis; set ylabel 'residual / noise sd'
set xzeroaxis lt 8 lw 0.6
plot for [s=1:sensors] $readings index s-1 using 1:6 with points lt s ps 0.25
unset multiplot
unset xzeroaxis; unset margins

if (function ne '') {
  set title 'The unknown function'.caveat
  set key outside right top
  set xlabel function_axis; set ylabel function
  plot $function using 1:3:4 with filledcurves lc rgb pale title '95 % interval', \
    $function using 1:2 with lines lt 1 title 'posterior mean', \
    $function using 1:(simulated ? $5 : NaN) with lines lt 7 dt 2 title (simulated ? 'simulated from' : '')
  unset title; unset key
}

set multiplot layout shown, shown margins 0.1, 0.97, 0.11, 0.92 spacing 0.015, 0.02 \
  title 'Marginals and pairs'.caveat
do for [row=1:shown] {
  do for [col=1:shown] {
    if (col > row) { set multiplot next; continue }
    set xrange [low[col]:high[col]]
    set xtics tick_step(high[col] - low[col], shown > 3 ? 2.5 : 4)
    set format x (row == shown ? '%g' : '')
    set xlabel (row < shown ? '' : shown > 4 ? name[col] : label[col])
    set ylabel (col == 1 && row > 1 ? name[row] : '')
    if (col == row) {
      unset ytics; set yrange [0:*]
      eval sprintf('plot $histogram%d with boxes lt 1', col)
    } else {
      set ytics tick_step(high[row] - low[row], 4) nomirror out scale 0.5
      set format y (col == 1 ? '%g' : '')
      set yrange [low[row]:high[row]]
      plot $draws using col+1:row+1 with dots lt 1 lw 2.5
    }
  }
}
unset multiplot

set multiplot layout shown, 1 margins 0.12, 0.97, 0.09, 0.92 spacing 0, 0.025 \
  title 'Traces, a colour for each chain'.caveat
set autoscale x; set xtics autofreq; set format y '%g'
do for [row=1:shown] {
  set format x (row == shown ? '%g' : ''); set xlabel (row == shown ? 'draw' : '')
  set ylabel name[row]; set yrange [low[row]:high[row]]
  set ytics tick_step(high[row] - low[row], 4) nomirror out scale 0.5
  plot for [c=1:chains] $draws index c-1 using 1:row+1 with lines lt c lw 0.4
}
unset multiplot
