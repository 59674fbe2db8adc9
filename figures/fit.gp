# The plots of `invheat fit`, after their first page. tool/results/plots.c supplies the names, and:
#   $readingsK   for each sensor of kind K: axis, reading, mean, low, high, reading less mean
#   $outliersK   the same, for the readings that were set aside
#   $bandK       an unknown function or a history: place, mean, low, high, value under [model]
#   $histogramK  centre, count, the prior's count
#   $draws       for each chain: draw, then the variables that are paired
set border 3 lw 0.6 lc rgb '#404040'
set xtics nomirror out scale 0.5; set ytics nomirror out scale 0.5; set format '%.10g'
set autoscale; set autoscale xfix
# A flux is singular at the start if the body is then out of step with its face, so its band skips a row.

do for [kind=1:2] {
  n = sensors[kind]; if (n == 0) { continue }
  readings = '$readings'.kind; set_aside = '$outliers'.kind
  thinned = (n < all_sensors[kind] ? sprintf('; %d of %d sensors', n, all_sensors[kind]) : '') \
    .(stride[kind] > 1 ? sprintf('; 1 row in %d', stride[kind]) : '')
  eval new_page; set multiplot
  set lmargin at screen 0.11; set rmargin at screen 0.8
  set tmargin at screen 0.92; set bmargin at screen 0.38
  set title 'Posterior mean and 95 % band against '.source.thinned.caveat
  set key at screen 0.81, 0.92 left top
  unset xlabel; set ylabel (kind == 1 ? reading : 'heat flux (W/m2)')
  plot for [s=1:n] readings index s-1 every ::kind-1 using 1:4:5 with filledcurves lt s fs transparent solid 0.3 notitle, \
    for [s=1:n] readings index s-1 using 1:2 with points lt s ps 0.25 title sensor[(kind - 1) * sensor_limit + s], \
    for [s=1:n] readings index s-1 using 1:3 with lines lt s lw 0.8 notitle, \
    for [s=1:(outliers[kind] > 0)] set_aside using 1:2 with points lt 7 pt 2 ps 0.6 title 'set aside'
  unset title; unset key
  set tmargin at screen 0.31; set bmargin at screen 0.09
  set xlabel axis; set ylabel residual_label[kind]
  set xrange [GPVAL_X_MIN:GPVAL_X_MAX]; set xzeroaxis lt 8 lw 0.6
  plot for [s=1:n] readings index s-1 using 1:6 with points lt s ps 0.25
  unset multiplot
  unset xzeroaxis; unset margins; set autoscale x; set autoscale xfix
}

do for [k=1:functions] {
  band = '$band'.k
  eval new_page
  set title 'The unknown function'.caveat
  set key outside right top
  set xlabel band_axis[k]; set ylabel band_label[k]
  plot band using 1:3:4 with filledcurves lc rgb pale title '95 % interval', \
    band using 1:2 with lines lt 1 title 'posterior mean', \
    for [s=1:simulated] band using 1:5 with lines lt 7 dt 2 title 'simulated from'
  unset title; unset key
}

if (histories > 0) {
  eval new_page
  across = histories > 2 ? 2 : 1
  set multiplot layout (histories + across - 1) / across, across \
    title 'Histories that follow from the fit, with 95 % bands'.caveat
  do for [k=functions + 1:functions + histories] {
    band = '$band'.k
    set xlabel band_axis[k]; set ylabel band_label[k]
    plot band every ::1 using 1:3:4 with filledcurves lc rgb pale, band using 1:2 with lines lt 1 lw 0.8
  }
  unset multiplot
}

eval new_page
across = shown > 4 ? 3 : shown > 1 ? 2 : 1
set multiplot layout (shown + across - 1) / across, across margins 0.05, 0.95, 0.09, 0.88 spacing 0.06, 0.115 \
  title 'Marginals; behind each, the shape of its prior over the same range'.caveat
unset ytics; unset ylabel; set yrange [0:*]; set border 1 lw 0.6 lc rgb '#404040'
do for [k=1:shown] {
  histogram = '$histogram'.k
  set xrange [low[k]:high[k]]; set xtics tick[k] font ',9'; set xlabel label[k] offset 0, 0.4
  set title (prior[k] eq '' ? '' : 'prior: '.prior[k]) textcolor rgb grey offset 0, -0.8
  plot histogram using 1:3 with boxes lc rgb sand, \
    histogram using 1:2 with boxes lt 1 fs transparent solid 0.7
}
unset multiplot
unset title; set xtics font ''; set border 3 lw 0.6 lc rgb '#404040'; set ytics nomirror out scale 0.5

if (paired > 1) {
  eval new_page
  set multiplot layout paired - 1, paired - 1 margins 0.13, 0.97, 0.15, 0.92 spacing 0.02, 0.025 \
    title 'Pairs'.caveat
  do for [row=2:paired] {
    do for [col=1:paired - 1] {
      if (col >= row) { set multiplot next; continue }
      set xrange [low[col]:high[col]]; set yrange [low[row]:high[row]]
      set xtics tick[col] rotate by 35 right; set ytics tick[row]
      set format x (row == paired ? '%.10g' : ''); set format y (col == 1 ? '%.10g' : '')
      set xlabel (row < paired ? '' : name[col]) offset 0, 0 font ',9'
      set ylabel (col == 1 ? name[row] : '') font ',9'
      plot $draws using col+1:row+1 with points lt 1 ps 0.12
    }
  }
  unset multiplot
}

eval new_page
set multiplot layout paired, 1 margins 0.13, 0.97, 0.09, 0.92 spacing 0, 0.025 \
  title 'Traces, a colour for each chain'.caveat
set autoscale x; set xtics autofreq norotate center; set format y '%.10g'
do for [row=1:paired] {
  set format x (row == paired ? '%g' : ''); set xlabel (row == paired ? 'draw' : '') offset 0, 0 font ''
  set ylabel name[row] font ',9'; set yrange [low[row]:high[row]]; set ytics tick[row]
  plot for [c=1:chains] $draws index c-1 using 1:row+1 with lines lt c lw 0.4
}
unset multiplot
