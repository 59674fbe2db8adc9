# The lag between the two moments of Eq. 4.17, against the scatter of alpha and its posterior's width.
eval panels(1, 2, 6.6)
set xlabel 'lag t_2 − t_1 (s)'; set xrange [0:20]; set xtics 5; set logscale y; set ytics 10; set mytics 1
array sample = ['steel', 'carbide']
sweep(i) = out.'lags-'.sample[i].'-sweep.csv'
set title '(a) sd of the best α across 36 runs (%)'; set yrange [1:1000]
eval key_below
plot for [i=1:2] sweep(i) using 'lag':'scatter' with linespoints lt i title sample[i].', simulated', \
  for [i=1:2] sweep(i) using 'lag':'published_scatter' with lines lt i dt (3, 2) title sample[i].', published'
unset key
set title '(b) sd of the posterior of α (%)'; set yrange [0.05:50]
plot for [i=1:2] sweep(i) using 'lag':'width' with linespoints lt i, \
  for [i=1:2] sweep(i) using 'lag':'published_width' with lines lt i dt (3, 2)
