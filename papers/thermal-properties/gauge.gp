# Figure 8.6: measured over supplied flux. We have neither, so the ratio is that of the
# simulated gauges to the true flux, lowered on the coated sample by the published shortfall.
eval canvas(11.5, 4.1)
set title 'a sketch, not data'; set xlabel 'time (s)'; set ylabel 'flux ratio'; set key outside right center
set xrange [0:45]; set xtics 10; set yrange [0.85:1.1]; set ytics 0.1
shortfall = published('thermal-properties', 'gauge/shortfall') / 100
ratio(time) = time > 1 && time < 43 ? column('q') / (15000 * sin(pi * (time + 0.25) / 45)) : NaN
plot out.'carbide-mean.csv' using 'time':(ratio(column('time'))) with lines lt 1 title 'bare', \
  out.'coated-mean.csv' using 'time':((1 - shortfall) * ratio(column('time'))) with lines lt 2 title 'coated'
