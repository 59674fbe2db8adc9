# The command, as a user runs it.
paper=$TOP/papers/wall-flux/cases/sine-17.ini
plain_case() { sed '/^\[sampler\]/,$d' "$paper" >case.ini; }

test_every_call_and_model_has_help() {
    for call in $(invheat --help | sed -n '/^Usage/,/^Models/s/^  \([a-z]*\) .*/\1/p'); do
        invheat "$call" --help | grep "^Usage: invheat $call"
    done
    invheat help wall-flux | grep 'velocity.*m/s'
    invheat help case | grep loguniform
    invheat --version | grep -E '^invheat [0-9]+\.[0-9]+\.[0-9]+$'
}

test_bad_calls_exit_with_2() {
    exits 2 "no call named 'slove'" invheat slove "$paper"
    exits 2 "no flag '--out'" invheat solve "$paper" --out x
    exits 2 'takes one case file' invheat solve
    exits 2 '--seed needs a value' invheat simulate "$paper" --seed
    exits 2 '--threads' invheat fit "$paper" --threads 0
    exits 2 'absent.ini: cannot open' invheat fit absent.ini
    exits 2 'absent.csv: cannot open' invheat fit "$paper" --data absent.csv
    [ "$(ls)" = "$(printf 'stderr\nstdout')" ]
}

test_solve_meets_the_reference() {
    invheat solve "$paper" --set model.solver=modal >out.csv
    near "$(cell out.csv 1.6 T)" "$(grep -v '^#' "$TOP/tests/data/wall-flux.csv" | cell - 1.6 T_sine_C)" 0.001
}

test_fit_reads_what_simulate_prints() {
    plain_case
    invheat simulate case.ini --seed 5 >data.csv
    invheat fit case.ini --data data.csv --seed 5 --out read --no-plots
    invheat fit case.ini --seed 5 --out made --no-plots
    cmp data.csv read/fitted-readings.csv
    near "$(cell read/summary.csv flux.6 mean)" "$(cell made/summary.csv flux.6 mean)" 1e-4
    grep 'data = simulated' made/record.ini
}

test_diagnose_repeats_the_summary_of_a_fit() {
    plain_case
    invheat fit case.ini --out out --no-plots
    invheat diagnose out/draws-*.csv >again.csv
    head -n 1 again.csv | grep -x 'variable,mean,sd,q2.5,q50,q97.5,mcse_mean,ess_bulk,ess_tail,rhat'
    for column in mean ess_bulk rhat; do
        near "$(cell again.csv flux.9 $column)" "$(cell out/summary.csv flux.9 $column)" 1e-5
    done
}

test_diagnose_reports_constant_chains_and_skips_saved_warmup() {
    { printf '# num_warmup = 2\n# save_warmup = true\nlp__,energy__,c\n0,1,9\n0,1,9\n'; yes 0,1,5 | head -n 8 || :; } >a.csv
    exits 3 'c is constant' invheat diagnose a.csv a.csv
    grep -x 'c,5,0,5,5,5,,,,' stdout
    lacks energy__ stdout
    head -n 9 a.csv >b.csv
    exits 2 'b.csv: has 4 draws' invheat diagnose a.csv b.csv
}

test_modes_are_reported_apart_and_the_route_is_recorded() {
    invheat fit "$TOP/study/calibration/cases/mirror.ini" --set model.flux=1e5 --no-plots --out out >stdout
    [ "$(grep -c '^Mode [12], with .* % of the posterior' stdout)" = 2 ]
    head -n 1 out/modes.csv | grep -x 'variable,unit,mode,share,mean,sd,q2.5,q50,q97.5,ess_bulk'
    near "$(awk -F, '$1 == "x_T1" { sum += $4 } END { print sum }' out/modes.csv)" 1 1e-9
    grep -xE '; route = (linearisation|kriging)' out/record.ini
    grep -x '; modes = 2' out/record.ini
    invheat fit "$TOP/study/calibration/cases/kriged.ini" --no-plots --out out
    [ ! -e out/modes.csv ]
}

