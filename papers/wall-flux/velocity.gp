# The exact posterior at x = 0.5 m, without noise, against the mean velocity.
eval panels(1, 2, 6)
set xlabel 'mean velocity (m/s)'; set xtics 0.02; set xrange [0.025:0.105]
set arrow from 0.04, graph 0 to 0.04, graph 1 nohead lt 8 lw 0.5
set ylabel 'W/m²'
do for [field in 'mean sd'] {
  set title 'posterior '.field
  few = published('wall-flux', 'sine-17/'.field.'-at-0.5')
  many = published('wall-flux', 'sine-161/'.field.'-at-0.5')
  plot out.'velocity-17.csv' using 'velocity':field with linespoints lt 1 title '17 sensors', \
    few with lines lt 1 dt (4, 3) title 'published', \
    out.'velocity-161.csv' using 'velocity':field with linespoints lt 2 title '161 sensors', \
    many with lines lt 2 dt (4, 3) title 'published'
  unset ylabel; eval key_below
}
