# Figures 2, 4, 7, 10, 12 and 15: the posterior of `case`.
draws = out.case.'/draws-1.csv'
names = case[1:1] eq '1' ? 'h_i h_e' : case[1:1] eq '2' ? 'h_i1 h_i h_e' : 'h_i2 h_i1 h_i h_e'
label(name) = name eq 'h_i2' ? 'a (W/m²K/mm²)' : name eq 'h_i1' ? 'b (W/m²K/mm)' : \
  (name eq 'h_i' && case[1:1] ne '1' ? 'c' : name).' (W/m²K)'
array truths[words(names)]
do for [i=1:words(names)] { truths[i] = lookup(out.case.'/unknowns.csv', word(names, i), 'case_value') }
truth(name) = sum [k=1:words(names)] (word(names, k) eq name ? truths[k] : 0)
call 'figures/pairs.gp'
