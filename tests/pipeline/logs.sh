# From a logger's file to an estimate. The logs are simulated, so the truth is known.
examples=$TOP/data/examples

# holds FOLDER UNKNOWN TRUTH: the truth lies within four posterior sds.
holds() { near "$(cell "$1/summary.csv" "$2" mean)" "$3" "$(awk "BEGIN { print 4 * $(cell "$1/summary.csv" "$2" sd) }")"; }
starter() { invheat new block >case.ini && invheat simulate case.ini "$@" >run.csv; }

test_every_starter_case_runs() {
    for model in block wall-flux inlet-profile heat-sink thin-plate; do
        invheat new $model >$model.ini
        invheat design $model.ini | grep 'sd alone'
        invheat fit $model.ini | grep SIMULATED
        pdftotext $model-fit/plots.pdf - | grep -i simulated
    done
}

test_a_spreadsheet_log_gives_the_properties() {
    starter
    { echo 'Ensaio nº 7;;'; grep -v '^#' run.csv | tr ,. ';,' | sed 's/T1/ t1 (°C)/; s/$/;\r/'; } | iconv -t UTF-16 >saved.csv
    exits 0 'skipped 1 line' invheat fit case.ini --data saved.csv --set model.k=1 --set model.alpha=1e-6 --out out
    lacks warning stderr
    holds out k 49
    holds out alpha 1.2e-5
    holds out sigma 0.02
}

test_design_foresees_the_error_bars() {
    starter
    invheat fit case.ini --data run.csv --set noise.faults=none --out out --no-plots
    foreseen=$(invheat design case.ini | awk '$1 == "alpha" { print $5 }')
    near "$(awk "BEGIN { print $foreseen / $(cell out/summary.csv alpha sd) }")" 1 0.2
}

test_two_runs_with_their_own_starts_narrow_the_estimate() {
    starter
    invheat simulate case.ini --seed 2 --set model.initial=25 >later.csv
    invheat fit case.ini --data run.csv --set noise.faults=none --out one --no-plots
    invheat fit case.ini --data run.csv --data later.csv --set noise.faults=none --set unknowns.initial.runs=separate --out two --no-plots
    holds two initial_run2 25
    near "$(awk "BEGIN { print $(cell two/summary.csv k sd) / $(cell one/summary.csv k sd) }")" 0.707 0.1
}

test_offsets_and_noise_of_each_sensor_are_found_inside_a_window() {
    starter --set noise.sigma.T2=0.1
    awk -F, -v OFS=, '/^[-0-9]/ { $3 += 0.5; if ($1 > 50) $2 = 999 } 1' run.csv >biased.csv
    invheat fit case.ini --data biased.csv --set 'data.window=-5 50' --set 'unknowns.offset.T2=normal 0 2' \
        --set unknowns.sigma= --set 'unknowns.sigma.T1=loguniform 1e-3 1' --set 'unknowns.sigma.T2=loguniform 1e-3 1' --out out --no-plots
    holds out offset_T2 0.5
    holds out sigma_T1 0.02
    holds out sigma_T2 0.1
}

test_a_flux_history_and_a_flash_are_recovered() {
    invheat fit "$examples/flux-history/flux-history.ini" --out history --no-plots
    holds history flux.13 28000
    holds history flux.45 0
    invheat fit "$examples/flash/flash.ini" --out flash --no-plots
    holds flash alpha 4e-5
}

test_each_warning_is_given_when_it_is_due() {
    starter
    fit() { invheat fit case.ini --data run.csv --no-plots "$@"; }
    exits 0 'correlated' fit --set inversion.h=20 --set noise.model=white
    exits 3 'does not describe' fit --set inversion.h=300 --set sampler.draws=100
    exits 0 'too large' fit --set unknowns.sigma= --set noise.sigma=0.005
    exits 0 'bound' fit --set 'unknowns.k=uniform 10 48.9'
    exits 0 'hardly inform' fit --set 'unknowns.h=uniform 0 0.01'
}

test_a_failed_or_killed_fit_keeps_the_earlier_results() {
    starter
    invheat fit case.ini --data run.csv --out out
    cp -r out before
    exits 2 'absent.csv' invheat fit case.ini --data absent.csv --out out
    for signal in INT KILL; do
        timeout -s $signal 0.5 "$INVHEAT" fit case.ini --data run.csv --out out --set sampler.thin=5000 && false
    done
    # A limit on the size of files stands in for a full disk.
    exits 1 'cannot write' bash -c 'trap "" XFSZ; ulimit -f 20; exec "$@"' - "$INVHEAT" fit case.ini --data run.csv --seed 2 --out out
    diff -r before out
}

test_an_input_is_never_overwritten() {
    starter
    mv run.csv predicted.csv
    cp predicted.csv copy.csv
    exits 2 'is an input' invheat fit case.ini --data predicted.csv --out .
    cmp predicted.csv copy.csv
}

test_without_gnuplot_the_numbers_are_still_written() {
    starter
    exits 0 gnuplot env PATH=/nowhere "$INVHEAT" fit case.ini --data run.csv --out out
    [ -s out/summary.csv ] && [ ! -e out/plots.pdf ]
}

test_a_log_in_fahrenheit_and_minutes_gives_the_same_fit() {
    starter
    awk -F, 'NR == 1 { print "Time (min),\"T1, °F\",\"T2, °F\""; next }
        { printf "%.12g,%.12g,%.12g\n", $1 / 60, $2 * 1.8 + 32, $3 * 1.8 + 32 }' run.csv >us.csv
    exits 0 "time from 'Time (min)' (min); T1 from 'T1, °F' (°F, converted to °C)" \
        invheat fit case.ini --data us.csv --out out --no-plots
    holds out k 49
    invheat fit out/record.ini --data out/fitted-readings.csv --out again --no-plots
    cmp out/fitted-readings.csv again/fitted-readings.csv
}

test_the_keys_apply_to_what_read_prints_and_simulate_reads_back() {
    starter
    fit() { invheat fit case.ini --no-plots --set data.time_zero=5 --set data.missing=-99 "$@"; }
    awk -F, -v OFS=, 'NR > 1 { $1 += 5 } NR == 9 { $2 = -99 } 1' run.csv | invheat read - >late.csv
    exits 0 'left out 1 missing' fit --data late.csv --out out
    cmp <(cut -d, -f1,3 run.csv) <(cut -d, -f1,3 out/fitted-readings.csv)
    invheat simulate case.ini --set data.time_zero=5 >simulated.csv
    fit --data simulated.csv --set data.time_unit=ms --set columns.T1=7 --set 'columns.T2=mean(a, b)' --out back
    cmp run.csv back/fitted-readings.csv
}
