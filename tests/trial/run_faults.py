"""Fits seeded random experiments, each with a fault that the fit is not told of, and prints tables of how the error bars did.

FOLDER/offset-N/logs keeps the logs and their truths. FOLDER/offset-N/LABEL gets trial.md, runs.csv and a folder for each run,
whose fit.log starts with its command.
"""

import argparse
import csv
import shutil
import sys
from dataclasses import asdict, dataclass, fields
from multiprocessing import Pool
from pathlib import Path

import closed_forms
from experiments import STARTERS
from fault_tables import CPU_LIMIT, tables
from faults import FAULTS, Fault
from faulty_log import Facts, provide
from fit import execute
from held_out import HELD_OUT
from score import Outcome, score
from starter import save_starter, stated_facts


@dataclass
class Task:
    invheat: str
    case: Path  # in the folder of the results
    logs: Path
    starter: str
    kind: type[Fault]
    run: int
    offset: int

    @property
    def log(self) -> Path:
        return self.logs / f"{self.starter}-{self.kind.name}-{self.run}.csv"


def prepare(task: Task) -> Facts:
    return provide(task.log, task.starter, task.kind, task.run, task.offset)


def perform(task: Task) -> Outcome:
    facts, results = prepare(task), task.case.parent / task.log.stem / "fit"
    results.parent.mkdir(exist_ok=True)
    flags = [f"--set={setting}" for setting in stated_facts(task.case, facts.given, facts.places)]
    status, seconds = execute([task.invheat, "fit", str(task.case), *flags, "--data", str(task.log)], results, 1, CPU_LIMIT)
    outcome = Outcome(task.starter, task.kind.name, task.run, facts.size, facts.rows, facts.noise, seconds, status)
    if outcome.answered:
        score(outcome, results, results.with_suffix(".log").read_text(encoding="utf-8"), facts)
    else:
        print(f"no answer, status {status}: {results}.log", file=sys.stderr)
    shutil.rmtree(results, ignore_errors=True)
    return outcome


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("invheat")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--runs", type=int, default=5, help="for each starter and fault; twice as many of 'none' and 'functions'")
    parser.add_argument("--offset", type=int, default=0, help="of the generator's seeds: another gives fresh experiments")
    parser.add_argument("--starters", nargs="*", default=[], help=f"of: {' '.join(STARTERS)}")
    parser.add_argument("--faults", nargs="*", default=[], help=f"of: {' '.join(kind.name for kind in FAULTS)}")
    parser.add_argument("--held-out", action="store_true", help="run the held-out kinds of fault instead")
    parser.add_argument("--processes", type=int, help="else one for each core")
    parser.add_argument("--label", help="the folder of the results; else 'fits' or 'held-out'")
    parser.add_argument("--logs-only", action="store_true", help="make the logs, and fit nothing")
    return parser.parse_args()


def tasks_of(options: argparse.Namespace, logs: Path, folder: Path) -> list[Task]:
    kinds = HELD_OUT if options.held_out else FAULTS
    if unknown := (set(options.starters) - set(STARTERS)) | (set(options.faults) - {kind.name for kind in kinds}):
        sys.exit(f"no trial of {', '.join(sorted(unknown))}; see --help")
    cases = {starter: save_starter(options.invheat, starter, folder) for starter in options.starters or STARTERS}
    return [
        Task(options.invheat, cases[starter], logs, starter, kind, run, options.offset)
        for kind in kinds
        if not options.faults or kind.name in options.faults
        for starter in kind.starters
        if starter in cases
        for run in range(1, kind.repeats * options.runs + 1)
    ]


def main(options: argparse.Namespace) -> None:
    logs = options.folder / f"offset-{options.offset}" / "logs"
    folder = logs.with_name(options.label or ("held-out" if options.held_out else "fits"))
    for needed in (logs, folder):
        needed.mkdir(parents=True, exist_ok=True)
    tasks = tasks_of(options, logs, folder)
    if not tasks:
        sys.exit("none of those faults applies to those starters")
    closed_forms.check()
    with Pool(options.processes) as pool:
        pool.map(prepare, tasks, 1)
        if options.logs_only:
            return
        outcomes = []
        with (folder / "runs.csv").open("w", buffering=1, encoding="utf-8") as file:
            writer = csv.DictWriter(file, [column.name for column in fields(Outcome)], lineterminator="\n")
            writer.writeheader()
            for outcome in pool.imap(perform, tasks):
                writer.writerow(asdict(outcome))
                outcomes.append(outcome)
    text = tables(outcomes, options.held_out)
    (folder / "trial.md").write_text(text, encoding="utf-8")
    print(text, end="")


if __name__ == "__main__":
    main(parse_arguments())
