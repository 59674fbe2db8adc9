# Figure 3.2: the heated face, from above.
eval canvas(6.4, 4.2)
load 'figures/diagram.gp'
set xrange [0:6.4]; set yrange [0:4.2]
set object rectangle from 1, 0.6 to 5.4, 3.7 fc rgb '#E8F2F9' fs solid border lc 'black' lw 0.7
set object rectangle from 2, 1.3 to 4.2, 2.7 fc rgb sand fs solid border lc 'black' lw 0.7
set label 'q(t)' at 3.1, 2 center front tc rgb vermilion
do for [i=1:2] {
  set arrow from 2.2 * i - 0.2, 0.6 to 2.2 * i - 0.2, 1.3 nohead lt 8 lw 0.5 front; set label 'L_'.i at 2.2 * i - 0.2, 0.3 center
  set arrow from 1, 1.4 * i - 0.1 to 2, 1.4 * i - 0.1 nohead lt 8 lw 0.5 front; set label 'R_'.i at 0.85, 1.4 * i - 0.1 right
}
set label '0' at 0.85, 0.35 right; set label 'L' at 5.4, 0.3 center; set label 'R' at 0.85, 3.65 right
set arrow from 5.4, 0.6 to 5.9, 0.6 as 1; set label 'x' at 6, 0.6
set arrow from 1, 3.7 to 1, 4.15 as 1; set label 'z' at 1.15, 4
eval draw
