#!/bin/sh
# The least that a solver must do: read "name = value" from $1, and write a log to $2.
awk '{ given[$1] = $3 }
END {
    tau = given["capacity"] / (given["h"] * given["area"])
    print "time_s,T"
    for (i = 0; i <= 100; i++) {
        t = given["duration"] * i / 100
        printf "%.10g,%.10g\n", t, given["ambient"] + (given["initial"] - given["ambient"]) * exp(-t / tau)
    }
}' "$1" >"$2"
