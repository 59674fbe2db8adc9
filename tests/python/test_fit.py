"""The module against the command, and a Python model against posteriors that are known."""

import csv
import os
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

import numpy as np
import pandas as pd

import invheat
from invheat import Unknown

EXAMPLES = Path(os.environ["TOP"], "data/examples")
BLOCK = EXAMPLES / "block.ini"
WHITE = {"noise.model": "white"}
TIMES = np.linspace(0, 300, 121)


def command(*arguments):
    return subprocess.run([os.environ["INVHEAT"], *map(str, arguments)], check=True, capture_output=True, text=True).stdout


def cooling(tau, rise):
    return 20 + rise * np.exp(-TIMES / tau)


def noisy(values, sd=0.1):
    return values + np.random.default_rng(1).normal(0, sd, np.shape(values))


COOLING = {"tau": Unknown(50, "loguniform 1 1e4"), "rise": Unknown(30, "uniform 0 200")}


class Cases(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.log = self.folder / "run.csv"
        self.log.write_text(command("simulate", BLOCK))
        self.frame = pd.read_csv(self.log, comment="#", float_precision="round_trip")

    def test_a_file_gives_the_numbers_of_the_command(self):
        settings = {"unknowns.flux_scale": "normal 1 0.02", "sampler.chains": 3, "data.window": (0, 50)}
        fit = invheat.fit(BLOCK, self.log, settings, seed=4, out=self.folder / "ours")
        command("fit", BLOCK, "--data", self.log, "--set", "unknowns.flux_scale=normal 1 0.02", "--set", "sampler.chains=3",
                "--set", "data.window=0 50", "--seed", 4, "--no-plots", "--out", self.folder / "theirs")
        self.assertEqual(*((self.folder / name / "summary.csv").read_text() for name in ("ours", "theirs")))
        second = pd.read_csv(self.folder / "theirs/draws-2.csv", comment="#")
        self.assertEqual(fit.draws["k"].shape, (3, 1000))
        np.testing.assert_allclose(fit.draws["k"][1], second["k"], rtol=1e-10)
        self.assertAlmostEqual(fit.estimates["k"].mean, fit.draws["k"].mean())
        with open(self.folder / "theirs/budget.csv", encoding="utf-8") as file:
            row = next(row for row in csv.DictReader(file) if (row["variable"], row["input"]) == ("k", "flux_scale"))
        self.assertAlmostEqual(fit.budget["k"]["flux_scale"].percent, float(row["percent"]))
        self.assertIn("read 131 rows", fit.notes[0])

    def test_tables_in_memory_give_the_draws_of_the_file(self):
        wanted = invheat.fit(BLOCK, self.log, WHITE).draws["k"]
        frame = self.frame
        stamped = frame.set_index(pd.Timestamp("2025-03-17") + pd.to_timedelta(frame["time_s"], unit="s"))[["T1", "T2"]]
        elapsed = frame.set_index(pd.to_timedelta(frame.pop("time_s").rename("elapsed"), unit="s"))
        frame = pd.read_csv(self.log, comment="#", float_precision="round_trip")
        for table, settings in ((frame, {}), (frame.set_index("time_s"), {}), (frame.to_records(index=False), {}), (elapsed, {}),
                                ({name: list(frame[name]) for name in frame}, {}), (stamped, {"data.time_zero": "2025-03-17"}),
                                (frame.to_numpy(), {"data.names": "t T1 T2"})):
            np.testing.assert_array_equal(invheat.fit(BLOCK, table, {**WHITE, **settings}).draws["k"], wanted)

    def test_a_list_is_repeated_runs_and_nan_is_missing(self):
        gapped = self.frame.copy()
        gapped.loc[7, "T1"] = np.nan
        fit = invheat.fit(BLOCK, [self.log, gapped], {**WHITE, "unknowns.initial.runs": "separate"})
        self.assertIn("initial_run2", fit.estimates)
        self.assertTrue(any("left out 1 missing" in note for note in fit.notes))

    def test_statuses_are_exceptions(self):
        with self.assertRaisesRegex(invheat.InputError, "absent.csv: cannot open"):
            invheat.fit(BLOCK, "absent.csv")
        with self.assertRaisesRegex(ValueError, "unknown key 'kk'"):
            invheat.fit(BLOCK, self.log, "model.kk=1")
        with self.assertRaisesRegex(invheat.UntrustedError, "does not describe") as caught:
            invheat.fit(BLOCK, self.log, ["inversion.h=300"])
        self.assertIn("k", caught.exception.fit.estimates)

    def test_a_solver_can_be_named(self):
        fit = invheat.fit(EXAMPLES / "external.ini", solver=EXAMPLES / "own-solver/lump.sh", solves=self.folder / "solves")
        self.assertLess(abs(fit.estimates["h"].mean - 12), 3 * fit.estimates["h"].sd)


class Functions(unittest.TestCase):
    def test_a_straight_line_has_the_posterior_of_least_squares(self):
        design = np.column_stack([np.ones_like(TIMES), TIMES])
        data = noisy(design @ [3, 0.02])
        fit = invheat.fit(lambda line: design @ line, data, {"noise.sigma": 0.1, **WHITE},
                          unknowns={"line": Unknown(0, "normal 0 1000", count=2)})
        sds = 0.1 * np.sqrt(np.diag(np.linalg.inv(design.T @ design)))
        for name, mean, sd in zip(("line.1", "line.2"), np.linalg.lstsq(design, data, rcond=None)[0], sds):
            self.assertLess(abs(fit.estimates[name].mean - mean), 4 * fit.estimates[name].mcse_mean)
            self.assertAlmostEqual(fit.estimates[name].sd / sd, 1, delta=0.07)

    def test_a_jacobian_spares_calls_and_changes_no_estimate(self):
        calls = []

        def counted(tau, rise):
            calls[-1] += 1
            return cooling(tau, rise)

        def slopes(tau, rise):
            decay = np.exp(-TIMES / tau)
            return {"tau": rise * decay * TIMES / tau**2, "rise": decay}

        found = []
        for jacobian in (None, slopes):
            calls.append(0)
            found.append(invheat.fit(counted, noisy(cooling(120, 60)), {"noise.sigma": 0.1}, unknowns=COOLING,
                                     jacobian=jacobian).estimates["tau"])
        self.assertLess(calls[1], calls[0])
        self.assertLess(abs(found[0].mean - found[1].mean), 0.15 * found[0].sd)
        self.assertAlmostEqual(found[0].sd / found[1].sd, 1, delta=0.1)

    def test_with_times_and_names_a_fault_is_found_and_named(self):
        def three(tau, rise):
            return np.column_stack([cooling(tau * factor, rise) for factor in (1, 2, 3)])

        data = noisy(three(40, 60), 0.02) + [0, 0.8, 0]
        fit = invheat.fit(three, dict(zip(("near", "middle", "far"), data.T)), {"noise.sigma": 0.02}, unknowns=COOLING, times=TIMES)
        self.assertTrue(any("middle disagrees" in note for note in fit.notes), fit.notes)
        self.assertLess(abs(fit.estimates["tau"].mean - 40), 3 * fit.estimates["tau"].sd)
        self.assertIn("discrepancy", fit.budget["tau"])

    def test_the_functions_exception_comes_through_and_none_is_no_answer(self):
        data, calls = noisy(cooling(120, 60)), []

        def failing(tau, rise):
            calls.append(tau)
            return cooling(tau, rise) if len(calls) < 30 else 1 / 0

        with self.assertRaises(ZeroDivisionError):
            invheat.fit(failing, data, {"noise.sigma": 0.1}, unknowns=COOLING)
        self.assertEqual(len(calls), 30)
        with self.assertRaisesRegex(invheat.InputError, r"must be shaped \(121, 1\), not \(3,\)"):
            invheat.fit(lambda tau, rise: [1, 2, 3], data, {"noise.sigma": 0.1}, unknowns=COOLING)
        fit = invheat.fit(lambda tau, rise: cooling(tau, rise) if tau < 500 else None, data, {"noise.sigma": 0.1}, unknowns=COOLING)
        self.assertLess(abs(fit.estimates["tau"].mean - 120), 3 * fit.estimates["tau"].sd)


class Interruption(unittest.TestCase):
    def interrupt(self, call):
        """The fit would take minutes. The process must then still be able to fit, and end cleanly."""
        script = (f"import invheat, time\ntry:\n    print(flush=True)\n    {call}\nexcept KeyboardInterrupt:\n"
                  f"    print(round(invheat.fit({str(BLOCK)!r}).estimates['k'].mean))")
        with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler)) as process:
            process.stdout.readline()
            time.sleep(0.5)
            process.send_signal(signal.SIGINT)
            self.assertEqual((process.communicate(timeout=30)[0], process.returncode), ("49\n", 0))

    def test_ctrl_c_ends_a_fit_of_a_case(self):
        self.interrupt(f"invheat.fit({str(BLOCK)!r}, set=['sampler.method=adaptive', 'sampler.emulator=no', 'sampler.thin=3000'])")

    def test_ctrl_c_ends_a_fit_of_a_function(self):
        self.interrupt("invheat.fit(lambda a: time.sleep(1) or [a, a * a], [1, 1], 'noise.sigma=1', "
                       "unknowns={'a': invheat.Unknown(1, 'normal 0 1')})")
