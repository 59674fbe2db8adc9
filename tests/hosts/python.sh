# The Python module, run by `make check-python`.
python=${PYTHON:-/usr/bin/python3}
export PYTHONDONTWRITEBYTECODE=1

by_make() {
    make -C "$TOP" install BUILD="$(realpath --relative-to="$TOP" "$(dirname "$INVHEAT")/..")" PREFIX="$PWD/prefix" >/dev/null
    export PYTHONUSERBASE=$PWD/prefix
}

test_the_module_that_make_installs() {
    by_make
    "$python" -m unittest discover -s "$TOP/tests/python" 2>&1 | tee /dev/stderr | grep "^Ran [1-9][0-9] tests"
}

test_the_module_that_pip_installs() {
    "$python" -m pip install --no-build-isolation --no-deps --no-index --target site "$TOP"
    [ "invheat $(PYTHONPATH=site "$python" -c 'import invheat; print(invheat.__version__)')" = "$(invheat --version)" ]
    ls site/invheat/{py.typed,libinvheat.so.0}
}

test_the_manuals_python_runs() {
    by_make
    invheat new block >case.ini
    invheat simulate case.ini >run.csv
    sed -n '/^```python$/,/^```$/{/^```/!p}' "$TOP/docs/python.md" >manual.py
    "$python" manual.py | grep 'tau = 12[0-9]\|tau = 11[0-9]'
}
