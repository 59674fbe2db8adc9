# Figure 3: chains and histograms of case 3, at a cold node and at a heated one.
eval panels(2, 2, 9)
array variable = ['flux.5', 'flux.25']; array truth = [0, 500]
folder = out.'3'
do for [i=1:2] {
  set title word('(a) (b)', i).sprintf(' where q = %d', truth[i]); set ylabel i == 1 ? 'q (W/m²)' : ''
  set ytics i == 1 ? 50 : 100
  if (i == 2) { eval key_below }
  name = variable[i]; value = truth[i]
  call 'figures/chain.gp' folder name value
}
unset key; set xlabel 'q (W/m²)'; set boxwidth 4; set ytics 200; set yrange [0:*]
do for [i=1:2] {
  set title word('(c) (d)', i); set ylabel i == 1 ? 'states kept' : ''
  plot folder.'/draws-1.csv' using (4 * floor(column(variable[i]) / 4) + 2):(1) smooth frequency with boxes lc rgb sky
}
