# A user's own solver. It is the built-in block behind a script, so the right posterior is known.
solvers=$TOP/tests/data/solvers

reference() {
    export RUNS=$PWD/runs
    invheat simulate "$TOP/data/examples/block.ini" >run.csv
    invheat fit "$TOP/data/examples/block.ini" --data run.csv --set noise.model=white --no-plots --out right "$@"
}
fit() { invheat fit "$solvers/block.ini" --solver "$solvers/block.sh" --data run.csv --set noise.model=white --no-plots --out out "$@"; }
runs() { wc -l <runs && : >runs; }

# agrees SDS UNKNOWN...: with the reference, in the mean to so many sds and in the sd to a tenth.
agrees() {
    for unknown in "${@:2}"; do
        sd=$(cell right/summary.csv "$unknown" sd)
        near "$(cell out/summary.csv "$unknown" mean)" "$(cell right/summary.csv "$unknown" mean)" "$(awk "BEGIN { print $1 * $sd }")"
        near "$(awk "BEGIN { print $(cell out/summary.csv "$unknown" sd) / $sd }")" 1 0.1
    done
}

test_a_solver_gives_the_posterior_of_the_built_in_model_and_is_not_run_twice() {
    reference
    fit
    agrees 0.2 k alpha initial sigma
    [ "$(runs)" -le 150 ]
    [ -z "$(find block-solves -name scratch.tmp)" ]
    fit --seed 7 --set noise.model=auto
    [ "$(runs)" -le 15 ]
    BIAS=0.01 exits 1 'no longer gives what it did' fit
}

test_four_unknowns_of_which_one_spans_decades_take_under_300_solves() {
    reference --set 'unknowns.h=loguniform 0.01 100'
    fit --set 'unknowns.h=loguniform 0.01 100' --set model.h=1
    agrees 0.2 k alpha h
    [ "$(runs)" -le 300 ]
}

test_a_tolerance_on_an_input_is_counted() {
    reference --set 'unknowns.flux_scale=normal 1 0.02'
    fit --set 'model.flux=10000 +- 2%'
    agrees 0.2 k alpha
    grep '^k,.*flux' out/budget.csv
}

test_a_rough_solver_gives_the_right_posterior_or_says_that_it_cannot() {
    reference
    for habit in rounds picks-its-times; do
        fit --set model.habit=$habit
        agrees 0.2 k alpha
    done
    fit --set model.habit=remeshes
    agrees 0.45 k alpha
    exits 3 'too noisy' fit --set model.habit=is-wild
}

test_a_few_failures_do_not_end_the_fit() {
    reference
    fit --set model.habit=fails-at-extremes | grep 'of its runs failed.*exited with status 7'
    agrees 0.2 k alpha
}

test_a_broken_solver_is_named_with_its_folder_and_output() {
    reference
    exits 1 'was ended by signal 11' fit --set model.habit=crashes
    grep 'solving for k = 30' "$(grep -o 'block-solves/.*' stderr)/solver.log"
    exits 1 'wrote no outputs.csv' fit --set model.habit=is-silent
    exits 1 'it covers 0 to 30 s, but the rows need 0 to 60 s' fit --set model.habit=stops-early
    exits 1 "no column named 'T3'" fit --set sensors.T3=temperature --set columns.T3=2
    exits 1 'did not end within 0.5 s' fit --set model.habit=hangs --solver-timeout 0.5
    exits 2 'no program' fit --solver 'block.sh --fast'
    exits 2 'not executable' fit --solver ./run.csv
    exits 2 "'temperature' or 'flux'" fit --set sensors.T1=0.01
}

test_a_case_alone_runs_nothing() {
    reference
    exits 2 'name it with --solver' invheat fit "$solvers/block.ini" --data run.csv
    exits 2 'only for a case with name = external' invheat fit "$TOP/data/examples/block.ini" --solver "$solvers/block.sh"
    fit --set 'model.note=$(touch hacked); `touch hacked`'
    [ -z "$(find . -name hacked)" ]
    grep -rqF 'note = $(touch hacked)' block-solves
}

test_a_killed_fit_goes_on_and_an_interrupted_one_ends_its_solves() {
    reference
    fit --solves whole
    all=$(runs)
    "$INVHEAT" fit "$solvers/block.ini" --solver "$solvers/block.sh" --data run.csv --set noise.model=white --no-plots --threads 1 &
    while [ "$(wc -l <runs)" -lt 30 ]; do sleep 0.02; done
    kill -KILL $!
    wait || :
    fit
    agrees 0.2 k alpha
    [ "$(runs)" -le $((all + 5)) ]
    printf '#!/bin/sh\nsleep 600 &\necho $! >%s/sleeper\nwait\n' "$PWD" >slow.sh && chmod +x slow.sh
    "$INVHEAT" fit "$solvers/block.ini" --solver ./slow.sh --data run.csv --no-plots &
    while [ ! -s sleeper ]; do sleep 0.02; done
    kill -TERM $!
    wait $! && false
    sleep 0.2
    [[ $(cut -d' ' -f3 "/proc/$(cat sleeper)/stat" 2>/dev/null || echo gone) =~ gone|Z ]]
}

test_the_starter_runs_with_every_call() {
    invheat new external >case.ini
    lump=(--solver "$TOP/data/examples/own-solver/lump.sh")
    near "$(invheat solve case.ini "${lump[@]}" | awk -F, '$1 == 1500 { print $2 }')" "$(awk 'BEGIN { printf "%.9g", 20 + 70 * exp(-0.9) }')" 1e-6
    invheat design case.ini "${lump[@]}" | grep 'sd alone'
    invheat simulate case.ini "${lump[@]}" --set instruments.lag=40 >run.csv
    invheat fit case.ini "${lump[@]}" --data run.csv --set 'unknowns.lag=uniform 0 200' --out out
    near "$(cell out/summary.csv h mean)" 12 0.8
    pdftotext out/plots.pdf - | grep -w h
}
