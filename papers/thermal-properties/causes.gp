# Figure 5.7: the causes of error that section 5.6 names.
eval canvas(16, 5.2)
load 'figures/diagram.gp'
set xrange [0:16]; set yrange [0:5.2]
array cause = ['heat flux', 'sample', 'temperature', 'contact', 'model', 'surroundings']
array detail = ["power supply\nrandom error\ngauge’s lag", "size\ncomposition", "sensor’s place\nrandom error\ntiming", \
  "thermal paste\nsurface state", "insulated faces\nconstant properties", "pressure\nequilibrium"]
set arrow from 0.4, 2.6 to 13.6, 2.6 as 1
set object rectangle from 13.6, 2.05 to 15.8, 3.15 fc rgb sand fs solid border lc 'black' lw 0.6
set label "uncertainty\nof α and k" at 14.7, 2.77 center front
do for [i=0:5] {
  root = 4.2 + 4.2 * (i % 3); side = i < 3 ? 1 : -1
  set arrow from root - 1.2, 2.6 + 1.9 * side to root, 2.6 as 3
  set label cause[i + 1] at root - 1.2, 2.6 + 2.2 * side center tc rgb blue
  set label detail[i + 1] at root - 1.25, i < 3 ? 4.05 : 1.9 right
}
eval draw
