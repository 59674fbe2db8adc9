"""A starter's case file, and the settings by which a user would state an experiment's facts in it."""

import re
import subprocess
from pathlib import Path


def save_starter(invheat: str, starter: str, folder: Path) -> Path:
    case = folder / f"{starter}.ini"
    case.write_bytes(subprocess.run((invheat, "new", starter), check=True, capture_output=True).stdout)
    return case


def tolerances(case: Path) -> dict[str, str]:
    """The text ' +- U' of each line that has one, by SECTION.KEY."""
    found, section = {}, ""
    for line in case.read_text(encoding="utf-8").splitlines():
        if heading := re.match(r"\[(\w+)\]", line):
            section = heading[1]
        elif fact := re.match(r"(\S+) *=.*?(\+-.*\S)", line.partition(";")[0]):
            found[f"{section}.{fact[1]}"] = f" {fact[2]}"
    return found


def stated_facts(case: Path, given: dict[str, float], places: dict[str, float]) -> list[str]:
    """Each as for --set. Only the value changes, so its line keeps the starter's tolerance."""
    kept = tolerances(case)
    facts = {f"given.{name}": value for name, value in given.items()} | {f"sensors.{name}": place for name, place in places.items()}
    return [f"{key}={float(value)!r}{kept.get(key, '')}" for key, value in facts.items()]
