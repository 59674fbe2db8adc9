# For the mean run: the posterior density at each draw or state, over its peak; or, with `trace`, the
# chain itself. One of `samples`, `properties` and `tables` lists the panels.
load 'papers/thermal-properties/titles.gp'
count = words(samples) * words(properties) * words(tables)
pick(list, i) = word(list, words(list) > 1 ? i : 1)
eval row_of(count)
do for [i=1:count] {
  sample = pick(samples, i); property = pick(properties, i); table = pick(tables, i)
  file = out.sample.'-'.table.'.csv'; size = table[7:]
  set title letter(i, count).(count > 2 ? size.', ' : words(samples) > 1 ? name_of(sample).', ' : \
    table[1:1] eq 'd' ? 'off-line, ' : 'chain, ').origin(sample)
  if (trace) {
    set xlabel 'state'; set ylabel i == 1 || count == 2 ? axis_of(property) : ''
    stats [*:*][*:*] file using (column(property)) nooutput
    set xrange [0:real(size)]; set xtics real(size) / 2; set ytics tick_step(STATS_max - STATS_min, 5)
    plot file using 'state':property with steps lt 1
  } else {
    stats [*:*][*:*] file using (column(property.'_density') > 0.05 ? column(property) : NaN) nooutput
    breadth = STATS_max - STATS_min
    stats [*:*][*:*] file using (column(property.'_density') == 1 ? column(property) : NaN) nooutput
    reach = STATS_max * (table[1:1] eq 'd' || words(tables) == 2 ? 0.1 : 0.035)
    reach = reach > 0.75 * breadth ? reach : 0.75 * breadth
    set xrange [STATS_max - reach:STATS_max + reach]; set xtics tick_step(2 * reach, 6)
    # Narrow panels have room for three labels.
    if (count > 2) { set xtics property eq 'k' ? 1 : 0.03 }
    set yrange [0:1.05]; set ytics 0.5; set xlabel axis_of(property); set ylabel i == 1 ? 'relative density' : ''
    plot file using property:property.'_density' with impulses lt 1 lw 0.6, '' using property:property.'_density' with points lt 1
  }
}
