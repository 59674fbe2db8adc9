# Counts the verdicts in claims.csv, paper by paper. With -v latex=1 it prints the rows of a table,
# and counts the rows of the bands.csv files that follow, which lie in folders named for the papers.
BEGIN { kinds = split("reproduced differs assumed unverifiable", kind) }
FNR == 1 { next }
FILENAME ~ /bands\.csv$/ {
    paper = folder[split(FILENAME, folder, "/") - 1]
    noisy[paper]++
    noisy["all"]++
    next
}
{
    paper = substr($0, 1, index($0, ",") - 1)
    if (!(paper in seen)) order[++papers] = paper
    seen[paper] = 1
    match($0, /,(reproduced|differs|assumed|unverifiable),/)
    verdict = substr($0, RSTART + 1, RLENGTH - 2)
    count[paper, verdict]++
    count["all", verdict]++
}
function print_row(paper,    k) {
    printf "%s", paper == "all" ? "\\midrule All" : "\\ref{sec:" paper "}\\quad\\nameref{sec:" paper "}"
    for (k = 1; k <= kinds; k++) printf " & %d%s", count[paper, kind[k]], k == 2 ? sprintf(" & %.1f", noisy[paper] / 100) : ""
    print "\\\\"
}
function print_line(paper,    k) {
    printf "%-19s", paper
    for (k = 1; k <= kinds; k++) printf "%4d %s%s", count[paper, kind[k]], kind[k], k < kinds ? "," : "\n"
}
END {
    order[++papers] = "all"
    for (p = 1; p <= papers; p++) if (latex) print_row(order[p]); else print_line(order[p])
}
