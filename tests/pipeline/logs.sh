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

# The simulated log with stamps for its times, at which 0 s is half a minute before midnight.
stamped() {
    awk -F, -v OFS=, '/^[-0-9]/ { t = 86370 + $1; $1 = sprintf("2016-06-%02d %02d:%02d:%06.3f", 1 + t / 86400,
        t / 3600 % 24, t / 60 % 60, t % 60) } /^time_s/ { $1 = "Stamp" } !/^#/' run.csv
}
quick_fit() { invheat fit case.ini --set noise.model=white --set sampler.draws=400 --no-plots "$@"; }

test_time_zero_and_window_take_dates_and_clock_times() {
    starter --set 'data.at=-10 to 60 step 0.5'
    stamped >stamps.csv
    quick_fit --data run.csv --set 'data.window=5 45' --out plain
    quick_fit --data stamps.csv --set 'data.time_zero=2016-06-01 23:59:30' \
        --set 'data.window=2016-06-01T23:59:35 to 2016-06-02 00:00:15' --out dated
    quick_fit --data stamps.csv --set 'data.time_zero=23:59:30' --set 'data.window=5, 0:00:15' --set given.x=1 --out clock
    cmp plain/summary.csv dated/summary.csv
    cmp plain/summary.csv clock/summary.csv
    # The record reads without the log and its stamps.
    mv stamps.csv away.csv
    invheat fit dated/record.ini --no-plots --out again
    cmp dated/summary.csv again/summary.csv
    quick_fit --data away.csv --set 'data.time_zero=2016-06-01 23:59:30 +- 0.2' --out uncertain
    grep time_zero uncertain/budget.csv
    exits 2 'start at 2016-06-01 23:59:20' quick_fit --data away.csv --set data.time_zero=2016-06-03
    exits 2 'has no stamps' quick_fit --data run.csv --set data.time_zero=2016-06-01 --set given.x=1
    exits 2 'with its year first' quick_fit --data away.csv --set data.time_zero=01/06/2016 --set given.x=1
    exits 2 'a date that exists' quick_fit --data away.csv --set data.time_zero=2016-13-01 --set given.x=1
    exits 2 'has a date' quick_fit --data away.csv --set given.start=2016-06-01 --set data.time_zero=start
}

test_two_loggers_make_one_run() {
    starter
    quick_fit --data run.csv --out one
    awk -F, -v OFS=, '!/^#/ { print $1, $2 }' run.csv | gzip >first.csv.gz
    awk -F, -v OFS=';' '/^[-0-9]/ { print 1000 * ($1 + 7), $3 }' run.csv >second.txt
    both() { quick_fit --data first.csv.gz --data second.txt --set data.together=yes --set 'data.names.2=t_ms T2' "$@"; }
    both --set data.clock_offset.2=-7 --out two
    cmp one/summary.csv two/summary.csv
    invheat fit two/record.ini --no-plots --out again
    cmp two/summary.csv again/summary.csv
    exits 2 'there is no file.b' both --set data.sheet.b=1
}

test_a_formula_of_two_files_has_the_times_of_its_first_column() {
    invheat new block >case.ini
    printf 't,T1,A\n0,20,1\n10,21,2\n20,22,3\n' >first.csv
    printf 't,B\n-5,15\n15,35\n25,45\n' >second.csv
    quick_fit --data first.csv --data second.csv --set data.together=yes --set 'columns.T2=A + B' --out out || [ $? = 3 ]
    [ "$(cell out/fitted-readings.csv 0 T2) $(cell out/fitted-readings.csv 20 T2)" = '21 43' ]
}

test_a_long_table_and_the_means_of_rows_give_the_same_estimate() {
    starter --set 'data.at=0 to 60 step 0.02'
    quick_fit --data run.csv --out wide
    { echo 'seconds,sensor,value'; awk -F, '/^[-0-9]/ { print $1 ",T1," $2 "\n" $1 ",T2," $3 }' run.csv; } >long.csv
    quick_fit --data long.csv --out long
    cmp wide/summary.csv long/summary.csv
    quick_fit --data long.csv --set data.average=16 --out means
    holds means k 49
    holds means sigma 0.005
    near "$(awk "BEGIN { print $(cell means/summary.csv k sd) / $(cell wide/summary.csv k sd) }")" 1 0.25
}

test_formulas_have_functions_whose_names_stay_free() {
    starter
    sed -i s/^time_s/t/ run.csv
    quick_fit --data run.csv --out plain
    quick_fit --data run.csv --set 'columns.T1=exp(log(sqrt(abs(-T1) ^ 2)))' --set given.log=7 \
        --set 'model.flux_scale=log(exp(log)) / log' --out round-trip 2>&1 | grep 'T1 from exp('
    near "$(cell round-trip/summary.csv k mean)" "$(cell plain/summary.csv k mean)" 1e-3
    exits 2 'takes the sqrt of -' quick_fit --data run.csv --set 'columns.T1=1 / sqrt(T1 - 1000)'
    grep -E 'run.csv:[0-9]+: the formula' stderr
    exits 2 'less nesting' quick_fit --data run.csv --set "columns.T1=$(printf '(%.0s' {1..1500}){2} + 1"
    exits 2 'less nesting' quick_fit --data run.csv --set "given.x=$(printf '(%.0s' {1..1500})1"
}

test_advice_of_a_fit_cures_its_refusal() {
    starter
    sed '/^[-0-9]/ s/,[^,]*/& °C/; s/^time_s,T1/t,T1 (°F)/' run.csv >conflict.csv
    exits 2 'set unit.T1 = °C or °F' quick_fit --data conflict.csv
    quick_fit --data conflict.csv --set 'data.unit.T1=°C' --out out
    holds out k 49
    { sed s/time_s/t/ run.csv; echo 1,20,20; } >again.csv
    exits 2 'set range = 1:' quick_fit --data again.csv
    quick_fit --data again.csv --set "data.range=$(grep -o '1:[0-9]* under' stderr | cut -d' ' -f1)" --out ended
    cmp out/summary.csv ended/summary.csv
}

test_a_header_with_its_own_quotes_is_found_as_in_the_first_release() {
    starter
    sed 's/^time_s,T1/t,"""TC #1"""/' run.csv >quoted.csv
    quick_fit --data quoted.csv --set 'columns.T1="TC #1"' --out out
    holds out k 49
}
