# awk -v paper=NAME -f index.awk INDEX SECTION PUBLISHED: checks a paper's index, and prints its rows.
# A row of INDEX is item,made_by,ours. `ours` is a label, or LaTeX that says why it cannot be made, or is
# empty: a figure is then the \paperfigure of that number, and a table is in the table of claims.
function fault(message) { print where ": " message >"/dev/stderr"; failed = 1 }
function row(item, ours, made_by) { printf "\\indexrow{%s}{%s}{%s}\n", item, ours, made_by }

function figure(number,    file, makers) {
    if (!(number in drawn)) return fault("Figure " number " has no \\paperfigure in the section")
    file = "figures/" paper "/" drawn[number] ".from"
    if ((getline makers <file) <= 0) return fault("no rule draws " drawn[number])
    row("Figure " number, "\\figref{" drawn[number] "}", makers)
    delete drawn[number]
}

function entry(item, made_by, ours,    word, words, kind, chapter, first, last, n) {
    words = split(item, word, " ")
    kind = word[1]; sub(/s$/, "", kind)
    chapter = word[2]; sub(/[0-9]+$/, "", chapter)
    first = substr(word[2], length(chapter) + 1) + 0; last = substr(word[words], length(chapter) + 1) + 0
    if (item !~ /^(Figure|Table)s? [0-9.]+( to [0-9.]+)?$/ || last < first) return fault("cannot read '" item "'")
    if (first != reached[kind, chapter] + 1) fault(item " leaves a gap, or repeats a number")
    reached[kind, chapter] = last
    if (made_by != "" && system("test -e 'papers/" paper "/" made_by "'")) fault("there is no " made_by)
    for (n = first; n <= last && ours == ""; n++) {
        if (kind == "Figure") figure(chapter n)
        else if (!((chapter n) in judged)) fault("Table " chapter n " has no published numbers")
    }
    if (ours ~ /^(tab|fig):/) row(item, (ours ~ /^tab/ ? "Table" : "Figure") "~\\ref{" ours "}", made_by)
    else if (ours != "") row(item, ours, made_by)
    else if (kind == "Table") row(item, "the claims, page~\\pageref{claims:" paper "}", made_by)
}

FNR == 1 { file_count++ }
file_count == 1 && FNR > 1 { rows[FNR] = $0; row_count = FNR }
file_count == 2 && match($0, /\\paperfigure[{][^}]*[}][{][^}]*/) {
    split(substr($0, RSTART, RLENGTH), part, /[{}]+/)
    drawn[part[2]] = part[3]
}
file_count == 3 && match($0, /^Table [0-9.]+/) { judged[substr($0, 7, RLENGTH - 6)] = 1 }
END {
    for (line = 2; line <= row_count; line++) {
        where = ARGV[1] ":" line
        if (split(rows[line], field, ",") != 3) fault("needs three fields, with no comma inside one")
        else entry(field[1], field[2], field[3])
    }
    where = ARGV[1]
    for (number in drawn) fault("lacks Figure " number)
    exit failed
}
