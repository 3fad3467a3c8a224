"""Whole processes, timed in turn."""

import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
NO_EVIDENCE = ("checks.ac=false", "checks.time_order=false", "checks.payback=false")
LONG_RUN = 120  # Seconds. A command that takes longer is not repeated.
STOPPED_EARLY, TIMED_OUT = 4, 124  # Exit statuses: of Firmgrid, and of `timeout`.

Command = Sequence[str | Path]


def plain_run(*sets: str) -> list[str]:
    """The flags of a run without evidence, with these further overrides."""
    return [part for one in (*NO_EVIDENCE, *sets) for part in ("--set", one)]


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    result: Any  # The JSON that it printed.
    repeats: int = 1

    def __str__(self) -> str:
        digits = 2 if self.seconds < 10 else 1
        once = " (once)" if self.repeats == 1 else ""
        return f"{self.seconds:.{digits}f} s, {self.megabytes:,.0f} MB{once}"


def run_once(command: Command, patience: float = 3600) -> Run:
    """The peak memory is from GNU time, as a child of this process would count Python's too."""
    with tempfile.NamedTemporaryFile("r") as peak:
        watched = ["timeout", str(patience), "time", "-f", "%M", "-o", peak.name]
        start = time.perf_counter()
        run = subprocess.run([*watched, *command], capture_output=True, text=True)
        seconds = time.perf_counter() - start
        if run.returncode == TIMED_OUT:
            return Run(seconds, math.nan, None)
        if run.returncode not in (0, STOPPED_EARLY):
            sys.exit(f"{' '.join(map(str, command))} failed:\n{run.stderr}")
        # A peer's solver may print its banner first.
        result = json.loads(run.stdout[run.stdout.index("{") :])
        return Run(seconds, int(peak.read().split()[-1]) / 1024, result)


def median_of(runs: list[Run]) -> Run:
    middle = sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]
    megabytes = statistics.median(run.megabytes for run in runs)
    return Run(middle.seconds, megabytes, middle.result, len(runs))


@dataclass(frozen=True)
class Bench:
    command: Path
    cases: Path
    repeats: int
    folder: Path  # For the files that a table makes.

    @property
    def data(self) -> Path:
        return self.cases.parent / "data"

    def plan(self, case: str | Path, *sets: str, verb: str = "plan") -> list[str | Path]:
        file = case if isinstance(case, Path) else self.cases / f"{case}.toml"
        return [self.command, verb, file, "--json", *plain_run("solver.threads=2", *sets)]

    def write(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text)
        return self.folder / name

    def in_turn(self, *commands: Command) -> list[Run]:
        """The median of each, from rounds in which each runs once."""
        runs = [[run_once(command)] for command in commands]
        for _ in range(self.repeats - 1):
            for command, own in zip(commands, runs, strict=True):
                if own[0].seconds < LONG_RUN:
                    own.append(run_once(command))
        return [median_of(own) for own in runs]


def require(holds: bool, failure: str) -> None:
    if not holds:
        sys.exit(failure)


def require_same_optimum(title: str, *runs: Run) -> None:
    """Their bounds must overlap. A peer gives only its objective, which is then both bounds."""
    lower = max(run.result.get("lower_bound", run.result["objective"]) for run in runs)
    upper = min(run.result["objective"] for run in runs)
    require(lower <= upper + 1e-6 * abs(upper), f"the optima of {title} differ: {lower}, {upper}")
