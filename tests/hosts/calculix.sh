# CalculiX as the solver, run by `make calculix`. What the fits print is kept in the folder KEPT.
example=$TOP/data/examples/calculix

# within FOLDER UNKNOWN VALUE SDS
within() { near "$(cell "$1/summary.csv" "$2" mean)" "$3" "$(awk "BEGIN { print $4 * $(cell "$1/summary.csv" "$2" sd) }")"; }

test_the_brackets_conductivity_and_film_coefficient_are_recovered() {
    invheat simulate "$example/bracket.ini" --solver "$example/solve.sh" >run.csv
    invheat fit "$example/bracket.ini" --solver "$example/solve.sh" --data run.csv --set model.k=15 --set model.h=5 \
        --out "$KEPT/bracket" | tee "$KEPT/bracket.txt"
    within "$KEPT/bracket" k 45 3
    within "$KEPT/bracket" h 25 3
    [ "$(ls -d bracket-solves/*/[0-9a-f]*/ | wc -l)" -le 300 ]
}

# The block's heated face is y, and the deck's is z. CalculiX steps by backward Euler, so its steps are short.
test_the_route_agrees_with_the_block_model() {
    cat >block.ini <<'END'
[model]
name = block
size = 0.048 0.016 0.024
heater = 0.032 0.048 0 0.024
flux = 20000
flux_until = 600
k = 45
alpha = 1.21967746e-5
h = 25
initial = 20
[sensors]
T1 = 0.040 0 0.008
T2 = 0.016 0 0.008
T3 = 0 0.016 0.008
[data]
at = 0 to 600 step 6
[noise]
sigma = 0.5
model = white
[unknowns]
k = loguniform 1 500
alpha = loguniform 1e-6 1e-4
h = loguniform 1 500
END
    invheat simulate block.ini >run.csv
    invheat fit block.ini --data run.csv --no-plots --out ours | tee "$KEPT/block.txt"
    invheat fit "$example/bracket.ini" --solver "$example/solve.sh" --data run.csv --set model.shape=block --set model.steps=400 \
        --set noise.sigma=0.5 --set noise.model=white --set unknowns.sigma= --set 'unknowns.specific_heat=loguniform 50 5000' \
        --no-plots --out theirs | tee -a "$KEPT/block.txt"
    for unknown in k h; do
        within ours $unknown "$(cell theirs/summary.csv $unknown mean)" 0.3
        near "$(awk "BEGIN { print $(cell theirs/summary.csv $unknown sd) / $(cell ours/summary.csv $unknown sd) }")" 1 0.1
    done
}
