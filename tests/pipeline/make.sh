# The build, in a copy of the tree that starts from one finished paper.
copy_tree() {
    local tree=$scratch/tree
    if [ ! -d "$tree" ]; then
        mkdir "$tree"
        tar -C "$TOP" -c --exclude=./.git --exclude=./build --exclude='./figures/*/*' . | tar -x -C "$tree"
        (cd "$tree" && remake verify inlet-profile)
    fi
    cp -a "$tree/." .
}
remake() { make -j2 PAPERS=inlet-profile CFLAGS=-O2 "$@"; }

test_a_second_make_does_nothing() {
    copy_tree
    remake report.pdf
    remake -q report.pdf
    pdftotext report.pdf - | grep 'Inlet profile of a micro-channel'
}

test_a_case_file_rebuilds_only_what_depends_on_it() {
    copy_tree
    touch papers/inlet-profile/cases/step-tv.ini
    remake inlet-profile >log
    grep 'fit .*/step-tv$' log
    grep 'plot .*/step-tv-chains.pdf' log
    lacks -E 'compile|parabola|step-[12]0|information|stations' log
}

test_headers_flags_seeds_and_style_rebuild_what_they_touch() {
    copy_tree
    touch models/inlet_profile.h
    remake -n command >log
    grep inlet_profile_modal.c log
    lacks wall_flux_modal.c log
    copy_tree
    touch figures/report.gp
    remake -n inlet-profile >log
    grep stations.pdf log
    lacks "'study'" log
    remake -n inlet-profile SEED=2 >log
    grep "'study'" log
    lacks "'compile'" log
    remake -n command CFLAGS=-O1 | grep wall_flux_modal.c
}

test_a_wrong_published_number_fails_verify() {
    copy_tree
    echo 'Notes,information/singular-1,0.45,,Largest singular value' >>data/published/inlet-profile.csv
    echo 'information/singular-1,reproduced,' >>papers/inlet-profile/verdicts.csv
    remake verify
    sed -i 's/singular-1,0.45/singular-1,0.47/' data/published/inlet-profile.csv
    exits 2 "information/singular-1: moved from 'reproduced' to 'differs'" remake verify
    exits 2 'singular-1: moved' remake report.pdf
}

test_a_wrong_solver_fails_verify() {
    copy_tree
    sed -i 's/exp(-modes.rates\[k\] \* x)/exp(-1.01 * modes.rates[k] * x)/' models/inlet_profile_modal.c
    exits 2 "information/solvers-agree: moved from 'reproduced' to 'differs'" remake verify
}

test_a_claim_missing_on_either_side_fails_verify() {
    copy_tree
    sed -i '/tv-helps/d' papers/inlet-profile/verdicts.csv
    exits 2 'tv-helps: is missing from papers/inlet-profile/verdicts.csv' remake verify
    copy_tree
    sed -i '/tv-helps/d' data/published/inlet-profile.csv
    exits 2 'tv-helps: is missing from data/published/inlet-profile.csv' remake verify
}

test_a_missing_package_is_named_with_its_remedy() {
    copy_tree
    echo 'report absent-package command:absent-command' >>mk/packages.txt
    exits 2 'Missing: absent-package. Run `make setup all`' remake
    remake command
}

test_setup_finishes_before_other_goals_start() {
    copy_tree
    echo '[ "$1" = missing ] || { sleep 1; echo installed; }' >mk/packages.sh
    touch models/profile.c
    remake setup command >log
    [ "$(head -n 1 log)" = installed ]
    grep profile.c log
}

