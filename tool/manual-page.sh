#!/bin/sh
# manual-page.sh INVHEAT: the man page, from the command's own help.
set -eu
invheat=$1
verbatim() {
    echo .nf
    "$invheat" "$@" | sed 's/\\/\\e/g; s/-/\\-/g; s/^/\\\&/'
    echo .fi
}
names() { "$invheat" --help | sed -n "/^$1/,/^$2/s/^  \([a-z-]*\) .*/\1/p"; }

cat <<END
.TH INVHEAT 1 "" "$("$invheat" --version)" "User Commands"
.SH NAME
invheat \- estimate heat fluxes and thermal properties from temperature logs
.SH DESCRIPTION
$(verbatim --help)
.SH EXAMPLE
.nf
invheat new block > case.ini
invheat fit case.ini \-\-data run.csv
.fi
.SH CALLS
END
for call in $(names Usage Models); do
    echo ".SS $call"
    verbatim "$call" --help
done
echo '.SH CASE FILES'
verbatim help case
echo '.SH MODELS'
for model in $(names Models Each); do
    echo ".SS $model"
    verbatim help "$model"
done
