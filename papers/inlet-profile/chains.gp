# Figures 3, 4, 6, 8 and 10: the chains of `case` at Y = 2/7, 4/7 and 5/7.
eval panels(1, 3, 5)
folder = out.case
set yrange [0.1:1.7]; set ytics 0.4; set xtics 10; set ylabel 'inlet θ'
do for [sevenths in '2 4 5'] {
  variable = sprintf('inlet.%d', 2 * sevenths + 1)
  truth = lookup(folder.'/unknowns.csv', variable, 'case_value')
  set title 'Y = '.sevenths.'/7'
  if (sevenths == 5) { eval key_below }
  call 'figures/chain.gp' folder variable truth
  unset ylabel
}
