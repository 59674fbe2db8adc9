# Figure 1: the channel.
eval canvas(13, 4.6)
load 'figures/diagram.gp'
set xrange [-1.6:11.6]; set yrange [-1.1:3.7]
set object rectangle from 0, -0.22 to 10, 0 fc rgb grey fs pattern 4 border lc rgb 'black' lw 0.6
set object rectangle from 0, 2 to 10, 2.15 fc rgb sand fs solid border lc rgb 'black' lw 0.6
do for [i=0:20] { set arrow from i / 2., 2.9 + 0.3 * sin(i * pi / 8) to i / 2., 2.17 as 2 }
do for [i=1:7] { set arrow from 0, i / 4. to 1.5 * i / 2. * (1 - i / 8.), i / 4. as 3 }
do for [i=0:16] { set object circle at i * 0.625, 1.83 size 0.05 fc rgb 'black' front }
set label 'q(x), unknown' at 5, 3.4 center tc rgb vermilion
set label 'u(y)' at 1.65, 1 tc rgb blue
set label 'T_0' at -0.25, 1 right
set label 'sensors at y = 0.009 m' at 6, 1.45 center
set label 'insulated' at 5, 0.3 center
set arrow from 0, -0.55 to 10, -0.55 as 4; set label 'b = 1.6 m' at 5, -0.85 center
set arrow from 10.25, 0 to 10.25, 2 as 4; set label "L =\n0.01 m" at 10.4, 1.2
set arrow from -1.2, -0.6 to -0.5, -0.6 as 1; set label 'x' at -0.45, -0.6
set arrow from -1.2, -0.6 to -1.2, 0.1 as 1; set label 'y' at -1.2, 0.35 center
eval draw
