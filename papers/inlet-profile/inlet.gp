# Figures 1, 2, 5, 7 and 9: the estimated inlet profile of `case`.
eval canvas(11, 4.8)
set xlabel 'Y'; set ylabel 'inlet θ'; set xrange [0:1]; set yrange [0.2:1.5]; set ytics 0.25
set key outside right center
plot out.case.'/unknowns.csv' using 'at':'q2.5':'q97.5' with filledcurves lc rgb pale title '95 % interval', \
  '' using 'at':'case_value' with lines lt 7 title 'exact', \
  '' using 'at':'mean' with points lt 1 ps 0.4 title 'posterior mean'
