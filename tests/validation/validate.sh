#!/bin/bash
# validate.sh INVHEAT SETS.ini MEASURED WORK: fits each set from its starter, as it is and with white
# noise, and prints a Markdown table. A miss is only reported; it fails if a fit cannot run, or ends
# otherwise than its set requires. ONLY is a pattern for the sets' names.
set -euo pipefail
invheat=$1 sets=$2 measured=$3 work=$4 here=$(dirname "$0") failed=0
export LC_ALL=C TIMEFORMAT='%1U'

values() { sed -n "s/^$1=//p" "$folder/set"; }
value() { values "$1" | tail -n 1; }

# Sets `logs`, and `flags` for the fit.
prepare() {
    local file change reshape
    logs=() flags=(--threads 1 --no-plots) reshape=$(value reshape)
    "$invheat" new "$(value starter)" >"$folder/case.ini"
    for file in $(value files); do
        logs+=("$measured/$file")
        [ -f "${logs[-1]}" ] || return 1
        if [ "$reshape" ]; then
            logs[-1]=$folder/${file##*/}
            awk -f "$here/$reshape" "$measured/$file" >"${logs[-1]}"
        fi
        flags+=(--data "${logs[-1]}")
    done
    while read -r change; do flags+=(--set "$change"); done < <(grep '^[a-z]*\.' "$folder/set")
}

# fit NOISE: its results are in the folder of that name, and its status is returned.
fit() {
    { time "$invheat" fit "$folder/case.ini" "${flags[@]}" --set "noise.model=$1" --out "$folder/$1" \
        >"$folder/$1.log" 2>&1; } 2>"$folder/$1.time"
}

clean_log() { "$invheat" read "${logs[0]}" 2>/dev/null; }

# estimate NOISE VARIABLE REFERENCE TARGET: the mean, its 95 % interval, and how far off it is. Of several
# modes, the heaviest comes first.
estimate() {
    { cat "$folder/$1"/{modes,summary,derived}.csv 2>/dev/null || :; } | awk -F, -v name="$2" -v reference="$3" -v target="$4" '
        $1 == "variable" { for (i = 1; i <= NF; i++) at[$i] = i }
        $1 == name && !done++ {
            off = 100 * ($at["mean"] / reference - 1)
            printf "%.4g (%.4g to %.4g), %+.1f %%", $at["mean"], $at["q2.5"], $at["q97.5"], off
            if (target) printf off^2 <= target^2 ? ": within %s" : ": **misses %s**", target
        }'
}

remarks() {
    local log=$folder/auto.log
    printf 'exit %s' "$status"
    ! grep -q 'does not describe' "$log" || printf ', misfit'
    ! grep -q 'given a slow part' "$log" || printf ', slow noise'
    ! grep -q 'noise taken as' "$log" || printf ', widened'
    ! grep -q 'carry no weight' "$log" || printf ', outliers'
    [ ! -f "$folder/auto/modes.csv" ] ||
        awk -F, 'NR == 2 { printf ", the heaviest mode has %.0f %%", 100 * $4 }' "$folder/auto/modes.csv"
    ! grep -q 'warning:' "$log" || printf ', warnings: %s' "$(grep -c 'warning:' "$log")"
}

# row QUANTITY INDEPENDENT OURS WHITE
row() {
    local classical
    classical=$(value classical)
    # shellcheck disable=SC2086
    [ -z "$classical" ] || classical=$(clean_log | awk -f "$here/classical.awk" $classical -)
    echo "| $name | $(value source) | $1 | $2 | $3 | $4 | $classical | $(remarks) | $(<"$folder/auto.time") |"
}

against_gauge() { clean_log | awk -f "$here/gauge.awk" column="$(value gauge)" "$folder/$1/unknowns.csv" -; }

rows() {
    local label variable reference origin target
    while IFS='|' read -r label variable reference origin target; do
        row "$label" "$reference, $origin" "$(estimate auto "$variable" "$reference" "$target")" \
            "$(estimate white "$variable" "$reference" "")"
    done < <(values check | sed 's/ *| */|/g')
    [ -z "$(value gauge)" ] || row 'q(t), W/m2' 'a gauge' "$(against_gauge auto)" "$(against_gauge white)"
}

echo '| set | source | quantity | independent value | ours (95 %), and its target in % | with white noise | classical | outcome | CPU s |'
echo '|---|---|---|---|---|---|---|---|--:|'
while read -r name; do
    folder=$work/$(tr -cs 'A-Za-z0-9\n' - <<<"$name")
    rm -rf "$folder" && mkdir -p "$folder"
    awk -v name="$name" -f "$here/set.awk" "$sets" >"$folder/set"
    if ! prepare; then
        echo "| $name | $(value source) | | | | | | not run: no $(value files) | |"
        continue
    fi
    echo "validate  $name" >&2
    status=0 required=$(value status)
    fit auto || status=$?
    fit white || :
    [[ $status == ${required:-[03]} ]] || { failed=1 && echo "$name: exit $status; see $folder/auto.log" >&2; }
    [[ $status != [03] ]] || rows
done < <(sed -n 's/^\[\(.*\)\]$/\1/p' "$sets" | grep -e "${ONLY:-.}")
exit $failed