test_includes_point_one_way() {
    cd "$TOP"
    lacks -rE '#include "(models|samplers|study|papers)/' common
    lacks -rE '#include "(samplers|study|papers)/' models
    lacks -rE '#include "(models|study|papers)/' samplers
    lacks -r '#include "papers/' study
    for paper in papers/*; do
        [ -z "$(grep -rh '#include "papers/' "$paper" | grep -v "\"$paper/")" ]
    done
}

test_measured_logs_make_the_verdicts_of_the_thesis_real() {
    copy_tree
    mkdir -p data/logs/thermal-properties/steel
    for run in 1 2 3; do
        build/bin/invheat simulate papers/thermal-properties/cases/steel.ini --seed $run | grep -v '^#' |
            awk -F, 'NR == 1 { print $0 ",q"; next }
                { print $0 "," ($1 < 0 ? 0 : 15000 * sin(atan2(0, -1) * ($1 + 0.25) / 45)) }' \
                >data/logs/thermal-properties/steel/$run.csv
    done
    out=build/papers/thermal-properties
    remake PAPERS=thermal-properties $out/steel.results $out/carbide.results
    grep '^steel/runs,plain,no,3$' $out/steel.results
    # The logs were made at alpha = 1.19 and k = 49.18, and no estimate from them is assumed.
    grep -E '^steel/chain-1024-alpha-mean,ranked,no,1\.[12]' $out/steel.results
    grep -E '^steel/chain-1024-k-mean,ranked,no,(4[4-9]|5[0-4])\.' $out/steel.results
    lacks ',yes,' $out/steel.results
    grep '^carbide/offline-128-alpha-mean,ranked,yes,' $out/carbide.results
    grep '^carbide/offline-128-alpha-sd,ranked,no,' $out/carbide.results
}

test_a_killed_make_leaves_nothing_that_is_taken_as_done() {
    copy_tree
    cp -r build/papers whole
    rm -r build/papers figures/inlet-profile
    for wait in 0.2 0.5 0.9; do
        setsid make -j2 PAPERS=inlet-profile CFLAGS=-O2 inlet-profile &
        sleep $wait
        kill -KILL -- -$! || :
        wait || :
    done
    remake verify inlet-profile
    diff -r -x '*.part' -x '.invheat-*' whole build/papers
}

test_the_installed_command_and_library_work_without_the_sources() {
    mkdir source && cd source && copy_tree
    remake install DESTDIR="$PWD/../stage dir" PREFIX=/opt/x
    remake install PREFIX="$PWD/../prefix"
    remake uninstall DESTDIR="$PWD/../stage dir" PREFIX=/opt/x
    cd .. && rm -rf source
    [ -z "$(find 'stage dir' -type f)" ]
    examples=prefix/share/doc/invheat/data/examples
    prefix/bin/invheat fit $examples/flash/flash.ini
    pdftotext flash-fit/plots.pdf - | grep alpha
    grep '^.SS heat-sink' prefix/share/man/man1/invheat.1
    cc -std=c11 -Wall -Wextra -Werror $examples/own-model/cooling.c \
        $(PKG_CONFIG_PATH=prefix/lib/pkgconfig pkg-config --cflags --libs invheat) -o cooling
    read -r _ _ tau _ sd _ < <(./cooling)
    near "$tau" 120 "$(awk "BEGIN { print 3 * $sd }")"
    near "$sd" 2 1
}

test_the_tarball_builds_and_knows_its_commit() {
    copy_tree
    git init -q && git add -A && git -c user.name=test -c user.email=test@example.org commit -qm tree
    make dist
    commit=$(git describe --always)
    tar -xf build/invheat-*.tar.gz && cd invheat-*/
    make -j2 PAPERS=inlet-profile CFLAGS=-O1 all
    pdftotext report.pdf - | grep "$commit"
}

test_two_ranks_give_the_draws_and_replicates_of_one_process() {
    copy_tree
    launch='mpirun --allow-run-as-root --oversubscribe --mca btl self,vader -n 2'
    fit='fit data/examples/heat-sink.ini --set sampler.method=smc --set sampler.emulator=no --set sampler.chains=2 --set sampler.draws=51 --no-plots'
    exits 3 'do not trust' build/bin/invheat $fit --out one
    cp -r build/papers alone
    remake MPI=1 command
    exits 3 'do not trust' $launch build/bin/invheat $fit --threads 1 --out two
    [ "$(grep -c 'Results are in' stdout)" = 1 ]
    diff -r one two
    rm build/papers/inlet-profile/step-10{.results,-level.csv}
    remake -j1 MPI=1 MPIRUN="$launch" build/papers/inlet-profile/step-10.results
    diff -r alone build/papers
    exits 2 'cannot open' $launch build/bin/invheat fit absent.ini
}

run_page() {
    sed -n '/^```sh$/,/^```$/{/^```/!p}' "$1" >page.sh
    CFLAGS=-O2 bash -exo pipefail page.sh
}

test_the_commands_of_the_manual_run() {
    copy_tree
    remake install PREFIX="$PWD/prefix"
    export PATH=$PWD/prefix/bin:$PATH PKG_CONFIG_PATH=$PWD/prefix/lib/pkgconfig
    for page in README.md docs/*.md; do run_page "$page"; done
    [ -s case-fit/summary.csv ] && [ -x cooling ] && [ -s papers/demo/rules.mk ]
}

test_a_faulty_index_fails_the_build() {
    copy_tree
    index=papers/inlet-profile/index.csv
    sed -i 's/1 to 10/1 to 9/' $index
    exits 2 'lacks Figure 10' remake report.pdf
    sed -i 's/1 to 9/1 to 11/' $index
    exits 2 'index.csv:2: Figure 11 has no' remake report.pdf
    sed -i 's/1 to 11,,/1 to 10,,\nTable 2,absent.c,/' $index
    exits 2 'leaves a gap' remake report.pdf
    grep 'there is no absent.c' stderr
    grep 'Table 2 has no published numbers' stderr
}
