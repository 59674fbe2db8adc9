# The 99 % bands of RMS_q under each variant of the search, against Table 1.
eval canvas(16, 6.6)
table = out.'search-variants.csv'
stats table using 'inside' nooutput
array printed[3]
do for [case=1:3] { printed[case] = published('tv-denoising', sprintf('%d/rms-q', case)) }
title_of(place) = case == 1 ? strcol(place) : ''
set multiplot
set yrange [STATS_records - 0.4:-0.6]; set ytics scale 0; set border 1; set bars 0; unset key
set grid ytics lt 1 lc rgb '#E4E4E4' lw 0.5; set xlabel 'RMS_q (W/m²)'
do for [case=1:3] {
  left = 0.3 + (case - 1) * 0.195
  set margins screen left, screen left + 0.17, screen 0.18, screen 0.9
  set title sprintf('case %d', case); unset arrow
  if (case == 1) { set xrange [100:660]; set xtics 200 } else { set xrange [25:115]; set xtics 20 }
  set arrow from printed[case], graph 0 to printed[case], graph 1 nohead lt 2 dt (3, 2) front
  plot table using 'median'.case:0:'low'.case:'high'.case:ytic(title_of(1)) with xerrorbars lt 1
}
set margins screen 0.87, screen 1, screen 0.18, screen 0.9
unset arrow; unset tics; unset border; unset grid; unset xlabel; unset title; set xrange [0:1]
set label 'in band' at 0.25, graph 1.075 center; set label 'below' at 0.78, graph 1.075 center
plot table using (0.25):0:(sprintf('%d of 6', column('inside'))) with labels, \
  '' using (0.98):0:(sprintf('%.0f %%', column('below'))) with labels right
unset multiplot
