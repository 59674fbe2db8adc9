# The prior's sd beside the exact posterior's.
eval panels(1, 2, 5.8)
set xlabel 'Y'; set yrange [0:0.22]; set ytics 0.05; set ylabel 'sd of inlet θ'
do for [shape in 'parabola step'] {
  set title shape
  stem = out.'information-'.shape
  plot for [i=1:2] stem.'-'.i.'0.csv' using 'Y':'prior_sd' with lines lt i dt (4, 3) title sprintf('%d0 %% prior', i), \
    for [i=1:2] stem.'-'.i.'0.csv' using 'Y':'posterior_sd' with linespoints lt i title sprintf('posterior, %d0 %%', i)
  unset ylabel; eval key_below
}
