# The Python of the manual, run by `make check-python`.
test_the_manuals_python_gives_the_estimates_of_the_command() {
    mkdir -p .local/lib
    ln -s "$(dirname "$INVHEAT")/../libinvheat.so.0" .local/lib/
    invheat new block >case.ini
    invheat simulate case.ini --seed 1 >monday.csv
    invheat simulate case.ini --seed 2 >tuesday.csv
    sed -n '/^```python$/,/^```$/{/^```/!p}' "$TOP/docs/library.md" >batch.py
    HOME=$PWD python3 batch.py >found
    for log in monday tuesday; do
        invheat fit case.ini --data $log.csv --set sampler.draws=2000 --no-plots --out $log >/dev/null
        awk -F, -v name=$log.csv 'NR > 2 { printf "%s %s %.6g +- %.2g\n", name, $1, $2, $3 }' $log/summary.csv
    done | diff - found
    [ "$(wc -l <found)" -ge 4 ]
    rm tuesday.csv
    HOME=$PWD exits 1 'tuesday.csv: cannot open' python3 batch.py
}
