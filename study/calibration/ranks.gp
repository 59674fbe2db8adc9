# Rank histograms: a row for each case, a column for each sampler, and the two wrong samplers.
eval canvas(16, 9.3)
methods = 'exact gibbs adaptive metropolis smc tmcmc'
titles = 'exact Gibbs adaptive Metropolis SMC TMCMC'
table(name) = out.'calibration-'.name.'.csv'
rows = words(cases) + 1; labelled = 0
unset key; unset tics; set border 1
set xrange [-0.6:9.6]; set yrange [0:2.2]; set boxwidth 0.85
set multiplot
do for [row=1:rows] { do for [col=1:words(methods)] {
  wrong = row == rows
  name = wrong ? word('- - twice filtered - -', col) : word(cases, row).'-'.word(methods, col)
  left = 0.16 + (col - 1) * 0.141; top = 0.95 - (row - 1) * 0.945 / rows
  set margins screen left, screen left + 0.128, screen top - 0.092, screen top
  if (row == 1) { set label word(titles, col) at graph 0.5, 1.25 center }
  if (system('test -f '.table(name).' && echo yes') eq 'yes') {
    if (labelled < row) { set label (wrong ? 'made wrong' : word(cases, row)) at screen 0.005, graph 0.45 }
    if (wrong) { set label (name eq 'twice' ? 'likelihood twice' : 'filtered') at graph 0.5, 1.2 center font ',9' }
    # 99 % of the counts of a right sampler fall in this band.
    reach = 2.576 * sqrt(0.9 / lookup(table(name), '0', 'expected'))
    set object 1 rectangle from graph 0, first 1 - reach to graph 1, first 1 + reach fc rgb '#E4E4E4' fs solid noborder behind
    plot table(name) skip 1 using 1:($2 / $3 > 2.2 ? 2.2 : $2 / $3) with boxes lc rgb (wrong ? vermilion : blue)
    labelled = row
  }
  unset label
} }
unset multiplot
