# What the report's figures share, beyond the style.

# The number in a named column, on the row of a CSV file whose first field is `row`.
lookup(file, row, name) = real(system("awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i } \
  $1 == \"".row."\" { print $at[\"".name."\"] }' ".file))
published(paper, item) = real(system("awk -F, '$2 == \"".item."\" { print $3 }' data/published/".paper.'.csv'))

# eval panels(ROWS, COLUMNS, HEIGHT): full-width panels, HEIGHT centimetres in all, with room for
# titles above and one key below. Draw the key once, after eval key_below.
panels(rows, columns, height) = canvas(16, height).sprintf("; unset key; set multiplot layout %d, %d \
  margins 0.095, 0.975, %g, %g spacing 0.07, %g", rows, columns, 1.85 / height, 1 - 0.7 / height, 1.6 / height)
key_below = 'set key at screen 0.54, screen 0 center bottom vertical maxrows 1 width 1'
set title offset 0, -0.6
