"""Firmgrid against other tools, each of which is a script in peers/ that prints JSON."""

import csv
import json
import math
import random
import statistics
import sys
from pathlib import Path

from hartmann import EVALUATIONS, FIRST, LEAST, hartmann
from measuring import ROOT, Bench, Command, Run, require, require_same_optimum, run_once
from tables import Rows

PEERS = ROOT / "benchmarks" / "peers"
SEEDS = 10


def peer(name: str, *arguments: str | Path, environment: str = "peers") -> Command:
    python = ROOT / ".deps" / environment / "bin" / "python"
    return ["env", f"PYTHONPATH={PEERS.parent}", python, PEERS / f"with_{name}.py", *arguments]


def ratios(theirs: Run, ours: Run) -> tuple[str, str]:
    return f"{theirs.seconds / ours.seconds:.0f}", f"{theirs.megabytes / ours.megabytes:.0f}"


def against_best_solver(bench: Bench, name: str, title: str, case: Path) -> tuple[object, ...]:
    """The peer gets the faster of HiGHS's solvers. The slower is stopped once it has lost."""
    best, seconds = "ipm", run_once(peer(name, case, "ipm")).seconds
    if run_once(peer(name, case, "simplex"), patience=seconds).seconds < seconds:
        best = "simplex"
    ours, theirs = bench.in_turn(bench.plan(case), peer(name, case, best))
    require_same_optimum(title, ours, theirs)
    return title, f"{theirs}, {best}", ours, *ratios(theirs, ours)


def pypsa(bench: Bench) -> Rows:
    yield "Case", "PyPSA", "Firmgrid", "Times faster", "Times smaller"
    yield against_best_solver(bench, "pypsa", "`island`, 365 days", bench.cases / "island.toml")
    dc = ROOT / "benchmarks" / "cases" / "wind30-dc.toml"
    yield against_best_solver(bench, "pypsa", "`wind30-dc`, 72 days", dc)


def rule_case(days: int) -> str:
    rng = random.Random(0)
    hours = [hour for _ in range(days) for hour in range(24)]
    load = [round(0.7 - 0.2 * math.cos(h / 3.82) + rng.uniform(-0.1, 0.1), 3) for h in hours]
    sun = [round(max(0, -math.cos(h / 3.82)) * rng.uniform(0.4, 1), 3) for h in hours]
    return f"""
{(ROOT / "benchmarks" / "cases" / "rules.toml").read_text()}
[series]
load = {{ values = {load}, up = 0.2, down = 0.2 }}
sun = {{ values = {sun}, up = 0.2, down = 0.2 }}
"""


def rsome(bench: Bench) -> Rows:
    yield "Case", "RSOME", "Firmgrid", "Times faster", "Times smaller"
    case = bench.write("rules.toml", rule_case(1))
    yield against_best_solver(bench, "rsome", "One bus, 1 day, hourly", case)


def botorch(bench: Bench) -> Rows:
    simulator = json.dumps([sys.executable, "-S", str(PEERS.parent / "hartmann.py")])
    case = ROOT / "benchmarks" / "cases" / "hartmann.toml"
    sets = (f"method.command={simulator}", f"method.evaluations={EVALUATIONS}", "solver.threads=1")
    searches: dict[str, list[tuple[float, float, float]]] = {"botorch": [], "Firmgrid": []}
    for seed in range(SEEDS):
        ours = run_once(bench.plan(case, *sets, f"solver.seed={seed}"))
        theirs = run_once(peer("botorch", str(seed)))
        point = [size["power"] for size in ours.result["plan"].values()]
        searches["Firmgrid"] += [
            (ours.result["solver"]["search_seconds"], ours.megabytes, hartmann(point))
        ]
        searches["botorch"] += [
            (theirs.result["seconds"], theirs.megabytes, theirs.result["value"])
        ]
    yield "Search", "An iteration", "Memory", "Median regret", "Mean", "Worst"
    for title, runs in searches.items():
        seconds, megabytes, values = zip(*runs, strict=True)
        yield (
            title,
            f"{1000 * statistics.median(seconds) / (EVALUATIONS - FIRST):,.1f} ms",
            f"{max(megabytes):.0f} MB",
            *(f"{of(values) - LEAST:.4f}" for of in (statistics.median, statistics.mean, max)),
        )


def pandapower(bench: Bench) -> Rows:
    case = ROOT / "benchmarks" / "cases" / "year-of-flows.toml"
    ours, theirs = bench.in_turn(
        bench.plan(case, "checks.ac=true", "solver.threads=1") + ["--out", bench.folder],
        peer("pandapower", bench.folder / "dispatch.csv", environment="peers-ac"),
    )
    with open(bench.folder / "ac_check.csv") as file:
        pairs = zip(csv.DictReader(file), theirs.result["v_min"], strict=True)
        require(all(abs(float(a["v_min"]) - b) < 1e-6 for a, b in pairs), "the voltages differ")
    check, loop = ours.result["solver"]["ac_seconds"], theirs.result["seconds"]
    yield "8,760 solutions", "pandapower", "Firmgrid", "Times faster"
    yield "The whole process", theirs, ours, ratios(theirs, ours)[0]
    yield "The power flows alone", f"{loop:.1f} s", f"{check:.2f} s", f"{loop / check:.0f}"


def pandas(bench: Bench) -> Rows:
    yield "15-minute data", "`read_csv` alone", "Firmgrid"
    file = bench.folder / "load.csv"
    for title, years, style in (
        ("1 year, ISO 8601", 1, "iso"),
        ("10 years, ISO 8601", 10, "iso"),
        ("10 years, day first, decimal commas", 10, "german"),
    ):
        run_once(peer("pandas", file, style, str(years)))
        ours, theirs = bench.in_turn(
            [bench.command, "inspect", file, "--json"], peer("pandas", file, style)
        )
        require(math.isclose(ours.result["mean"], theirs.result["mean"]), "the means differ")
        yield title, f"{theirs.result['seconds']:.2f} s", ours
