# Figure 3.1: the block.
eval canvas(9, 4.2)
load 'figures/diagram.gp'
set xrange [0:9]; set yrange [0:4.2]
edge = "fs solid border lc 'black' lw 0.7"
set object polygon from 1.4, 0.6 to 6.2, 0.6 to 6.2, 1.6 to 1.4, 1.6 to 1.4, 0.6 fc rgb pale @edge
set object polygon from 1.4, 1.6 to 6.2, 1.6 to 8, 3.4 to 3.2, 3.4 to 1.4, 1.6 fc rgb '#E8F2F9' @edge
set object polygon from 6.2, 0.6 to 8, 2.4 to 8, 3.4 to 6.2, 1.6 to 6.2, 0.6 fc rgb pale @edge
set object polygon from 2.6, 1.9 to 5.2, 1.9 to 6, 2.7 to 3.4, 2.7 to 2.6, 1.9 fc rgb sand @edge
do for [i=0:3] { set arrow from 3.4 + 0.6 * i, 3.7 to 3.4 + 0.6 * i, 2.3 as 2 front }
set label 'q(t)' at 4.3, 3.95 center tc rgb vermilion
set label 'all else insulated' at 3.8, 1.1 center front
set label 'L' at 3.8, 0.3 center; set label 'W' at 8.15, 2.9; set label 'R' at 7.3, 1.3
set arrow from 0.3, 0.3 to 1, 0.3 as 1; set label 'x' at 1.05, 0.3
set arrow from 0.3, 0.3 to 0.3, 1 as 1; set label 'y' at 0.3, 1.2 center
set arrow from 0.3, 0.3 to 0.75, 0.75 as 1; set label 'z' at 0.8, 0.9
eval draw
