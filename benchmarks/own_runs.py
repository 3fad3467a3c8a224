"""Runs that have no peer: the methods, threads and ranks, and where the time goes."""

import dataclasses
import json
import math
import os
import re
import subprocess
from pathlib import Path

from measuring import NO_EVIDENCE, ROOT, Bench, Command, Run, require, run_once
from tables import Rows

MPIRUN = ROOT / "scripts" / "local-mpirun"
IN_PYTHON = """
import firmgrid, json, sys
print(json.dumps(firmgrid.Case(sys.argv[1], json.loads(sys.argv[2])).plan().data))
"""


def machine(bench: Bench) -> Rows:
    (processor, *_) = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()) or [""]
    version = subprocess.check_output([bench.command, "--version"], text=True).strip()
    yield "Processor", "Cores", "Version", "Runs for a median"
    yield processor, os.cpu_count(), version, bench.repeats


def scaling(bench: Bench) -> Rows:
    evidence = (key.replace("false", "true") for key in NO_EVIDENCE)
    commands = {
        "73 days": bench.plan("feeder33", "days.train=1..730/10", "days.test="),
        "730 days": bench.plan("feeder33", "days.test="),
        "730 days, with 365 test days and the evidence": bench.plan("feeder33", *evidence),
    }
    yield "`feeder33`", "Time, memory"
    yield from zip(commands, bench.in_turn(*commands.values()), strict=True)


def on_one_thread(bench: Bench, case: str, *sets: str) -> Run:
    """One run, with its processor time in place of the time that passed."""
    before = os.times()
    run = run_once(bench.plan(case, *sets, "solver.threads=1"))
    after = os.times()
    user, system = (
        after.children_user - before.children_user,
        after.children_system - before.children_system,
    )
    return dataclasses.replace(run, seconds=user + system)


def wasserstein(bench: Bench) -> Rows:
    per_unit = ("series.load.normalize=peak", "load.island.power=1707")
    ball = ("method.name=wasserstein", "method.confidence=0.05", *per_unit)
    month, carried = "days.train=150..179", "storage.battery.carry_over=true"
    yield "Confidence 0.05", "Processor time, memory", "Proved gap"
    for title, case, sets in (
        ("`siting33`, 5 days", "siting33", ()),
        ("`siting33`, 10 days", "siting33", ("days.train=30..365/35",)),
        ("`island`, 30 days", "island", (*ball, month)),
        ("`island`, 30 days, carried over", "island", (*ball, month, carried)),
        ("`island`, 365 days", "island", ball),
        ("`island`, 365 days, carried over", "island", (*ball, carried)),
    ):
        run = on_one_thread(bench, case, *sets)
        yield title, run, f"{max(100 * run.result['gap'], 1e-4):.4f}%"


def moment(bench: Bench) -> Rows:
    ten_days = ("days.train=1..365", "days.representative=10")
    yield "`cigre18`, budget 4, hourly, full memory", "Processor time, memory", "Cost", "Proved gap"
    for title, sets in (
        ("2 days, 1% gap", ("solver.gap=0.01",)),
        ("2 days, default gap", ()),
        ("10 representative days, 1% gap", (*ten_days, "solver.gap=0.01")),
    ):
        run = on_one_thread(bench, "cigre18", *sets)
        yield title, run, f"{run.result['objective']:,.0f}", f"{100 * run.result['gap']:.2g}%"


def wind(bench: Bench) -> Rows:
    # On the days left out, the load at bus 116 is more than its one line carries.
    servable = ",".join(str(d) for d in range(2, 153) if d not in (79, 86, 96, 118, 142, 148, 149))
    commands = {
        "`wind30`, without its test days": bench.plan("wind30", "days.test=", "days.stress_test="),
        "`wind30`, a frontier of 20 points": bench.plan("wind30", verb="frontier"),
        "`wind30`, endogenous": bench.plan("wind30", "method.name=endogenous"),
        "`wind118`, 144 + 48 stress days": bench.plan(
            "wind118", f"days.train={servable}", "days.stress=275..322"
        ),
    }
    yield "Run", "Time, memory"
    yield from zip(commands, bench.in_turn(*commands.values()), strict=True)


def threads(bench: Bench) -> Rows:
    unchecked = json.dumps({key.partition("=")[0]: False for key in NO_EVIDENCE})
    python = ROOT / ".deps" / "peers" / "bin" / "python"
    commands: dict[str, Command] = {
        "One thread": bench.plan("feeder33", "solver.threads=1"),
        "Two threads": bench.plan("feeder33"),
        "Two ranks": [MPIRUN, "-n", "2", *bench.plan("feeder33", "solver.threads=1")],
        "Two threads, from Python": [
            python,
            "-c",
            IN_PYTHON,
            bench.cases / "feeder33.toml",
            unchecked,
        ],
    }
    runs = bench.in_turn(*commands.values())
    require(len({run.result["objective"] for run in runs}) == 1, "the objectives differ")
    yield "`feeder33`", "Time", "Speed-up"
    for title, run in zip(commands, runs, strict=True):
        yield title, f"{run.seconds:.2f} s", f"{runs[0].seconds / run.seconds:.2f}"


def ranks(bench: Bench) -> Rows:
    """The model of docs/cluster.md. The passes are of several sizes; each is taken as the mean."""
    (alone,) = bench.in_turn(bench.plan("feeder33", "solver.threads=1"))
    passes, tasks, seconds = (
        alone.result["solver"][key] for key in ("passes", "pass_tasks", "pass_seconds")
    )
    counts = (1, 2, 8, 32, 128, 512)
    times = [
        alone.seconds - seconds + passes * math.ceil(tasks / passes / n) * seconds / tasks
        for n in counts
    ]
    yield "Ranks", *counts
    yield "Modelled time", *(f"{time:.2f} s" for time in times)
    yield "Speed-up", *(f"{times[0] / time:.1f}" for time in times)


def profile(bench: Bench) -> Rows:
    """Shares of perf's samples whose call stack holds HiGHS's function."""
    samples = bench.folder / "perf.data"
    record = ["perf", "record", "-e", "cpu-clock", "-F", "150", "--call-graph", "dwarf", "-o"]
    parts = (r"HEkk(Dual|Primal)::iterate", r"HEkk::solve", r"libhighs")
    yield "Case", "Simplex iterations", "The simplex method", "All of HiGHS"
    for case in ("island", "feeder33", "wind30", "wind118"):
        run = [*record, samples, *bench.plan(case, "solver.threads=1")]
        subprocess.run(run, capture_output=True, check=True)
        script = ["perf", "script", "--no-inline", "-F", "ip,sym,dso", "-i", str(samples)]
        stacks = subprocess.check_output(script, text=True).strip().split("\n\n")
        counts = (sum(bool(re.search(part, stack)) for stack in stacks) for part in parts)
        yield f"`{case}`", *(f"{found / len(stacks):.0%}" for found in counts)
