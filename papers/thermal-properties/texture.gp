# Figure 5.4: the grooves in section, to scale, in micrometres.
eval canvas(13, 2.8)
load 'figures/diagram.gp'
set xrange [-50:1900]; set yrange [-200:220]
set object rectangle from 0, -180 to 1650, -40 fc rgb pale fs solid noborder
do for [i=0:2] { set object rectangle from 150 + 500 * i, -45 to 500 + 500 * i, 0 fc rgb pale fs solid noborder }
set object rectangle from 0, 0 to 1650, 25 fc rgb green fs solid noborder; set label 'gauge' at 1670, 25
set arrow from 150, 70 to 500, 70 as 4; set label '350 µm' at 325, 130 center
set arrow from 500, 70 to 650, 70 as 4; set label '150 µm' at 575, 130 center
set arrow from 1075, -100 to 1075, -42 as 1 front; set label 'grooves 40 µm deep' at 1075, -135 center front
eval draw
