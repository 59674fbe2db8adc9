# Rank histograms: a row for each case, a column for each sampler, and the two wrong samplers.
eval canvas(16, 13)
methods = 'exact gibbs adaptive smc metropolis'
exists_table(name) = system('test -f '.out.'calibration-'.name.'.csv && echo yes') eq 'yes'
rows = words(cases) + 1
unset key; unset tics; set border 1
set xrange [-0.6:9.6]; set yrange [0:110]; set boxwidth 0.85
# 99 % of the counts of a right sampler fall in this band.
set object 1 rectangle from graph 0, first 50 - 2.576 * sqrt(45) to graph 1, first 50 + 2.576 * sqrt(45) \
  fc rgb '#E4E4E4' fs solid noborder behind
set multiplot
do for [row=1:rows] { do for [col=1:5] {
  wrong = row == rows
  name = wrong ? word('- - twice - filtered', col) : word(cases, row).'-'.word(methods, col)
  left = 0.17 + (col - 1) * 0.166; top = 0.95 - (row - 1) * 0.945 / rows
  set margins screen left, screen left + 0.15, screen top - 0.112, screen top
  unset label
  if (row == 1) { set label word(methods, col) at graph 0.5, 1.15 center }
  if (col == 3) { set label (wrong ? 'made wrong' : word(cases, row)) at screen 0.005, graph 0.45 }
  if (exists_table(name)) {
    plot out.'calibration-'.name.'.csv' skip 1 using 1:($2 > 110 ? 110 : $2) with boxes lc rgb (wrong ? vermilion : blue)
  }
} }
unset multiplot
