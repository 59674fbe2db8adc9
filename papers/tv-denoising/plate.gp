# Figure 1: the plate.
eval canvas(11, 4.4)
load 'figures/diagram.gp'
set xrange [0:11]; set yrange [0:4.4]
edge = "fs solid border lc 'black' lw 0.7"
set object polygon from 1, 1.5 to 9, 1.5 to 9, 1.85 to 1, 1.85 to 1, 1.5 fc rgb pale @edge
set object polygon from 1, 1.85 to 9, 1.85 to 10.3, 3.15 to 2.3, 3.15 to 1, 1.85 fc rgb '#E8F2F9' @edge
set object polygon from 9, 1.5 to 10.3, 2.8 to 10.3, 3.15 to 9, 1.85 to 9, 1.5 fc rgb pale @edge
set object polygon from 3, 1.85 to 7, 1.85 to 8.3, 3.15 to 4.3, 3.15 to 3, 1.85 fc rgb sand @edge
do for [i=0:8] { set arrow from 3 + i / 2., 0.8 to 3 + i / 2., 1.45 as 2 }
set label 'q = 500 W/m² from x = 20 to 60 mm' at 5, 0.45 center tc rgb vermilion
do for [i=0:4] { set arrow from 2.7 + 1.5 * i, 2.6 to 2.7 + 1.5 * i, 3.65 as 1 front }
set label 'h, T_∞' at 5.7, 4 center
set arrow from 1, 1.1 to 2, 1.1 as 1; set label 'x' at 2.1, 1.1
set label 'L_z' at 0.9, 1.7 right; set label 'L_y' at 9.9, 2; set label 'L_x' at 8.2, 1.2
eval draw
