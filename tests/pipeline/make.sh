# The build, its installation and its tarball.
. "$TOP/tests/pipeline/tree.bash"

test_a_second_make_does_nothing() {
    copy_tree
    remake report.pdf
    remake -q report.pdf
    text_of report.pdf >text
    grep 'Sensors at 0.01 win under 1 of the 2 readings of the text, but under (b) they determine ' text
    grep -F 'It costs $5 & 100% of \input{x}.' text
    text_of supplement.pdf | grep 'Nearer sensors tell more'
}

test_a_case_file_rebuilds_only_what_depends_on_it() {
    copy_tree
    touch papers/tiny/cases/near.ini
    remake tiny >log
    grep 'fit .*/near$' log
    grep 'study .*/swapped/near$' log
    grep 'plot .*/near.pdf' log
    lacks -E 'compile|far' log
}

test_headers_flags_seeds_and_style_rebuild_what_they_touch() {
    copy_tree
    touch models/inlet_profile/inlet_profile.h
    remake -n command >log
    grep inlet_profile/modal.c log
    lacks wall_flux/modal.c log
    copy_tree
    touch figures/report.gp
    remake -n tiny >log
    grep far.pdf log
    lacks "'study'" log
    remake -n tiny SEED=2 >log
    grep "'study'" log
    lacks "'compile'" log
    remake -n command CFLAGS=-O1 | grep wall_flux/modal.c
}

test_a_missing_package_is_named_with_its_remedy() {
    copy_tree
    echo 'report absent-package command:absent-command' >>mk/packages.txt
    exits 2 'Missing: absent-package. Run `make setup all`' remake
    remake command
}

test_a_model_in_the_first_release_s_place_is_told_where_to_go() {
    copy_tree
    mkdir study/models && touch study/models/lump.c
    exits 2 'Move study/models/lump.c to models/lump/keys.c' remake command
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
    lacks -rE '#include "(models|samplers|tool|study|papers)/' common
    lacks -rE '#include "(samplers|tool|study|papers)/|common/(random|output|csv)\.h' models
    lacks -rE '#include "(models|tool|study|papers)/' samplers
    lacks -rE '#include "(study|papers)/' tool
    lacks -r '#include "papers/' study
    [ -z "$(find report -name '*.[ch]')" ]
    for paper in papers/*; do
        [ -z "$(grep -rh '#include "papers/' "$paper" | grep -v "\"$paper/")" ]
    done
}

test_a_killed_make_leaves_nothing_that_is_taken_as_done() {
    copy_tree
    cp -r build/papers whole
    rm -r build/papers figures/tiny
    for wait in 0.3 0.5 0.7; do
        setsid make -j2 PAPERS=tiny CFLAGS=-O2 tiny &
        sleep $wait
        kill -KILL -- -$! || :
        wait || :
    done
    remake verify tiny
    diff -r -x '*.part' -x '.invheat-*' whole build/papers
    # As when it is killed between a fit's results and its table.
    rm build/papers/tiny/near.log
    remake tiny
    cmp {whole,build/papers}/tiny/near.log
}

test_the_installed_command_and_library_work_without_the_sources() {
    mkdir source && cd source && copy_tree
    remake install DESTDIR="$PWD/../stage dir" PREFIX=/opt/x
    remake install PREFIX="$PWD/../prefix"
    remake uninstall DESTDIR="$PWD/../stage dir" PREFIX=/opt/x
    cd .. && rm -rf source
    [ -z "$(find 'stage dir' ! -type d)" ]
    examples=prefix/share/doc/invheat/data/examples
    prefix/bin/invheat fit $examples/flash/flash.ini
    pdftotext flash-fit/plots.pdf - | grep alpha
    (. "$TOP/tests/pipeline/docs.sh"; TOP=$PWD/prefix/share/doc/invheat; test_the_manual_has_no_broken_link)
    grep '^.SS heat-sink' prefix/share/man/man1/invheat.1
    cc -std=c11 -Wall -Wextra -Werror $examples/own-model/cooling.c \
        $(PKG_CONFIG_PATH=prefix/lib/pkgconfig pkg-config --cflags --libs invheat) -o cooling
    read -r _ _ tau _ sd _ < <(./cooling)
    near "$tau" 120 "$(awk "BEGIN { print 3 * $sd }")"
    near "$sd" 2 1
}

test_install_expands_a_tilde_and_follows_the_folders_of_gnu() {
    copy_tree
    mkdir "it's home"
    HOME="$PWD/it's home" remake install 'PREFIX=~/.local'
    [ -x "it's home/.local/bin/invheat" ]
    [ ! -e '~' ]
    HOME="$PWD/it's home" remake uninstall 'prefix=~/.local'
    [ -z "$(find "it's home" ! -type d -o -name invheat)" ]
    exits 2 'cannot tell which folder ~no-such-user is' remake install PREFIX='~no-such-user/x'
    folders=(DESTDIR="$PWD/stage" prefix=/p exec_prefix=/e libdir=/l/64 includedir=/p/i mandir=/m docdir=/d)
    remake install "${folders[@]}"
    ls stage/{e/bin/invheat,l/64/libinvheat.{a,so},p/i/invheat.h,m/man1/invheat.1,d/docs/library.md}
    cc data/examples/own-model/cooling.c $(PKG_CONFIG_PATH=stage/l/64/pkgconfig pkg-config --cflags --libs invheat)
    remake uninstall "${folders[@]}"
    [ -z "$(find stage ! -type d)" ]
    ./a.out
}

test_the_shared_library_exports_the_header_and_no_more() {
    copy_tree
    remake install PREFIX="$PWD/first"
    mv first moved
    readelf -d moved/lib/libinvheat.so | grep 'soname: .libinvheat.so.0'
    diff <(nm -D --defined-only moved/lib/libinvheat.so | awk '{ print $3 }' | sort) \
        <(sed -n '/^typedef/!s/.*\(invheat_[a-z_]*\)(.*/\1/p' moved/include/invheat.h | sort)
    example=data/examples/own-model/cooling.c
    cc $example -Imoved/include -Lmoved/lib -Wl,-rpath,"$PWD/moved/lib" -linvheat -lm -o shared
    cc $example $(PKG_CONFIG_PATH=moved/lib/pkgconfig pkg-config --cflags --libs invheat) -o static
    ./shared >wanted
    rm -r moved
    ./static | diff - wanted
}

