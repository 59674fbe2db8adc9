"""run.py TABLE BENCHMARK...: runs the named benchmarks, and prints and writes their table."""

import importlib
import os
import platform
import re
import sys
from pathlib import Path

import numpy as np


def machine() -> str:
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return (
        f"{name[1] if name else platform.machine()}, {os.cpu_count()} cores; "
        f"Python {platform.python_version()}, NumPy {np.__version__}."
    )


def settle_allocator() -> None:
    """Until glibc has freed one large block, it maps NumPy's temporaries afresh, which can double a peer's time."""
    np.empty(30_000_000, dtype=np.uint8)


def main(table: str, *benchmarks: str) -> None:
    settle_allocator()
    lines = [machine(), "", "| what | ours | peer | ratio | target |", "|---|---|---|--:|---|"]
    print(*lines, sep="\n", flush=True)
    for name in benchmarks:
        for row in importlib.import_module(name).rows():
            lines.append(str(row))
            print(row, flush=True)
    Path(table).write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
