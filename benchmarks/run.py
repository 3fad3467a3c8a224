"""Times whole runs of the command, and prints the tables of docs/benchmarks.md.

Each comparison runs both strategies in turn, and fails if their optima differ by more than the gap.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[1]
NO_EVIDENCE = ("checks.ac=false", "checks.time_order=false", "checks.payback=false")
PATIENCE = 900  # Seconds, for an extensive form.


@dataclass(frozen=True)
class Process:
    seconds: float
    megabytes: float
    output: bytes


def plain_run(*sets: str) -> list[str]:
    """The flags of a run without evidence, with these further overrides."""
    return [part for one in (*NO_EVIDENCE, *sets) for part in ("--set", one)]


def run_measured(arguments: list[str]) -> Process:
    start = time.perf_counter()
    process = subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    assert process.stdout is not None
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 4):
        sys.exit(f"exit status {process.returncode}: {' '.join(arguments)}")
    return Process(seconds, usage.ru_maxrss / 1024, output)


@dataclass(frozen=True)
class Measurement:
    seconds: float
    megabytes: float
    objective: float
    lower_bound: float
    gap: float


@dataclass(frozen=True)
class Bench:
    command: Path
    cases: Path
    repeats: int

    def once(self, case: str, sets: tuple[str, ...], verb: str = "plan") -> Measurement:
        arguments = [str(self.command), verb, str(self.cases / f"{case}.toml"), "--json"]
        for assignment in ("solver.threads=2", *NO_EVIDENCE, *sets):
            arguments += ["--set", assignment]
        run = run_measured(arguments)
        result = json.loads(run.output)
        result = result["points"][-1] if verb == "frontier" else result
        figures = (result[key] for key in ("objective", "lower_bound", "gap"))
        return Measurement(run.seconds, run.megabytes, *figures)

    def median(self, case: str, *sets: str, verb: str = "plan") -> Measurement:
        runs = [self.once(case, sets, verb) for _ in range(self.repeats)]
        middle = statistics.median_low(run.seconds for run in runs)
        return next(run for run in runs if run.seconds == middle)


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def header(*titles: str) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))


def cost_of(run: Measurement) -> str:
    return f"{run.seconds:.2f} s, {run.megabytes:.0f} MB"


def compare(bench: Bench, title: str, case: str, *sets: str) -> None:
    against_extensive(
        bench, bench.median(case, *sets, "solver.strategy=decomposed"), title, case, *sets
    )


def against_extensive(bench: Bench, ours: Measurement, title: str, case: str, *sets: str) -> None:
    whole = bench.once(case, (*sets, "solver.strategy=extensive", f"solver.time_limit={PATIENCE}"))
    if whole.seconds >= PATIENCE:
        row(
            title,
            f"unfinished after {PATIENCE} s",
            cost_of(ours),
            f"over {PATIENCE / ours.seconds:.0f}",
        )
        return
    if max(ours.lower_bound, whole.lower_bound) > min(ours.objective, whole.objective) * (1 + 1e-6):
        sys.exit(f"the strategies disagree on {title}: {ours} against {whole}")
    row(title, cost_of(whole), cost_of(ours), f"{whole.seconds / ours.seconds:.0f}")


def strategies(bench: Bench) -> None:
    header("Case", "Extensive form", "Decomposed", "Times faster")
    compare(bench, "`island`, 365 days", "island")
    compare(bench, "`feeder33`, 29 days", "feeder33", "days.train=1..730/26", "days.test=")
    compare(
        bench,
        "`siting33`, stochastic, 5 days, 1% gap",
        "siting33",
        "method.name=stochastic",
        "days.test=",
    )


def scaling(bench: Bench) -> None:
    header("`feeder33`", "Time, memory", "Time over that of 73 days")
    few = bench.median("feeder33", "days.train=1..730/10", "days.test=")
    for title, run in (
        ("73 days", few),
        ("730 days", bench.median("feeder33", "days.test=")),
        ("730 days, and 365 test days", bench.median("feeder33")),
        (
            "the same with its evidence",
            bench.median("feeder33", *(key.replace("false", "true") for key in NO_EVIDENCE)),
        ),
    ):
        row(title, cost_of(run), f"{run.seconds / few.seconds:.1f}")


def wasserstein(bench: Bench) -> None:
    header("Wasserstein, confidence 0.05", "Time, memory", "Proved gap")
    ball = ("method.name=wasserstein", "method.confidence=0.05")
    per_unit = ("series.load.normalize=peak", "load.island.power=1707")
    for title, run in (
        ("`siting33`, 5 days", bench.median("siting33")),
        ("`siting33`, 10 days", bench.median("siting33", "days.train=30..365/35")),
        ("`island`, 365 days", bench.median("island", *ball)),
        ("the same, with the load series per unit", bench.median("island", *ball, *per_unit)),
    ):
        row(title, cost_of(run), f"{100 * run.gap:.2g}%")


def moment(bench: Bench) -> None:
    one_percent = "solver.gap=0.01"
    header("`cigre18`, budget 4, 1% gap", "Plain counterpart", "Decomposed", "Times faster")
    compare(bench, "12-hour steps", "cigre18", one_percent, "time.step_minutes=720")
    header("`cigre18`, budget 4, hourly", "Time, memory", "Cost", "Proved gap")
    ten_days = ("days.train=1..365", "days.representative=10")
    for title, sets in (
        ("2 days, `memory = 0`", ("method.memory=0",)),
        ("2 days, full memory, 30 s limit", ("solver.time_limit=30",)),
        ("10 representative days, full memory, 120 s limit", (*ten_days, "solver.time_limit=120")),
    ):
        run = bench.once("cigre18", (one_percent, *sets))
        row(title, cost_of(run), f"{run.objective:,.0f}", f"{100 * run.gap:.2g}%")


def wind(bench: Bench) -> None:
    # On the days left out, the load at bus 116 is more than its one line carries.
    servable = ",".join(str(d) for d in range(2, 153) if d not in (79, 86, 96, 118, 142, 148, 149))
    plans = {case: bench.median(case) for case in ("wind30", "wind118")}
    untested = ("days.test=", "days.stress_test=")
    header("Run", "Time, memory")
    for title, run in (
        ("`wind30`, without its test days", bench.median("wind30", *untested)),
        ("`wind30`, a frontier of 20 points", bench.median("wind30", verb="frontier")),
        ("`wind30`, endogenous", bench.median("wind30", "method.name=endogenous")),
        (
            "`wind118`, 144 + 48 stress days",
            bench.median("wind118", f"days.train={servable}", "days.stress=275..322"),
        ),
    ):
        row(title, cost_of(run))
    header("Case", "Extensive form", "Decomposed", "Times faster")
    against_extensive(
        bench, plans["wind30"], "`wind30`, 72 + 24 stress days, 265 test days", "wind30"
    )
    against_extensive(bench, plans["wind118"], "`wind118`, 36 + 12 stress days", "wind118")


TABLES: dict[str, Callable[[Bench], None]] = {
    "strategies": strategies,
    "scaling": scaling,
    "wasserstein": wasserstein,
    "moment": moment,
    "wind": wind,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", help=f"of {', '.join(TABLES)}; by default all")
    parser.add_argument("--command", type=Path, default=ROOT / "build" / "firmgrid")
    parser.add_argument("--cases", type=Path, default=ROOT.parent / "shared" / "cases")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    if not options.cases.is_dir():
        parser.error(
            f"the reference cases are not in {options.cases}; name their folder with --cases"
        )
    if unknown := set(options.tables) - set(TABLES):
        parser.error(f"unknown table: {', '.join(sorted(unknown))}")
    for name in options.tables or TABLES:
        TABLES[name](Bench(options.command, options.cases, options.repeats))


if __name__ == "__main__":
    main()
