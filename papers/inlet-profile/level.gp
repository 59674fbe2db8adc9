# The five cases with a prior mean that is level.
eval panels(2, 3, 9)
set xrange [0:1]; set xtics 0.5; set yrange [0.3:1.3]; set ytics 0.25
cases = 'parabola-10 parabola-20 - step-10 step-20 step-tv'
array titles = ['parabola, 10 %', 'parabola, 20 %', '', 'step, 10 %', 'step, 20 %', 'step, 20 % and TV']
do for [i=1:6] {
  if (i == 3) { set multiplot next; continue }
  set title titles[i]; set xlabel i > 3 ? 'Y' : ''; set ylabel i % 3 == 1 ? 'inlet θ' : ''
  if (i == 6) { eval key_below }
  table = out.word(cases, i).'-level-posterior.csv'
  call 'figures/scored.gp' table
}
