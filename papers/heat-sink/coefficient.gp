# Figures 5, 8, 13 and 16: h_i(x) of `case`.
eval canvas(11.5, 4.6)
set xlabel 'x (mm)'; set ylabel 'h_i (W/m²K)'; set key outside right center
set xtics 10; set ytics case eq '2a' ? 100 : case eq '3b' ? 1000 : 250
plot out.case.'-h.csv' using 'x_mm':'q2.5':'q97.5' with filledcurves lc rgb pale title '95 % interval', \
  '' using 'x_mm':'truth' with lines lt 7 title case[2:2] eq 'a' ? 'reference' : '3-D model', \
  '' using 'x_mm':'mean' with lines lt 1 title 'posterior mean'
