# Figures 2 and 4: the chain of the flux at x = `at`, for the example `shape`.
eval panels(1, 2, 6)
set yrange [0:11000]; set ylabel sprintf('q at %g m (W/m²)', at)
do for [nodes in '17 161'] {
  folder = out.shape.'-'.nodes
  variable = sprintf('flux.%.0f', 1 + at / 1.6 * (nodes - 1))
  set title nodes.' sensors'
  truth = lookup(folder.'/unknowns.csv', variable, 'case_value')
  call 'figures/chain.gp' folder variable truth
  unset ylabel; eval key_below
}
