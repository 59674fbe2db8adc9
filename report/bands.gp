# Every judged number that depends on noise, by where it lies in its band.
eval canvas(16, 0.9 * words(papers) + 1.6)
unset key; set border 1
set xrange [asinh(-40):asinh(40)]; set yrange [words(papers) + 0.5:0.5]
set xlabel 'published value less the centre of our band, in half-widths of the band'
set xtics ('−30' asinh(-30), '−10' asinh(-10), '−3' asinh(-3), '−1' asinh(-1), '0' 0, '1' asinh(1), '3' asinh(3), \
  '10' asinh(10), '30' asinh(30))
set ytics scale 0 (word(papers, 1) 1)
do for [i=2:words(papers)] { set ytics add (word(papers, i) i) }
set object rectangle from asinh(-1), graph 0 to asinh(1), graph 1 fc rgb pale fs solid noborder behind
clip(value) = abs(value) > 37 ? 37 * sgn(value) : value
spread(n) = 0.64 * (n * 0.618 - floor(n * 0.618)) - 0.32
# The first row is there so that a paper with no such number is still a plot.
rows(i) = '< echo none,1e9; tail -n +2 '.out.word(papers, i).'/bands.csv'
plot for [i=1:words(papers)] rows(i) using ($0 > 0 ? asinh(clip($2)) : 99):(i + spread($0)):(abs($2) > 1 ? 2 : 1) \
  with points pt 7 ps 0.35 linecolor variable
