#!/bin/sh
# embed.sh SCRIPT.gp... CASE.ini...: C source that holds the plot scripts and the starter cases, so
# that the command needs no files beside it.
set -eu
literal() { sed 's/[\\"?]/\\&/g; s/.*/"&\\n"/' "$1"; }
while [ "${1##*.}" = gp ]; do
    echo "const char ih_$(basename "$1" .gp)_script[] ="
    literal "$1"
    echo ';'
    shift
done
echo 'const char *const ih_starters[][2] = {'
for file in "$@"; do
    echo "{\"$(basename "$file" .ini)\","
    literal "$file"
    echo '},'
done
echo '{0, 0}};'
