# Case 1B's best fit as the 3-D model's origin of y moves from the channel's axis to its wall.
eval canvas(16, 6.4); unset key
set multiplot layout 1, 2 margins 0.095, 0.975, 0.29, 0.97 spacing 0.12, 0
set xrange [0:0.225]; set xtics ('axis' 0, 0.05, 0.1, 0.15, 'wall' 0.225)
set xlabel 'origin of y, from the axis (mm)'
do for [name in 'h_i h_e'] {
  set ylabel name.' (W/m²K)'
  if (name eq 'h_i') { set yrange [500:1600]; set ytics 250 } else { set yrange [14.95:15.5]; set ytics 0.1 }
  low = published('heat-sink', '1b/'.name.'-low'); high = published('heat-sink', '1b/'.name.'-high')
  plot '+' using 1:(low):(high) with filledcurves lc rgb orange title 'published', \
    (name eq 'h_i' ? 750 : 15) with lines lt 7 dt (3, 2) title '3-D value', \
    out.'sweep-main.csv' using 'origin_mm':name with linespoints lt 1 title 'our fit', \
    out.'sweep-half-flux.csv' using 'origin_mm':name with linespoints lt 5 title 'half flux', \
    out.'sweep-cold.csv' using 'origin_mm':name with linespoints lt 3 title 'cold water'
  eval key_below
}