# host NAME: builds tests/hosts/NAME.c as a user would.
host() {
    copy_tree
    remake install PREFIX="$PWD/prefix"
    cc -o "$1" "tests/hosts/$1.c" $(PKG_CONFIG_PATH=prefix/lib/pkgconfig pkg-config --cflags --libs invheat)
    PATH=$PWD/prefix/bin:$PATH
}

test_the_library_neither_heeds_nor_changes_its_hosts_settings() {
    host particular
    mkdir locales plain comma
    localedef -i de_DE -f ISO-8859-1 locales/de_DE
    flash=$PWD/data/examples/flash/flash.ini
    (cd plain && LC_ALL=C ../particular "$flash")
    (cd comma && OPENBLAS_NUM_THREADS=2 LOCPATH=../locales LC_ALL=de_DE ../particular "$flash") >said
    grep -x "$(($(nproc) > 1 ? 2 : 1)) BLAS threads, 0,5" said
    diff -r plain comma
    command invheat fit "$flash" --no-plots --out command
    diff -r command comma/case
}

test_a_program_fits_a_case_as_the_command_does() {
    host batch
    command invheat new block >case.ini
    for seed in 1 2; do command invheat simulate case.ini --seed $seed >$seed.csv; done
    sed -i '20s/,[^,]*/,/' 2.csv
    command invheat fit case.ini --no-plots --data 1.csv --data 2.csv --set unknowns.initial.runs=separate --out both
    command invheat fit case.ini --no-plots --data 2.csv --set sampler.seed=7 --out second 2>warned
    ./batch case.ini 1.csv 2.csv unknowns.initial.runs=separate run \
        unknowns.initial.runs= sampler.seed=7 - 2.csv our-both run our-second >variables 2>notes
    diff -r both our-both
    diff -r second our-second
    cut -d, -f1 {both,second}/summary.csv | grep -vxE 'variable|lp__' | diff - variables
    grep -xF "$(grep 'left out 1 missing' warned)" notes
    mkdir mine && cp 1.csv mine/predicted.csv
    exits 2 mine/predicted.csv ./batch case.ini mine/predicted.csv run mine
    cmp 1.csv mine/predicted.csv
}

test_the_tarball_builds_and_knows_its_commit() {
    copy_tree
    git init -q && git add -A && git -c user.name=test -c user.email=test@example.org commit -qm tree
    make dist
    commit=$(git describe --always)
    tar -xf build/invheat-*.tar.gz && cd invheat-*/
    make -j2 PAPERS=tiny CFLAGS=-O0 all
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
    cp data/examples/external.ini lump.ini
    printf '#!/bin/sh\necho $PPID >>%s/parents\nexec %s "$@"\n' "$PWD" "$PWD/data/examples/own-solver/lump.sh" >lump.sh && chmod +x lump.sh
    build/bin/invheat fit lump.ini --solver ./lump.sh --solves solves-one --no-plots --out lump-one
    alone=$(wc -l <parents) && rm parents
    $launch build/bin/invheat fit lump.ini --solver ./lump.sh --solves solves-two --threads 1 --no-plots --out lump-two
    cmp lump-{one,two}/summary.csv
    [ "$(wc -l <parents) $(sort -u parents | wc -l)" = "$alone 2" ]
    rm build/papers/tiny/far{.results,-exact.csv} build/papers/tiny/readings/wrong-model/far.results
    remake -j1 MPI=1 MPIRUN="$launch" build/papers/tiny/{,readings/wrong-model/}far.results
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
