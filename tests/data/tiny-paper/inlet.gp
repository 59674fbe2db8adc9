eval canvas(11, 5)
table = out.case.'/unknowns.csv'
call 'figures/scored.gp' table
