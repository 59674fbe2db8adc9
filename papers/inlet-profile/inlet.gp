# Figures 1, 2, 5, 7 and 9: the estimated inlet profile of `case`.
eval canvas(11, 4.8)
set xlabel 'Y'; set ylabel 'inlet θ'; set xrange [0:1]; set yrange [0.2:1.5]; set ytics 0.25
set key outside right center
table = out.case.'/unknowns.csv'
call 'figures/scored.gp' table
