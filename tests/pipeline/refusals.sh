# Bad input of every kind ends with status 2 and its cause; odd but good input is read rightly.

# refused COMMAND...: each line of standard input is "WORDS | SETTING | SETTING...".
refused() {
    local fields settings setting
    while IFS='|' read -ra fields; do
        settings=()
        for setting in "${fields[@]:1}"; do settings+=(--set "$setting"); done
        exits 2 "${fields[0]% }" invheat "$@" "${settings[@]}" </dev/null
    done
}
example() { echo "$TOP/data/examples/$1.ini"; }

test_impossible_models_are_refused() {
    refused solve "$(example block)" <<'END'
the heater needs x1 < x2 <= 0.05 | model.heater=0 0.06 0 0.01
flux_until must be after the flux starts, at 50 s | model.flux_from=50
size takes 3 numbers | model.size=1 1
the model overflows | model.flux=1e308 | model.k=1e-300
lacks the key 'name' | model.name=
[inversion] cannot change the model's name | inversion.name=thin-plate
there is no data file for it to be a column of | model.flux=q
no rows to work on | data.at=
1 follows 2; the numbers must ascend | data.at=0 2 1
no sensors; add a [sensors] section | sensors.T1= | sensors.T2=
a second sensor named 'T1' | sensors.T=0 0 0 to 0.01 0 0 count 2
sensors | sensors.U=0 0 0 to 0.01 0 0 count 1e6
more than the limit of | data.at=0 to 1 count 1e6 | sensors.U=0 0 0 to 0.01 0 0 count 900
the sine's period must be at least | model.flux=sine 0 1 1e-9
expected section.key=value | model
END
    refused solve "$(example heat-sink)" <<'END'
the channel must fit in the thickness | model.radius=0.001
node updates | data.at=1e9
END
    refused solve "$(example thin-plate)" <<'END'
makes the explicit scheme unstable | model.solver=explicit | model.dt=100
over 1e11 node updates | model.solver=implicit | model.dt=1e-9
END
    refused solve "$(example wall-flux)" <<'END'
over 1e9 steps | model.solver=explicit | model.dx=1e-12
solver cannot be 'magic'; choose from: modal explicit | model.solver=magic
END
}

test_impossible_priors_and_samplers_are_refused() {
    refused fit "$(example block)" --out out <<'END'
lognormal takes the mean of ln(k) | unknowns.k=lognormal 400 1
uniform takes two numbers | unknowns.k=uniform 1
nonnegative needs another factor | unknowns.k=nonnegative
choose from: shared separate | unknowns.k.runs=some
all runs share a sensor's sigma | unknowns.sigma.runs=separate
applies to no sensor | unknowns.sigma.T9=loguniform 0.1 1
nothing to fit | unknowns.k= | unknowns.alpha= | unknowns.initial= | unknowns.sigma=
the step of alpha must be positive | sampler.method=metropolis | sampler.step=0
no unknown named 'kk' | sampler.step.kk=1
step.alpha is missing | sampler.step.k=1
denoise needs method = metropolis | sampler.denoise=1
too many to keep | sampler.draws=1e8 | sampler.chains=1000
END
    refused fit "$(example wall-flux)" --out out <<'END'
tv takes a weight, two bounds for it, or 'auto' | unknowns.flux=tv 1 2 3
tv stands twice | unknowns.flux=tv 1 * tv 2
the weight must be positive | unknowns.flux=tv 0
needs LOW below HIGH | unknowns.flux=tv 2 1
is too large; use fewer of either | unknowns.flux.nodes=2000 | data.at=0 to 1 count 1e6
more than 5000 unknown values | unknowns.flux.nodes=2000 | sensors.U=0 to 0.009 count 3500 | unknowns.offset=normal 0 1
the readings do not depend on the unknown function | data.at=0
neither the data nor the prior fix some combination | data.at=0.5 | unknowns.flux=smooth 1
neither the data nor the prior fix some combination | data.at=0.7 | unknowns.flux=smooth auto
reads 0, so a sigma in percent gives it no noise | model.inlet=0 | data.at=0 0.5 | noise.sigma=1%
END
    [ ! -e out/summary.csv ]
}

test_a_case_file_is_read_strictly() {
    printf '[model] name = block\n' >a.ini
    exits 2 "a.ini:1: text after the section's name" invheat solve a.ini
    { echo '[model]'; head -c 70000 /dev/zero | tr '\0' x; } >a.ini
    exits 2 'a.ini:2: line longer than' invheat solve a.ini
    { echo '[sensors]'; seq 20001 | sed 's/.*/& = 0/'; } >a.ini
    exits 2 'a.ini:20002: more than 20000 keys' invheat solve a.ini
    exits 2 'cannot read' invheat solve .
    sed 's/^k = 49/k\xC2\xA0=\xC2\xA049/' "$(example block)" >a.ini
    cmp <(invheat solve a.ini) <(invheat solve "$(example block)")
}

