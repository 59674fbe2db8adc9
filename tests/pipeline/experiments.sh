# The starters of experiments, on their simulated readings, and the scripts of `make validate`.
validation=$TOP/tests/validation

# finds STARTER VARIABLE TRUTH SHARE [FLAGS]: a fit with no warning is within 4 sd of the truth, and its
# sd is below that share of it.
finds() {
    invheat new "$1" >case.ini
    invheat fit case.ini --threads 1 --no-plots --out fit "${@:5}" 2>stderr
    lacks warning stderr
    local sd
    sd=$(cell fit/summary.csv "$2" sd)
    near "$(cell fit/summary.csv "$2" mean)" "$3" "$(awk "BEGIN { print 4 * $sd }")"
    near "$sd" 0 "$(awk "BEGIN { print $3 * $4 }")"
}

# The same, with another truth; the fit starts from the starter's own value.
finds_far() {
    local start
    start=$(invheat new "$1" | sed -n "/^\[model\]/,/^\$/s/^$2 = \([^ ]*\).*/\1/p")
    finds "$@" --set "model.$2=$3" --set "inversion.$2=$start"
}

# classical TRUTH SHARE SETTINGS...: from the CSV on standard input.
classical() { near "$(awk -f "$validation/classical.awk" "${@:3}" -)" "$1" "$(awk "BEGIN { print $1 * $2 }")"; }

test_new_lists_the_experiments_and_then_the_models() {
    invheat new >list
    [ "$(grep -c '^  ' list)" = "$(ls "$TOP"/data/examples/{,experiments/}*.ini | wc -l)" ]
    sed '/^Models/q' list | grep '^  needle  *Needle probe'
    for name in $(sed -n '/^Models/q; s/^  \([^ ]*\).*/\1/p' list); do grep -qF "[\`$name\`]" "$TOP/docs/experiments.md"; done
    exits 2 "no experiment or model named 'neddle'" invheat new neddle
}

test_each_starter_finds_a_truth_far_from_its_start() {
    finds_far flash alpha 2e-5 0.02
    finds_far hot-disk k 0.2 0.03 --set model.rho_cp=5.6e4 --set inversion.rho_cp=3.9e6
    near "$(cell fit/derived.csv alpha mean)" 3.57e-6 0.2e-6
    finds_far heat-pulse rho_cp_2 1.2e6 0.04
    finds_far soil alpha 1.5e-7 0.04
    finds_far battery k 2 0.04
    finds_far angstrom alpha 1.1e-4 0.02
    finds_far rod k 15 0.03
    # Heat would take ten days to cross the starter's thickness, and the posterior has two modes then.
    finds_far wall k 0.15 0.04 --set 'given.thickness=0.12 +- 1%'
    finds_far needle k_2 0.04 0.03
    finds_far borehole k 1 0.04
    finds_far borehole-grout k_3 5 0.04
    finds_far cooling outer_h 100 0.03
    finds surface-flux front_flux.27 20000 0.02
    finds radiant k.3 0.9 0.05 --set 'model.k=points 20 0.4, 280 0.6, 540 0.9, 800 1.3'
    finds quench outer_h.7 2600 0.03 --set sampler.draws=400
}

test_simulated_columns_are_written_and_read_back() {
    invheat new wall >case.ini
    invheat simulate case.ini >log.csv
    near "$(cell log.csv 21600 T_out)" 13 1e-5
    finds wall k 0.7 0.04 --data log.csv --set simulated.T_out=100
    exits 2 "unknown key 'T_ot' in [simulated]" invheat solve case.ini --set simulated.T_ot=1
    exits 2 "'T_out' is no number" invheat solve case.ini --set simulated.T_out=
}

# A disc's rise is a slab's, times the cooling of a long cylinder that starts at 1. Here Bi = 0.3.
test_the_flash_starter_counts_the_loss_at_the_rim() {
    local common='[data]\nat = 0.01 to 3 step 0.01\n[model]\nname = layers\nk = 6\nalpha = 2e-6\n'
    printf "$common"'%s\n' $'thickness = 0.002\nfront_flux = pulse 1e7 0 0.0006\nfront_h = 900\nback_h = 900
front_ambient = 0\nback_ambient = 0\ninitial = 0\n[sensors]\nrear = 0.002' >slab.ini
    printf "$common"'%s\n' $'shape = cylinder\nthickness = 0.005\nouter_h = 900\nouter_ambient = 0\ninitial = 1
[sensors]\nr = 0.0003 to 0.0027 count 5' >rim.ini
    paste -d, <(invheat solve slab.ini) <(invheat solve rim.ini) | awk -F, 'NR == 1 { print "time (s),rise"; next }
        { print $1 "," $2 * ($4 + 3 * $5 + 5 * $6 + 7 * $7 + 9 * $8) / 25 }' >disc.csv
    invheat new flash >case.ini
    local fit=(invheat fit case.ini --data disc.csv --no-plots --set noise.model=white --set noise.sigma=1e-3 --set unknowns.sigma=)
    "${fit[@]}" --set given.diameter=0.01 --out disc
    near "$(cell disc/summary.csv alpha mean)" 2e-6 0.2e-8
    "${fit[@]}" --set given.diameter=1 --out wide
    near "$(cell wide/summary.csv alpha mean)" 1.93e-6 2e-8
}

