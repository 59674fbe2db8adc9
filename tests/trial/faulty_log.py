"""The log of one seeded experiment with a fault, and what is true of it. Both are kept, and made again only if their code changes."""

import inspect
import json
import zlib
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from experiments import STARTERS
from faults import Fault
from logger import Logger, quantised
from variant import Variant

GENERATOR = ("conduction", "experiment", "experiments", "faults", "faulty_log", "flash", "logger", "talbot", "transformed", "variant")


@dataclass
class Facts:
    generator: int  # a checksum of the code that made the log
    given: dict[str, float]
    places: dict[str, float]
    variable: str
    truth: float
    curve: list[list[float]]  # a function's arguments and true values, or nothing
    rows: int
    noise: float  # its sd, as a share of the signal
    size: float  # of the fault, as its class says


def checksum(kind: type[Fault]) -> int:
    sources = [*(Path(__file__).with_name(f"{module}.py") for module in GENERATOR), Path(inspect.getfile(kind))]
    return zlib.crc32(b"".join(source.read_bytes() for source in sources))


def generate(log: Path, starter: str, kind: type[Fault], run: int, offset: int) -> Facts:
    seed = np.random.SeedSequence([zlib.crc32(starter.encode()), zlib.crc32(kind.name.encode()), run, offset])
    logger, fault_draws = (Logger(np.random.default_rng(stream)) for stream in seed.spawn(2))
    fault, variant = kind(fault_draws), Variant(continuous=True)
    fault.physics(variant)
    experiment = STARTERS[starter](logger, variant)
    changes = experiment.signal() - experiment.signal()[0]
    sd, resolution = logger.noise(changes)
    fault.sensing(experiment)
    noise = fault.noise(logger.random.normal(0, sd, changes.shape))
    columns = fault.logging(np.column_stack((experiment.signal() + noise, *experiment.drives.values())))
    sensors, drives = np.hsplit(columns, [len(experiment.sensors)])
    header = ",".join(("time_s", *experiment.sensors, *experiment.drives))
    np.savetxt(log, np.column_stack((experiment.times, quantised(sensors, resolution), drives)), "%.12g", ",", header=header, comments="")
    given = {name: float(value) for name, value in experiment.given.items()}
    curve = [column.tolist() for column in experiment.curve or ()]
    share = float(sd / np.ptp(changes))
    return Facts(checksum(kind), given, experiment.places, experiment.variable, experiment.truth, curve, len(columns), share, fault.size)


def provide(log: Path, starter: str, kind: type[Fault], run: int, offset: int) -> Facts:
    """The facts are written last, and in one step, so that an interrupted log is made again."""
    record, draft = log.with_suffix(".json"), log.with_suffix(".draft")
    if record.exists() and (kept := json.loads(record.read_text(encoding="utf-8")))["generator"] == checksum(kind):
        return Facts(**kept)
    facts = generate(log, starter, kind, run, offset)
    draft.write_text(json.dumps(asdict(facts)), encoding="utf-8")
    draft.replace(record)
    return facts
