# Figure 5.3: the sample and its instruments, from the side.
eval canvas(13, 4)
load 'figures/diagram.gp'
set xrange [0:13]; set yrange [0:4]
edge = "fs solid border lc 'black' lw 0.6"
set object rectangle from 0.1, 0.1 to 12.9, 3.9 fs empty border lc rgb grey dt (3, 2) lw 0.6
set label 'vacuum chamber' at 12.7, 3.55 right tc rgb grey
set object rectangle from 4, 1 to 10, 2.1 fc rgb pale @edge; set label 'sample' at 7, 1.55 center front
set object rectangle from 4, 2.1 to 6.5, 2.35 fc rgb green @edge; set label 'flux gauge, on paste' at 3.85, 2.2 right
set object rectangle from 4, 2.35 to 6.5, 2.7 fc rgb vermilion @edge; set label 'heater, 26 Ω' at 3.85, 2.65 right
do for [i=1:2] {
  set object circle at 4.7 + 2.3 * i, 2.15 size 0.07 fc 'black' front
  set arrow from 4.7 + 2.3 * i, 2.15 to 4.7 + 2.3 * i, 2.8 as 5; set label 'T_'.i at 4.7 + 2.3 * i, 3.05 center
  set object polygon from 5 * i - 0.5, 1 to 5 * i - 0.8, 0.45 to 5 * i - 0.2, 0.45 to 5 * i - 0.5, 1 fc rgb sand @edge
}
set label 'point supports' at 7, 0.6 center
set arrow from 10.4, 1 to 10.4, 2.1 as 4; set label 'W' at 10.55, 1.55
eval draw