test_a_short_chain_is_written_but_exits_with_3() {
    exits 3 'did not converge' invheat fit "$paper" --out out
    grep 'trusted = no' out/record.ini
    pdftotext out/plots.pdf - | grep 'NOT CONVERGED'
}

test_results_are_the_same_bytes_at_any_thread_count() {
    plain_case
    invheat fit case.ini --set sampler.method=adaptive --threads 1 --out one
    sleep 1
    invheat fit case.ini --set sampler.method=adaptive --threads 3 --out three
    diff -r one three
}

test_names_stay_text_in_plots() {
    plain_case
    name='`touch x`"'\''@a_b^{c}\n'
    invheat fit case.ini --set sensors.T= --set "sensors.$name=0.009" --out 'a b$(touch y)'
    pdftotext 'a b$(touch y)/plots.pdf' - | grep -F "$name"
    [ -z "$(find . -name x -o -name y)" ]
}

test_a_failed_write_is_an_error() {
    status=0
    invheat solve "$paper" >/dev/full || status=$?
    [ $status = 1 ]
}

test_denoise_prints_full_precision() {
    printf 'y\n0\n1\n0\n' >y.csv
    [ "$(invheat denoise --lambda 9 y.csv | sed -n 2p)" = 0.3333333333333333 ]
    [ "$(printf '0\n4\n' | invheat denoise --lambda 1 - | tr '\n' ' ')" = 'value 1 3 ' ]
    exits 2 'needs --lambda' invheat denoise y.csv
    exits 2 'zero or positive' invheat denoise --lambda -1 y.csv
    printf '1\n2\nx\n3\n' >bad.csv
    exits 2 'bad.csv:3' invheat denoise --lambda 1 bad.csv
}

test_filtering_candidates_is_warned_against_and_auto_picks_gibbs() {
    exits 3 'samples no stated posterior' invheat fit "$TOP/papers/tv-denoising/cases/2.ini" --no-plots
    invheat fit "$TOP/papers/tv-denoising/cases/tv.ini" --no-plots | grep 'method gibbs'
}

test_a_killed_tempered_run_resumes_with_the_same_result() {
    set -- fit "$TOP/data/examples/heat-sink.ini" --no-plots --set sampler.method=smc --set sampler.emulator=no \
        --set sampler.chains=2 --set sampler.draws=100 --set 'data.at=10 to 100 step 30'
    exits 3 '' invheat "$@" --out whole
    "$INVHEAT" "$@" --threads 1 --out out &
    until [ -n "$(find out -name 'stage-*' ! -name '*.part' 2>/dev/null)" ]; do kill -0 $! && sleep 0.02 || false; done
    kill -KILL $!
    wait || :
    cp -r out other && cp -r out damaged
    exits 3 resumed invheat "$@" --out out
    diff -r whole out
    exits 3 '' invheat "$@" --set noise.sigma=3 --out other
    lacks resumed stderr
    for file in damaged/.checkpoints/*; do printf x | dd of="$file" bs=1 seek=500 conv=notrunc; done
    exits 3 '' invheat "$@" --out damaged
    diff -r whole damaged
}

# tests/data/format-1 is a fit to a simulated log, as version 0.1.0 wrote it. Never regenerate it.
test_results_of_format_1_still_open() {
    old=$TOP/tests/data/format-1
    exits 3 'did not converge' invheat diagnose "$old"/draws-*.csv
    near "$(cell stdout k mean)" "$(cell "$old/summary.csv" k mean)" 1e-8
    invheat fit "$old/record.ini" --data "$old/fitted-readings.csv" --set sampler.draws=4000 --no-plots --out new
    near "$(cell new/summary.csv k mean)" "$(cell "$old/summary.csv" k mean)" "$(cell "$old/summary.csv" k sd)"
    for file in summary unknowns predicted fitted-readings; do
        [[ $(head -n 1 new/$file.csv) == "$(head -n 1 "$old/$file.csv")"* ]]
    done
}

test_a_slow_call_says_what_it_is_doing() {
    { printf 'time_s,T\n0,20\n'; sleep 2.6; printf '1,21\n'; } | invheat read - >table 2>stderr
    grep 'reading the log (. s so far)' stderr
    [ "$(cell table 1 T)" = 21 ]
}