test_a_log_that_does_not_suit_its_case_is_refused() {
    fit() { printf "$1" >log.csv && shift && refused fit "$(example block)" --data log.csv --out out <<<"$*"; }
    fit 'time_s,T1,T2\n0,1,1\n,2,2\n2,3,3\n' 'log.csv:3: the time (s) is missing'
    fit 'time_s,T1,T2\n0,1,1\n2,2,2\n1,3,3\n' 'log.csv:4: the time (s) in column 1 goes back, from 2 to 1'
    fit 't,A,B\n0,1,1\n1,2,2\n' 'holds the time (s), not T1 | columns.T1=1 | columns.T2=B'
    fit 't,T1,T2\n0,1,1\n1,2,2\n' 'the window holds no row of log.csv | data.window=5 6'
    fit 't,T1,T2\n0,1,1\n1,2,2\n' "'T9' | columns.T9=2"
    fit 't,T1,T2,q\n0,1,1,\n1,2,2,\n' "has no values | model.flux=q | model.flux_until="
    printf 'x_m,T\n0,20\n9,21\n' >log.csv
    exits 2 'log.csv:3: x (m) must lie from 0 to' invheat fit "$(example wall-flux)" --data log.csv
}

test_a_log_that_cannot_be_trusted_is_refused() {
    unread() { printf "$1" >log.csv && exits 2 "$2" invheat read log.csv "${@:3}"; }
    unread '\177ELF\2\1\0\0\0\3\n0,1\n1,2\n' 'log.csv:1: has a NUL byte'
    unread '\037\213abc' 'is a gzip file that is damaged'
    unread 't,T\n0,1\n' "no encoding named 'klingon'" --set data.encoding=klingon
    unread 't,T\n0,1\n1,2\n2,3,4\n3,4\n' 'log.csv:4: has 3 fields, more than the header'
    unread 't A B\n0 1 2\n1 3\n2 4 5\n' 'log.csv:3: has too few fields'
    unread 'date,T\n2023-02-28 10:00,1\n2023-02-30 10:00,2\n' 'log.csv:3: this date does not exist'
    unread 't,T\n0,1\n1,2\n10:00:00,3\n3,4\n' 'is not of the same kind as the cells above it'
    unread 't,T\n0,"1,234"\n1,"1,235"\n' 'may have a decimal mark or a thousands mark'
    unread 't,T\n0,1\n' 'read takes only the keys of [data]' --set model.k=1
}

test_read_prints_the_times_and_readings_of_odd_logs() {
    reads() { printf "$1" >log.csv && [ "$(invheat read log.csv "${@:3}" | tail -n 1)" = "$2" ]; }
    reads 'stamp,T\n2024-03-31T01:59:00+01:00,20\n2024-03-31T03:00:00+0200,21\n' 60,21
    reads 'sep=;\nt;T\n0;20\n1;21,5\n\032' 1,21.5
    reads 't,T\n0, 20\n1,\302\24021\n' 1,21
    reads 't,T\n0,"1,234"\n1,"1,235"\n' 1,1235 --set data.decimal=point
    reads 't,T\n0,20\n1,-999.0\n' 1, --set data.missing=-999
    printf 't,T,state\n0,20,on\n1,21,off\nEnd of log\n' >log.csv
    exits 0 'left out what holds no readings: state' invheat read log.csv
    [ "$(cat stdout)" = $'t,T\n0,20\n1,21' ]
}

test_the_other_calls_refuse_what_they_cannot_use() {
    exits 2 'no call given' invheat
    exits 2 "no help on 'blok'" invheat help blok
    exits 2 'one Stan CSV file for each chain' invheat diagnose
    printf 'a,b\n1,2\n' >1.csv && printf 'a,c\n1,2\n' >2.csv
    exits 2 '2.csv:1: the columns differ from those of 1.csv' invheat diagnose 1.csv 2.csv
    echo a,b >2.csv && exits 2 'has no draws' invheat diagnose 2.csv
    printf '1,2\n3,4\n' >2.csv && exits 2 'expected a header of variable names' invheat diagnose 2.csv
    printf 'a,b\n1,"2"x\n' >2.csv && exits 2 '2.csv:2: a quotation mark is out of place' invheat diagnose 2.csv
    echo '# empty' >2.csv && exits 2 'has no header row' invheat diagnose 2.csv
    { echo a; seq 9; echo inf; } >2.csv && exits 3 'a has draws that are not finite' invheat diagnose 2.csv
    printf 'a,b\n1.5,2.5\n3.5,4.5\n' >2.csv && exits 2 'denoise takes one column' invheat denoise --lambda 1 2.csv
    printf 'a,b\n1,2\n3,4\n' >2.csv && exits 2 'denoise takes one column' invheat denoise --lambda 1 2.csv
    printf '1,2\n3,4\n' >2.csv && exits 0 'commas as decimal marks' invheat denoise --lambda 1 2.csv
    printf 'a b\n1 200\n3 400\n' >2.csv && exits 2 'denoise takes one column' invheat denoise --lambda 1 2.csv
    printf 'a\n1\nNaN\n2\n' >2.csv && exits 2 '2.csv:3: a value is missing' invheat denoise --lambda 1 2.csv
    refused design "$(example block)" <<'END'
give sigma under [noise] too | noise.sigma=
give h a positive one | unknowns.h=loguniform 1 10
END
}

test_design_names_what_the_data_cannot_tell() {
    invheat design "$(example block)" --set 'unknowns.flux_scale=uniform 0.5 2' >out
    grep -E 'The data (cannot|can hardly) tell apart: k, flux_scale' out
    invheat design "$(example block)" --set 'unknowns.h=uniform 0 1e-6' >out
    grep 'The data will hardly inform h' out
    # A rise is proportional to 1 / k, so its derivative by k is -rise / k.
    invheat design "$(example block)" --sensitivities >out
    invheat solve "$(example block)" >readings
    rise=$(awk -F, '$1 == 45 { print $2 - 20 }' readings)
    near "$(awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i } $1 == "T1" && $2 == 45 { print -49 * $at["k"] }' out)" "$rise" 1e-3
}
