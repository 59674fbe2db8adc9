# What the panels of the thesis's figures share. Make sets `samples`, and `measured` to those with real logs.
name_of(sample) = sample eq 'smooth-face' ? 'smooth face' : sample eq 'textured-face' ? 'textured face' : \
  sample eq 'coated' ? 'coated carbide' : sample
is_measured(sample) = strstrt(' '.measured.' ', ' '.sample.' ') > 0
origin(sample) = is_measured(sample) ? 'measured' : 'simulated'
letter(i, count) = count > 1 ? '('.word('a b c d', i).') ' : ''
axis_of(property) = property eq 'k' ? 'k (W/(m K))' : 'α (10^{-5} m²/s)'

# eval row_of(COUNT): a row of low panels, each with room for its own key.
width_of(count) = count == 1 ? 8.5 : 16.
row_of(count) = canvas(width_of(count), 4.1).sprintf("; unset key; set multiplot layout 1, %d \
  margins %g, 0.975, 0.26, 0.86 spacing %g, 0; set xlabel offset 0, 0.4", count, 1.6 / width_of(count), count > 2 ? 0.06 : 0.11)
