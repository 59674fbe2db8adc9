# The folder of results: what a fit may replace, and repeating a fit from it.
block=$TOP/data/examples/block.ini
short=(--set sampler.method=adaptive --set sampler.chains=2 --set sampler.draws=20 --set 'data.at=-2 to 20 step 2')
# Too few draws to be trusted, so a fit that is written exits with 3.
fits() { exits 3 '' invheat fit "$block" "${short[@]}" --no-plots "$@"; }
refits() { exits 3 '' invheat fit --no-plots "$@"; }
# This fit would take days, so what ends it comes before the sampling.
endless=(fit "$block" --no-plots --set sampler.method=metropolis --set sampler.step=1% --set sampler.start=model
    --set sampler.thin=1000000 --set sampler.warmup=0)

# spares FOLDER FILE: a fit into the folder is refused for that file's sake, and changes nothing.
spares() {
    rm -rf before && cp -a "$1" before
    exits 2 "$1/$2: " timeout 60 "$INVHEAT" "${endless[@]}" --out "$1"
    diff -r --no-dereference before "$1"
}

# As version 0.1.0 wrote its records.
drop_checksums() { sed -i '/^; checksum = /d' "$1/record.ini" && rm -f "$1"/{derived,budget,checks}.csv; }

same_means() {
    [ "$(cut -d, -f1 "$1/summary.csv")" = "$(cut -d, -f1 "$2/summary.csv")" ]
    near "$(cell "$1/summary.csv" k mean)" "$(cell "$2/summary.csv" k mean)" 1e-4
}

# A gnuplot that takes the script, says so, and then waits for the file `go`.
slow_gnuplot() {
    mkdir bin
    printf '#!/bin/sh\ncat >/dev/null; echo noise >&2; : >drawing; until [ -e go ]; do sleep 0.02; done; echo pdf\n' >bin/gnuplot
    chmod +x bin/gnuplot
    PATH=$PWD/bin:$PATH
}
await() { until [ -e "$1" ]; do kill -0 "$2" && sleep 0.02 || false; done; }

