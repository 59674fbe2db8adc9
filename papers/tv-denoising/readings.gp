# RMS_q against the number of readings.
eval canvas(12.5, 5.6)
set logscale xy; set xrange [0.7:170]; set yrange [30:400]; set ytics (30, 50, 100, 200, 400); set xtics (1, 3, 10, 30, 120)
set xlabel 'readings of each sensor'; set ylabel 'RMS_q (W/m²)'; set key outside right center
array printed[3]
do for [case=1:3] { printed[case] = published('tv-denoising', sprintf('%d/rms-q', case)) }
plot for [case=1:3] out.'readings-sweep.csv' every 3::case-1 using (column('readings') * 1.08 ** (case - 2)):3:4:5 \
    with yerrorlines lt case title 'case '.case, \
  for [case=1:3] printed[case] with lines lt case dt (3, 2) notitle, \
  NaN with lines lt 7 dt (3, 2) title 'published'
