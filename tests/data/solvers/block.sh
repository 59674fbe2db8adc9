#!/bin/bash
# The built-in block as an external solver, with the habits that its input `habit` names.
set -eo pipefail
value() { sed -n "s/^$1 = //p" "$inputs"; }
inputs=$1 habit=$(value habit)
beyond() { awk "BEGIN { exit !($(value k) > $1 || $(value k) < 2401 / $1) }"; }
echo "solving for k = $(value k)"
echo run >>"${RUNS:-/dev/null}"
touch scratch.tmp
last=60 step=0.25
case $habit in
crashes) kill -SEGV $$ ;;
hangs) sleep 600 ;;
is-silent) exit 0 ;;
stops-early) last=30 ;;
fails-at-extremes) if beyond 100; then exit 7; fi ;;
hangs-at-extremes) if beyond 300; then sleep 600; fi ;;
picks-its-times) step=$(awk "BEGIN { print 15 / (40 + $(cksum <"$inputs" | cut -d' ' -f1) % 40) }") ;;
esac
"$INVHEAT" solve "$TOP/data/examples/block.ini" --threads 1 --set "data.at=0 to $last count $(awk "BEGIN { print int($last / $step + 1.5) }")" \
    --set model.k="$(value k)" --set model.alpha="$(value alpha)" --set model.h="$(value h)" \
    --set model.initial="$(value initial)" --set model.flux="$(value flux)" |
    awk -F, -v habit="$habit" -v seed="$(cksum <"$inputs" | cut -d' ' -f1)" -v start="$(value initial)" -v bias="${BIAS:-0}" '
    # Each new mesh errs in its own way, by a share of the rise.
    BEGIN { srand(seed % 1000000); size = habit == "remeshes" ? 0.002 : habit == "is-wild" ? 0.3 : 0
            for (i = 2; i <= 3; i++) error[i] = size * (2 * rand() - 1) + bias }
    NR == 1 { print; next }
    { printf "%s", $1
      for (i = 2; i <= 3; i++) printf habit == "rounds" ? ",%.5g" : ",%.12g", $i + error[i] * ($i - start)
      print "" }' >"$2"
