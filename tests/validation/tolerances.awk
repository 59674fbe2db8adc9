# tolerances.awk STARTER.ini SET: prints the set's changes as SECTION.KEY=VALUE. A bare value keeps
# the '+- U' of the starter's line, as it does for a user who edits only the number.
NR == FNR {
    sub(/ *(;.*)?$/, "")
    if (/^\[/) section = substr($0, 2, length($0) - 2)
    else if (match($0, /\+-.*/)) tolerance[section "." $1] = " " substr($0, RSTART)
    next
}
/^[a-z]*\./ { print $0 (/=$|\+-/ ? "" : tolerance[substr($0, 1, index($0, "=") - 1)]) }
