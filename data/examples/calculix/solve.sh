#!/bin/sh
# CalculiX as a solver for invheat: writes a deck from the inputs, runs it, and turns its listing into a log.
set -e
awk -f "$(dirname "$0")/deck.awk" "$1" >part.inp
# invheat runs several solves at once, so each keeps to one core.
OMP_NUM_THREADS=1 ccx part
awk 'BEGIN { print "time_s,T1,T2,T3" }
    NR == FNR { if ($1 == "initial") printf "0,%s,%s,%s", $3, $3, $3; next }
    /temperatures for set T1 / { printf "\n%s", $NF }
    NF == 2 { printf ",%s", $2 }
    END { print "" }' "$1" part.dat >"$2"
