# call 'figures/pairs.gp': marginal densities and scatter plots of the draws in `draws`, for the
# variables in `names`. The caller defines label(name) and truth(name).
n = words(names)
array low[n]; array high[n]
do for [i=1:n] {
  stats draws using (column(word(names, i))) nooutput
  low[i] = STATS_min - 0.05 * (STATS_max - STATS_min); high[i] = STATS_max + 0.05 * (STATS_max - STATS_min)
}
width = n == 2 ? 10. : n == 3 ? 12.5 : 15.; height = 0.62 * width
eval canvas(width, height)
set multiplot layout n, n margins 1.7 / width, 0.98, 1.1 / height, 0.99 spacing 0.025, 0.025
unset key
do for [row=1:n] {
  do for [col=1:n] {
    if (col > row) { set multiplot next; continue }
    across = word(names, col); up = word(names, row)
    # No tick stands at a panel's edge, where its label would run into the next one's.
    span = high[col] - low[col]; first = low[col] + 0.06 * span; last = high[col] - 0.06 * span
    tick = tick_step(span, n < 3 ? 5 : 4.4)
    if (floor(last / tick) <= ceil(first / tick)) { tick = round_up(tick / 2.6) }
    crowded = n > 2 && floor(last / tick) - ceil(first / tick) > 2
    set xrange [low[col]:high[col]]; set xtics tick * ceil(first / tick), crowded ? 2 * tick : tick, last
    set format x row == n ? '%g' : ''; set xlabel row == n ? label(across) : '' offset 0, 0.3
    set ylabel col > 1 ? '' : row > 1 ? label(up) : 'density'
    unset arrow
    if (truth(across) > low[col] && truth(across) < high[col]) {
      set arrow from truth(across), graph 0 to truth(across), graph 1 nohead lt 2 front
    }
    if (col == row) {
      unset ytics; set yrange [0:*]; bin = (high[col] - low[col]) / 30; set boxwidth bin
      plot draws using (low[col] + bin * (floor((column(across) - low[col]) / bin) + 0.5)):(1) smooth frequency with boxes lc rgb sky
    } else {
      set yrange [low[row]:high[row]]; set ytics tick_step(high[row] - low[row], 5) nomirror out scale 0.5
      set format y col == 1 ? '%g' : ''
      plot draws every 4 using (column(across)):(column(up)) with dots lt 1 lw 2, truth(up) with lines lt 2
    }
  }
}