test_a_users_files_are_never_replaced() {
    for name in summary.csv plots.pdf warmup-2024.csv draws-7.csv record.ini; do
        rm -rf mine && mkdir mine && echo mine >mine/$name
        spares mine $name
    done
    rm mine/* && mkdir mine/.checkpoints && echo mine | tee mine/notes.txt mine/.checkpoints/stage-notes
    fits --out mine
    fits --out mine --set sampler.chains=1
    [ ! -e mine/draws-2.csv ]
    [ "$(cat mine/notes.txt mine/.checkpoints/stage-notes)" = $'mine\nmine' ]
}

test_files_added_to_or_edited_in_results_are_spared() {
    fits --out first
    for name in summary.csv draws-2.csv record.ini; do
        rm -rf out && cp -r first out && sed -i '4s/1/2/;4s/$/0/' out/$name
        spares out $name
        grep 'has been changed' stderr
    done
    for name in plots.pdf draws-3.csv; do
        rm -rf out && cp -r first out && cp first/draws-1.csv out/$name
        spares out $name
    done
    rm -rf out && cp -r first out && ln -sf ../first/unknowns.csv out/unknowns.csv
    spares out unknowns.csv
    rm out/unknowns.csv out/summary.csv
    fits --out out
    diff -r first out
    exits 2 'is an input' invheat fit out/record.ini --out out
}

test_results_without_checksums_are_replaced_unless_changed() {
    anew() { rm -rf old && cp -r "$TOP/tests/data/format-1" old; }
    for name in summary.csv unknowns.csv predicted.csv fitted-readings.csv draws-1.csv record.ini; do
        anew && echo 'checked by me' >>old/$name
        spares old $name
    done
    anew && sed -i 's/^k,52/k,53/' old/summary.csv && spares old summary.csv
    anew && sed -i '$d' old/draws-2.csv && spares old draws-2.csv
    anew && touch -d '+1 hour' old/unknowns.csv && spares old unknowns.csv
    anew && cp old/draws-1.csv old/draws-7.csv && spares old draws-7.csv
    anew && cp old/draws-1.csv old/warmup-1.csv && spares old warmup-1.csv
    anew && gnuplot -e 'set terminal pdfcairo; plot x' >old/plots.pdf && spares old plots.pdf
    anew && fits --out old && fits --out new
    diff -r old new
    exits 3 '' invheat fit "$block" "${short[@]}" --set sampler.method=metropolis --set sampler.step=1% --out old
    ls old/plots.pdf old/warmup-2.csv
    drop_checksums old && fits --out old
    diff -r old new
}

test_a_folder_that_cannot_be_made_fails_before_sampling() {
    touch file && ln -s nowhere link
    for folder in file/out link/out "new/$(printf 'x%.0s' {1..300})/out"; do
        exits 1 'cannot create the folder' timeout 60 "$INVHEAT" "${endless[@]}" --out "$folder"
    done
    exits 2 'is not a folder' timeout 60 "$INVHEAT" "${endless[@]}" --out file
    [ "$(ls -A | xargs)" = 'file link stderr stdout' ]
    fits --out new/deep/out/
    [ -f new/deep/out/summary.csv ]
}

test_two_fits_into_one_folder_take_turns() {
    fits --seed 2 --out alone
    slow_gnuplot
    "$INVHEAT" fit "$block" "${short[@]}" --set sampler.chains=3 --out out &
    await drawing $!
    exits 1 '' flock -n out true
    fits --seed 2 --out out &
    touch go
    wait $!
    wait
    diff -r alone out
}

test_an_interrupted_write_is_quiet_and_leaves_what_was_there() {
    fits --out out && cp -r out before
    slow_gnuplot
    for trial in INT:out TERM:fresh; do
        rm -f drawing
        env --default-signal=INT "$INVHEAT" fit "$block" "${short[@]}" --seed 2 --out "${trial#*:}" 2>said &
        await drawing $!
        kill -"${trial%:*}" $!
        status=0 && wait $! || status=$?
        [ "$(kill -l $status)" = "${trial%:*}" ]
        [ ! -s said ]
    done
    diff -r before out
    [ ! -e fresh ]
}

test_a_file_that_appears_during_a_fit_costs_neither() {
    fits --out alone
    slow_gnuplot
    "$INVHEAT" fit "$block" "${short[@]}" --out out 2>said &
    await drawing $!
    echo mine >out/summary.csv
    touch go
    status=0 && wait $! || status=$?
    [ $status = 2 ]
    [ "$(cat out/summary.csv)" = mine ]
    cmp alone/draws-1.csv "$(sed -n 's/.*the results are in //p' said)/draws-1.csv"
}

test_gnuplots_complaint_becomes_one_warning() {
    mkdir bin && printf '#!/bin/sh\ncat >/dev/null; printf "a\\n  no cairo\\n\\n" >&2; exit 1\n' >bin/gnuplot && chmod +x bin/gnuplot
    PATH=$PWD/bin:$PATH exits 3 'no plots: gnuplot failed: no cairo' invheat fit "$block" "${short[@]}" --out out
    [ "$(ls out/*.pdf out/summary.csv 2>/dev/null)" = out/summary.csv ]
}

test_a_limit_on_memory_never_hangs_a_fit() {
    # The address sanitizer cannot start under any limit.
    if grep -q __asan_init "$INVHEAT"; then return; fi
    set -- timeout 60 "$INVHEAT" fit "$TOP/data/examples/flux-history/flux-history.ini" --no-plots \
        --set sampler.draws=20 --set sampler.thin=1 --threads 2
    exits 3 '' "$@" --out free
    for limit in '-v 300000' '-v 900000' '-d 200000'; do
        (ulimit $limit && exits 3 '' "$@" --out limited)
        diff -r free limited
    done
    (ulimit -v 120000 && exits 1 'out of memory' "$@" --out none)
}

test_fitted_readings_are_not_filtered_twice() {
    invheat simulate "$block" "${short[@]}" >log.csv
    fits --data log.csv --set data.denoise=0.05 --out first
    cp first/fitted-readings.csv renamed.csv
    cp -r first old && drop_checksums old
    for given in 'first/record.ini --data first/fitted-readings.csv' 'first/record.ini --data renamed.csv' \
        'old/record.ini --data old/fitted-readings.csv' 'first/record.ini --data log.csv' first/record.ini; do
        refits $given --out again
        cmp first/fitted-readings.csv again/fitted-readings.csv
        same_means first again
    done
    refits again/record.ini --out third
    fits --data first/fitted-readings.csv --data log.csv --set data.denoise=0.05 --out both
    cmp third/fitted-readings.csv first/fitted-readings.csv
    cat renamed.csv <(tail -n +2 renamed.csv) | cmp - both/fitted-readings.csv
    exits 2 'filtered with denoise = 0.05 already' invheat fit first/record.ini --set data.denoise=1
}

test_a_fit_of_simulated_readings_repeats_to_the_last_digit() {
    invheat fit "$TOP/study/calibration/cases/kriged.ini" --no-plots --out first
    invheat fit first/record.ini --data first/fitted-readings.csv --no-plots --out again
    cmp first/summary.csv again/summary.csv
}

test_several_runs_repeat_from_their_folder() {
    invheat simulate "$block" --set 'data.at=0 to 10 step 1' >early.csv
    invheat simulate "$block" --set 'data.at=12 to 30 step 2' --seed 2 --set model.initial=23 >late.csv
    for order in 'late early' 'early late'; do
        fits --data "${order% *}.csv" --data "${order#* }.csv" --set unknowns.initial.runs=separate \
            --set 'data.window=2 26' --out first
        refits first/record.ini --out again
        drop_checksums first
        refits first/record.ini --data first/fitted-readings.csv --out old
        for name in draws-1 predicted fitted-readings; do
            cmp first/$name.csv again/$name.csv
            cmp first/$name.csv old/$name.csv
        done
    done
    exits 2 'absent.csv: cannot open' invheat fit first/record.ini --data absent.csv
    rm first/predicted.csv
    exits 2 'holds the 2 runs' invheat fit first/record.ini
}

test_a_flux_column_and_a_time_zero_repeat_too() {
    cp -r "$TOP/tests/data/format-1" old
    awk -F, 'NR == 1 { print "t,A,T2,q"; next } { print $1 + 100 "," $2 "," $3 "," ($1 < 0 ? 0 : 9000 + NR) }' \
        old/fitted-readings.csv >log.csv
    fits --data log.csv --data log.csv --set data.time_zero=100 --set columns.T1=A --set model.flux=q \
        --set model.flux_until= --out first
    mv first moved
    refits moved/record.ini --out again
    cmp moved/draws-2.csv again/draws-2.csv
}

test_diagnose_passes_over_a_constant_among_converged_columns() {
    invheat fit "$TOP/data/examples/flux-history/flux-history.ini" --no-plots --out out
    for chain in 1 2 3 4; do
        grep -v '^#' out/draws-$chain.csv | cut -d, -f1-3 | sed '1s/$/,c/;1!s/$/,0.1/' >fixed-$chain.csv
        sed "s/,0.1\$/,$chain/" fixed-$chain.csv >stuck-$chain.csv
    done
    exits 0 'warning: c is constant' invheat diagnose fixed-*.csv
    grep -x 'c,0.1,0,0.1,0.1,0.1,,,,' stdout
    exits 3 'they are stuck' invheat diagnose stuck-*.csv
}

test_any_name_of_a_sensor_reads_back_and_has_its_own_column() {
    sed '/^T[12] =/d' "$block" >case.ini
    names=(Tα Tβ T-1 T+1 T_1 -a @b 4 xé) sensors=()
    for i in "${!names[@]}"; do sensors+=(--set "sensors.${names[i]}=0.02 0.0103 0.00$i"); done
    set -- case.ini "${short[@]}" "${sensors[@]}" --set 'unknowns.offset=normal 0 0.1'
    invheat simulate "$@" >log.csv
    refits "$@" --data log.csv --out out
    cmp log.csv out/fitted-readings.csv
    [ "$(sed -n 's/^offset_\([^,]*\),.*/\1/p' out/summary.csv | xargs)" = 'Tα Tβ T_2D1 T_2B1 T_1 _a _b 4 x__' ]
    exits 3 '' invheat diagnose out/draws-*.csv
    [ "$(cut -d, -f1 stdout)" = "$(cut -d, -f1 out/summary.csv)" ]
    refits case.ini "${short[@]}" --set 'sensors.-a=0.02 0.0103 0.005' --set 'sensors.4=0.02 0.0103 0.007' \
        --data - --out two <log.csv
    cut -d, -f1,7,9 log.csv | cmp - two/fitted-readings.csv
}
