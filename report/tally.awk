# Counts the verdicts in claims.csv, paper by paper.
BEGIN { kinds = split("reproduced differs inconclusive assumed unverifiable", kind) }
FNR > 1 {
    paper = substr($0, 1, index($0, ",") - 1)
    if (!(paper in seen)) order[++papers] = paper
    seen[paper] = 1
    match($0, /,(reproduced|differs|inconclusive|assumed|unverifiable),/)
    verdict = substr($0, RSTART + 1, RLENGTH - 2)
    count[paper, verdict]++
    count["all", verdict]++
}
END {
    order[++papers] = "all"
    for (p = 1; p <= papers; p++) {
        printf "%-19s", order[p]
        for (k = 1; k <= kinds; k++) printf "%4d %s%s", count[order[p], kind[k]], kind[k], k < kinds ? "," : "\n"
    }
}
