# Figure 4.1: the Metropolis-Hastings algorithm.
eval canvas(16, 4)
load 'figures/diagram.gp'
set xrange [0:16]; set yrange [0:4]
array wording = ["start at β;\ni = 0", "draw a\ncandidate β*", "find the ratio\nRH(β, β*)", "draw u on (0, 1);\nis u ≤ RH?", \
  "take β*", "keep β", "i = i + 1;\nis i = M?"]
array across = [1.1, 3.6, 6.3, 9.2, 12, 12, 14.5]; array up = [2.4, 2.4, 2.4, 2.4, 3.3, 1.5, 2.4]
array wide = [1.8, 2.1, 2.2, 2.6, 1.5, 1.5, 1.8]
do for [i=1:7] {
  low = i == 5 || i == 6; tall = low ? 0.6 : 1.1; shade = i == 4 || i == 7 ? sand : pale
  set object rectangle center across[i], up[i] size wide[i], tall fs solid border rgb 'black' fc rgb shade lw 0.6
  set label wording[i] at across[i], up[i] + (low ? 0 : 0.17) center front
}
do for [i=1:3] { set arrow from across[i] + wide[i] / 2, 2.4 to across[i + 1] - wide[i + 1] / 2, 2.4 as 1 }
do for [i=5:6] { set arrow from 10.5, 2.4 to 11.25, up[i] as 1; set arrow from 12.75, up[i] to 13.6, 2.4 as 1 }
set label 'yes' at 10.9, 3.25 right; set label 'no' at 10.9, 1.55 right
set arrow from 14.5, 1.85 to 14.5, 0.5 as 5; set arrow from 14.5, 0.5 to 3.6, 0.5 as 5; set arrow from 3.6, 0.5 to 3.6, 1.85 as 1
set label 'no' at 14.65, 1.2
set arrow from 14.5, 2.95 to 14.5, 3.5 as 1; set label 'yes: stop' at 14.5, 3.75 center
eval draw
