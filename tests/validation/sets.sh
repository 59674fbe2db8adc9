# shellcheck shell=bash disable=SC2034
# What validate.sh and stability.sh share: their arguments, and how a set is read and fitted.
# ONLY is a pattern for the sets' names.
set -euo pipefail
invheat=$1 sets=$2 measured=$3 work=$4 here=$(dirname "$0") failed=0
export LC_ALL=C TIMEFORMAT='%1U'

set_names() { sed -n 's/^\[\(.*\)\]$/\1/p' "$sets" | grep -e "${ONLY:-.}"; }
values() { sed -n "s/^$1=//p" "$folder/set"; }
value() { values "$1" | tail -n 1; }
checks() { values check | sed 's/ *| */|/g'; }

# prepare NAME: sets `folder`, `logs`, and `changes` to the starter. Fails if a file is absent.
prepare() {
    local file change reshape
    folder=$work/$(tr -cs 'A-Za-z0-9\n' - <<<"$1")
    rm -rf "$folder" && mkdir -p "$folder"
    awk -v name="$1" -f "$here/set.awk" "$sets" >"$folder/set"
    logs=() changes=() reshape=$(value reshape)
    "$invheat" new "$(value starter)" >"$folder/case.ini"
    for file in $(value files); do
        logs+=("$measured/$file")
        [ -f "${logs[-1]}" ] || return 1
        if [ "$reshape" ]; then
            logs[-1]=$folder/${file##*/}
            awk -f "$here/$reshape" "$measured/$file" >"${logs[-1]}"
        fi
    done
    while read -r change; do changes+=(--set "$change"); done < <(awk -f "$here/tolerances.awk" "$folder/case.ini" "$folder/set")
}

# fit FIT SETTING LOG...: its results are in the folder FIT, and its status is returned. FIT.log starts with its command.
fit() {
    local out=$folder/$1 log command=("$invheat" fit "$folder/case.ini" "${changes[@]}" --set "$2" --threads 1 --no-plots)
    for log in "${@:3}"; do command+=(--data "$log"); done
    command+=(--out "$out")
    echo "${command[*]@Q}" >"$out.log"
    { time "${command[@]}" >>"$out.log" 2>&1; } 2>"$out.time"
}

# interval FIT VARIABLE: the mean, and the limits of its 95 % interval. Of several modes, the heaviest comes first.
interval() {
    { cat "$folder/$1"/{modes,summary,derived}.csv 2>/dev/null || :; } | awk -F, -v name="$2" '
        $1 == "variable" { for (i = 1; i <= NF; i++) at[$i] = i }
        $1 == name && !done++ { print $at["mean"], $at["q2.5"], $at["q97.5"] }'
}
