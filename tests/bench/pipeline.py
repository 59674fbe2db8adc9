"""`make -j2 all` in a clean copy of the tree, in NumPy heat-sink solves."""

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from heat_sink import numpy_solve
from measure import Row, at_most, duration, whole_process

SOURCES = "Makefile report.tex mk common models samplers tool study papers report figures data tests".split()


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as tree:
        for name in SOURCES:
            if Path(name).is_dir():
                shutil.copytree(name, Path(tree, name), ignore=shutil.ignore_patterns("*.pdf"))
            else:
                shutil.copy(name, tree)
        before = numpy_solve()
        seconds, megabytes = whole_process(1, "env", "-u", "MAKEFLAGS", "-u", "BUILD", "make", "-C", tree, "-j2", "all")
    peer = (before + numpy_solve()) / 2
    row = at_most(
        "`make -j2 all` from clean",
        f"{duration(seconds)}, {megabytes:.0f} MB in its largest step",
        f"one NumPy heat-sink solve, {duration(peer)}",
        seconds / peer,
        8000,
    )
    row.met &= 2 * megabytes < 2000
    yield row
