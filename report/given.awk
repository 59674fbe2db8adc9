# awk -v paper=NAME -f given.awk FILE.ini...: a macro for every number of the case files, and of the
# readings' overrides, so that the tables of inputs cannot drift from what is run.
FNR == 1 { file = FILENAME; sub(/.*\//, "", file); sub(/\.ini$/, "", file) }
{ sub(/\r$/, ""); sub(/(^|[ \t]+)[;#].*/, "") }
/^\[/ { section = $1; gsub(/[][]/, "", section) }
/^[A-Za-z0-9][A-Za-z0-9_.\/-]*[ \t]*=/ {
    key = $0; sub(/[ \t]*=.*/, "", key)
    words = split(substr($0, index($0, "=") + 1), word, /[ \t,%]+/)
    place = 0
    for (i = 1; i <= words; i++) {
        if (word[i] !~ /^[-+]?[0-9.]+([eE][-+]?[0-9]+)?$/) continue
        if (split(word[i], part, /[eE]/) == 2)
            word[i] = (part[1] ~ /^-?1$/ ? substr(part[1], 1, length(part[1]) - 1) : part[1] "{\\times}") "10^{" part[2] + 0 "}"
        name = file == "readings" ? section "/" key : file "/" section "." key
        printf "\\definegiven{%s}{%s/%d}{%s}\n", paper, name, ++place, word[i]
    }
}
