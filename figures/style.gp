# The one style. Figures are drawn at the size they are printed, in the Okabe-Ito colours.
set encoding utf8
set datafile separator ','
blue = '#0072B2'; vermilion = '#D55E00'; green = '#009E73'; orange = '#E69F00'
purple = '#CC79A7'; sky = '#56B4E9'; grey = '#707070'; pale = '#C4DFF0'; sand = '#F6DDBF'
set linetype 1 lc rgb blue lw 1.2 pt 7
set linetype 2 lc rgb vermilion lw 1.2 pt 5
set linetype 3 lc rgb green lw 1.2 pt 9
set linetype 4 lc rgb orange lw 1.2 pt 13
set linetype 5 lc rgb purple lw 1.2 pt 11
set linetype 6 lc rgb sky lw 1.2 pt 6
set linetype 7 lc rgb 'black' lw 1.2 pt 4
set linetype 8 lc rgb grey lw 1.2 pt 8
set linetype cycle 8
set border 3 lw 0.6 lc rgb '#404040'
set tics nomirror out scale 0.5 textcolor rgb 'black'
set key reverse Left samplen 2
set pointsize 0.3
set style fill solid noborder
set palette defined (-1 blue, 0 'white', 1 vermilion)

# eval canvas(WIDTH, HEIGHT), in centimetres; the report's text is 16 wide.
canvas(width, height) = sprintf("set terminal pdfcairo size %gcm,%gcm font 'Liberation Sans,11' \
  linewidth 0.9 dashlength 2", width, height)

# A round tick spacing that gives at most `count` ticks over `span`.
decade(value) = 10. ** floor(log10(value))
round_up(value) = decade(value) * (value / decade(value) > 5 ? 10 : value / decade(value) > 2 ? 5 : 2)
tick_step(span, count) = round_up(span / real(count))
