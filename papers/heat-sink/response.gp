# Figures 3, 6, 9, 11, 14 and 17: readings, truth and fitted band of `case`, at two times.
eval panels(1, 2, 6.2)
rows(file, line, time) = sprintf("< awk -F, '$1 ~ /^%s[0-9]/ && $2 == %s' %s", line, time, out.case.file)
place(spacing) = (real(strcol(1)[2:]) - 1) * spacing
set ylabel 'temperature (°C)'
do for [line in 'Y X'] {
  spacing = line eq 'Y' ? 0.5 : 1
  set xlabel line eq 'Y' ? 'y (mm)' : 'x (mm)'
  set title line eq 'Y' ? 'across the plate, at x = 20 mm' : 'along the channel, at y = 0.5 mm'
  plot for [i=1:2] rows('/predicted.csv', line, word('30 300', i)) using (place(spacing)):5:6 \
      with filledcurves lt i fs solid 0.5 notitle, \
    for [i=1:2] rows('/predicted.csv', line, word('30 300', i)) using (place(spacing)):4 \
      with lines lt i lw 0.8 title 'fit at '.word('30 300', i).' s', \
    for [i=1:2] rows('-exact.csv', line, word('30 300', i)) using (place(spacing)):3 \
      with lines lt 7 lw 0.6 dt (2, 2) title i == 1 ? 'without noise' : '', \
    for [i=1:2] rows('/predicted.csv', line, word('30 300', i)) using (place(spacing)):3 \
      with points lt i ps 0.2 title i == 1 ? 'simulated readings' : ''
  unset ylabel; eval key_below
}
