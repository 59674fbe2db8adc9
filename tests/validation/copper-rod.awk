# The rod's files hold 1000 rows of temperatures and then 1000 rows of their times. This puts each
# sensor's time beside its reading.
NR == 1 { for (i = 1; i <= NF; i++) printf "time %d (s),T%d%s", i, i, i < NF ? "," : "\n" }
{ sub(/\r$/, "") }
NR <= 1000 { for (i = 1; i <= NF; i++) reading[NR, i] = $i; next }
$1 !~ /NaN/ { for (i = 1; i <= NF; i++) printf "%s,%s%s", $i, reading[NR - 1000, i], i < NF ? "," : "\n" }
