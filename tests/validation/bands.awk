# bands.awk WHOLE/unknowns.csv PART/unknowns.csv: compares two fits of a function, at the nodes of the
# second. Prints the share of them, in %, where the 95 % bands overlap, and the ratio of their mean widths.
BEGIN { FS = ","; node = 1 }
FNR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
$at["at"] == "" { next }
NR == FNR { t[++nodes] = $at["at"]; low[nodes] = $at["q2.5"]; high[nodes] = $at["q97.5"]; next }
{
    while (node < nodes - 1 && t[node + 1] < $at["at"]) node++
    share = ($at["at"] - t[node]) / (t[node + 1] - t[node])
    bottom = (1 - share) * low[node] + share * low[node + 1]
    top = (1 - share) * high[node] + share * high[node + 1]
    compared++; overlaps += $at["q2.5"] <= top && bottom <= $at["q97.5"]
    whole += top - bottom; part += $at["q97.5"] - $at["q2.5"]
}
END { print 100 * overlaps / compared, part / whole }
