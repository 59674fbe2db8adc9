# Figure 5.6: one welded and two surface thermocouples on the far face, simulated alike.
samples = ''; measured = ''
load 'papers/thermal-properties/titles.gp'
eval row_of(2)
table = out.'coating-thermocouples.csv'
set xlabel 'time (s)'; set xrange [0:45]; set xtics 10
set title '(a) simulated'; set ylabel 'rise (K)'; set key top left; set ytics 2; set yrange [0:*]
plot table using 'time':'welded' with lines lt 7 title 'welded', \
  for [i=1:2] table using 'time':(column('surface_'.i)) every 6::3 * i with points lt i title 'surface '.i
set title '(b) simulated'; set ylabel 'difference (K)'; set yrange [-0.35:0.35]; set ytics 0.15; unset key
plot for [i=1:2] table using 'time':(column('surface_'.i) - column('welded')) with points lt i ps 0.15, \
  for [side=-1:1:2] side * 0.15 with lines lt 8 dt (3, 2)
