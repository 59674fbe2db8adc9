# Figure 5.1 is an X-ray spectrum, which we do not have. This is what Table 5.1 reads from it.
eval canvas(10.5, 3.8)
$composition << END
carbon,12.657,66.578
cobalt,4.677,5.0147
tungsten,82.665,28.407
END
set ylabel 'share (%)'; set yrange [0:100]; set ytics 50; set xrange [-0.5:2.5]; set xtics scale 0
set key outside right center; set boxwidth 0.3
plot $composition using ($0 - 0.16):2 with boxes lt 1 title 'by weight', \
  '' using ($0 + 0.16):3 with boxes lt 4 title 'by atoms', '' using 0:(NaN):xticlabels(1) notitle
