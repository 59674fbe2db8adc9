# load 'figures/diagram.gp', then set ranges, objects, arrows and labels, then eval draw.
unset border; unset tics; unset key
set margins 0, 0, 0, 0
set style arrow 1 head filled size screen 0.011, 18 fixed lc rgb 'black' lw 0.7
set style arrow 2 head filled size screen 0.011, 18 fixed lc rgb vermilion lw 0.9
set style arrow 3 head filled size screen 0.011, 18 fixed lc rgb blue lw 0.9
set style arrow 4 heads filled size screen 0.009, 18 fixed lc rgb grey lw 0.6
set style arrow 5 nohead lc rgb 'black' lw 0.7
draw = 'plot NaN'
