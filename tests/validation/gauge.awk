# gauge.awk column=N UNKNOWNS.csv LOG.csv: the rms by which a fitted function of time misses column N
# of the log, and the share of rows, in %, at which its 95 % band holds that column.
BEGIN { FS = ","; node = 1 }
NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i }
FNR == 1 { next }
NR == FNR {
    if ($at["at"] != "") { t[++nodes] = $at["at"]; mean[nodes] = $at["mean"]; sd[nodes] = $at["sd"] }
    next
}
{
    while (node < nodes - 1 && t[node + 1] < $1) node++
    share = ($1 - t[node]) / (t[node + 1] - t[node])
    miss = (1 - share) * mean[node] + share * mean[node + 1] - $column
    rows++; squares += miss^2
    held += miss^2 < (1.96 * ((1 - share) * sd[node] + share * sd[node + 1]))^2
}
END { printf "%.0f rms off; %.0f %% in band\n", sqrt(squares / rows), 100 * held / rows }
