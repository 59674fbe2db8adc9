"""Reading a long log, against a shorter one."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import INVHEAT, Row, at_most, duration, whole_process


def read(rows: int) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log.csv")
        with log.open("w", encoding="utf-8") as file:
            file.write("time;T1;T2\n")
            file.writelines(f"{row},5;20,{row % 997:03};21,{row % 991:03}\n" for row in range(rows))
        return whole_process(3, "sh", "-c", 'exec "$0" read "$1" >/dev/null', INVHEAT, str(log))


def rows() -> Iterator[Row]:
    (short, short_memory), (long, long_memory) = read(10**6), read(10**7)
    yield at_most(
        "`invheat read`, 1e7 rows of three columns",
        f"{duration(long)}, {long_memory:.0f} MB",
        f"1e6 rows {duration(short)}, {short_memory:.0f} MB",
        long / short,
        12,
    )