# The comments' lines are taken as printed.
test_the_comments_lead_to_the_other_forms_of_the_round_starters() {
    uncommented() { invheat new "$1" | sed -E "s/^; (($2) = )/\1/" >case.ini; }
    fits() { invheat fit case.ini --threads 1 --no-plots --out fit "$@" 2>stderr; lacks warning stderr; }
    holds() { near "$(cell fit/summary.csv "$1" mean)" "$2" "$(awk "BEGIN { print $2 * $3 }")"; }
    uncommented hot-disk 'thickness|radius'
    fits
    holds k 14 0.04
    uncommented hot-disk k_radial
    fits --set unknowns.rho_cp= --set model.rho_cp=2e6 --set model.k=3 --set 'unknowns.k_radial=loguniform 5e-4 2e4'
    holds k 3 0.1
    holds k_radial 14 0.04
    uncommented flash 'thickness_2|k_2|rho_cp_2|source_radius'
    fits --set model.k= --set model.rho_cp=3e6 --set 'sensors.rise=within spot/2 thickness+5e-5'
    holds alpha 2e-6 0.03
    uncommented flash radiation_h
    fits --set model.radiation_h=300
    holds alpha 2e-6 0.03
    holds radiation_h 300 0.2
}

test_the_walls_gain_is_the_flux_plates_alone() {
    invheat new wall >case.ini
    invheat fit case.ini --no-plots --out fit --set sensors.T=0.1 --set noise.flux_sigma=0.5 --set noise.model=white
    grep '^gain_q_in' fit/summary.csv
    lacks gain_T fit/summary.csv
}

test_the_classical_estimates_hold_where_their_assumptions_do() {
    for name in flash angstrom wall borehole hot-disk heat-pulse soil battery; do invheat new $name >$name.ini; done
    invheat solve flash.ini --set model.h=0 | classical 2e-6 0.005 method=parker y=2 L=0.002
    invheat simulate angstrom.ini | classical 3.5e-5 0.01 method=angstrom y=3 y2=2 L=0.06 period=250 from=500
    invheat simulate wall.ini | classical 0.4286 0.01 method=average y=3 y2=4 q=2 from=86400
    invheat solve borehole.ini --set given.radius=0.01 --set simulated.heating=50*100/area |
        classical 2.4 0.005 method=slope y=2 watts=50 metres=1 from=36000
    local plane=(method=plane y=2 watts=0.8 L=0.006403 rings=16 from=0.5)
    invheat solve hot-disk.ini --set model.source_capacity=0 | classical 14 0.005 "${plane[@]}"
    invheat solve hot-disk.ini --set model.source_capacity=0 --set model.thickness=0.001 | classical 14 0.005 "${plane[@]}" thickness=0.001
    invheat solve heat-pulse.ini --set given.duration=1 --set given.diameter=1e-4 | classical 2.2e6 0.005 method=peak y=2 L=0.006 joules=2.4 metres=0.04
    invheat simulate soil.ini --set given.bottom=1 | classical 5e-7 0.01 method=amplitude y=4 y2=2 L=0.05 period=86400 from=86400
    invheat simulate battery.ini --set simulated.heat=1e5 --set 'data.at=0 to 9000 step 5' | classical 0.5 0.005 method=core y=3 y2=2 q=4 L=0.013 from=6000
}

test_validation_reports_a_miss_and_requires_a_status() {
    invheat new cooling >case.ini && invheat simulate case.ini >log.csv
    printf '%s\n' '[right]' 'starter = cooling' 'files = log.csv' 'check = h | outer_h | 12 | truth | 3' \
        '[heavy]' 'like = right' 'given.mass = 0.35' 'check = h | outer_h | 12 | truth | 3' \
        '[absent]' 'like = right' 'files = none.csv' >sets.ini
    bash "$validation/validate.sh" "$INVHEAT" sets.ini . work >table
    grep '^| right .*within 3' table
    grep '^| heavy .*misses 3' table
    grep '^| absent .*not run' table
    sed -i '/^given.mass/a status = 3' sets.ini
    ONLY=heavy exits 1 'heavy: exit 0' bash "$validation/validate.sh" "$INVHEAT" sets.ini . work
}

# An earlier start asks for a larger contact resistance, so its upper limit under the tolerance of the start must lie
# between those of two fits that hold the start: at its median, and at 3.5 sd before that.
test_a_tolerance_does_not_carry_a_small_resistance_past_its_bound() {
    invheat new needle >case.ini
    invheat simulate case.ini --set model.k_2=0.04 >log.csv
    upper_limit() {
        invheat fit case.ini --data log.csv --set noise.faults=none --no-plots --out fit "$@" >printed
        cell fit/summary.csv contact_2 q97.5
    }
    local free start sd least most
    free=$(upper_limit) start=$(cell fit/summary.csv time_zero mean) sd=$(cell fit/summary.csv time_zero sd)
    least=$(upper_limit --set "data.time_zero=$start")
    most=$(upper_limit --set "data.time_zero=$start - 3.5 * $sd")
    awk "BEGIN { exit !($least < $free && $free < $most) }"
}
