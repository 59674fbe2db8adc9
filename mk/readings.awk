# Prints NAME:CHECKSUM for each reading of a readings.ini. The checksum covers only what changes its
# results, so that a new reading, or new words for an old one, reruns no other.
function digest(text,    i) {
    for (i = 1; i <= length(text); i++) sum = (sum * 131 + index(characters, substr(text, i, 1))) % 1000000007
}
function finish() {
    if (name != "") print name ":" sum
    if (name != "" && ++finished == 1) inherited = sum
    sum = inherited + 0
}
BEGIN { for (i = 32; i < 127; i++) characters = characters sprintf("%c", i) }
{ sub(/^\357\273\277/, ""); sub(/\r$/, ""); sub(/(^|[ \t]+)[;#].*/, "") }
/^[ \t]*\[[a-z0-9][a-z0-9.-]*\][ \t]*$/ { finish(); name = $0; gsub(/[][ \t]/, "", name); prose = 0; next }
/^[^ \t]/ { prose = /^(title|grounds|searched|assumed)[ \t]*=/ }
!prose { digest($0) }
END { finish() }
