#!/bin/bash
# mutants.sh WORK: takes each of the default sampler's safeguards away in turn, in a copy of the tree,
# and fails unless a test notices.
set -euo pipefail
work=$1 survivors=0
rm -rf "$work" && mkdir -p "$work"
tar -c --format=posix --exclude=./.git --exclude=./build --exclude='./figures/*/*' . | tar -x -C "$work"
cd "$work"
unset MAKEFLAGS
build() { make -s -j"$(nproc)" STRICT= build/bin/unit-tests >/dev/null; }
failures() { CK_RUN_SUITE=tests/$1.c build/bin/unit-tests 2>&1 | awk -F: '$3 ~ /^[FE]$/ { print $4 }' | sort -u; }

# mutant WHAT FILE SED SUITE
mutant() {
    local caught
    cp "$2" kept && sed -i "$3" "$2"
    ! cmp -s kept "$2" || { echo "$1: nothing in $2 matches" >&2 && exit 1; }
    build
    caught=$(failures "$4" || :)
    cp kept "$2"
    [ "$caught" ] || survivors=$((survivors + 1))
    echo "$1: ${caught:-NO TEST FAILS}" | paste -sd' '
}

build
for suite in samplers/{collapsed,funnel,walk} tool/{collapsed,discretisation,search}; do
    CK_RUN_SUITE=tests/$suite.c build/bin/unit-tests >/dev/null
done

constant() { mutant "$1" samplers/tuning.h "s/\b$2 = [0-9.e]*/$2 = $3/" "${4:-samplers/collapsed}"; }
constant 'the tolerance, 20 times looser' ih_tolerance 1
constant 'the rough tolerance, 20 times looser' ih_rough_tolerance 5
constant 'the tolerance of a proposal, 20 times looser' ih_proposal_tolerance 6 tool/collapsed
constant "the discretisation's tolerance, 20 times looser" ih_tolerated_shift 5 tool/discretisation
constant 'only the highest peak counts' ih_negligible 0.01 tool/collapsed
constant 'no probes' IH_PROBED_INPUTS 0
constant 'probes at the draws, not beyond them' ih_probe_push 0
constant 'no tempered pilot' ih_pilot_share 1
constant 'no dispersed searches' IH_DISPERSED_INPUTS 0
constant 'design points at any depth' ih_design_depth 1e300
constant 'a peak moves with any gain' ih_least_peak_gain 0 tool/search
mutant 'a fixed depth for further starts' samplers/tuning.h 's/M_LN2 \* squares/0 * squares/' tool/search
mutant 'no bound on the rounding' samplers/surrogate/conditional.c 's/rounding = 4 /rounding = 0 /' tool/search
constant 'a broad mode takes its ground from a narrow one' ih_owned_sds -1
mutant 'a peak counts as reached across a dip' samplers/collapsed/collapsed.c 's/ih_peak_distance(&moved, structure, draw) </0 </' samplers/collapsed
constant 'no ridge is followed' ih_ridge_missed_share 1e300 tool/collapsed
mutant 'no final check' samplers/collapsed/mode.c 's/return self->error <= tolerance_of(self);/return true;/' samplers/collapsed
mutant 'no check at all' samplers/surrogate/check.c 's/return sqrt(8 \*/return 0 * sqrt(8 */' samplers/collapsed
mutant 'no delayed acceptance' samplers/collapsed/delayed.c 's/^        self->method->full_model$/        false/' samplers/collapsed
mutant "no Jacobian of the transport map" samplers/methods/walk.c 's/ + self->log_volume;/;/' samplers/walk
mutant 'no Jacobian of a funnel' samplers/collapsed/funnel.c 's/return ih_long_product_log/return 0 * ih_long_product_log/' samplers/funnel
mutant "a lag's rows stay those of the case" tool/fit/sampling.c 's/!fit->problem->fine_rows ||/true ||/' tool/discretisation
mutant 'modes weighed alike' samplers/collapsed/collapsed.c 's/evidences\[k\] = ih_delayed/evidences[k] = 0 * ih_delayed/' tool/collapsed
exit $((survivors > 0))
