"""Rebuilds the studies of the noise-aware planning paper: the tables of docs/bayesian.md.

Name the tables wanted, or none for all.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from measuring import ROOT, plain_run
from tables import header, row

COMMAND = os.environ.get("FIRMGRID", f"{ROOT}/build/firmgrid")
ADN33 = ROOT.parent / "shared" / "cases" / "adn33.toml"
ALGORITHMS = ("learnt", "paper", "plain", "swarm")
BAYESIAN = "method.name=bayesian"
NO_WIND = "renewable.wind.build.max=0"
NO_SOLAR = "renewable.solar.build.max=0"
NO_BATTERY = "storage.battery.build.energy.max=0"

Result = dict[str, Any]


def result_of(case: Path, *sets: str, verb: tuple[str, ...] = ("plan",)) -> Result:
    overrides = plain_run(*sets)
    arguments = [COMMAND, *verb, str(case), "--json", *overrides]
    run = subprocess.run(arguments, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        sys.exit(run.stderr)
    result: Result = json.loads(run.stdout)
    return result


def optimum_of(case: Path, *sets: str) -> float:
    return float(result_of(case, "days.test=", "solver.gap=1e-6", *sets)["objective"])


def searches(case: Path, seeds: int, *sets: str) -> list[Result]:
    return [
        result_of(case, BAYESIAN, "days.test=", f"solver.seed={seed}", *sets)
        for seed in range(seeds)
    ]


def excess(cost: float, optimum: float) -> str:
    return f"{100 * (cost / optimum - 1):z.3f}%"


def mixes() -> None:
    """Without noise an estimate is the plan's true cost on the mean day."""
    header("Mean day", "Seeds", "Optimum", *ALGORITHMS)
    for title, seeds, *sets in (
        ("All three", "10"),
        ("Wind", "3", NO_SOLAR, NO_BATTERY),
        ("Wind and storage", "3", NO_SOLAR),
        ("Solar and storage", "3", NO_WIND),
        ("Wind and solar", "3", NO_BATTERY),
    ):
        optimum = optimum_of(ADN33, "method.name=deterministic", *sets)
        cells = []
        for algorithm in ALGORITHMS:
            terms = ("method.sampling=mean", f"method.algorithm={algorithm}", *sets)
            runs = searches(ADN33, int(seeds), *terms)
            cost = statistics.median(run["bayesian"]["estimate"] for run in runs)
            cells.append(excess(cost, optimum))
        row(title, seeds, f"{optimum:,.0f}", *cells)


def noisy() -> None:
    optimum = optimum_of(ADN33)
    header("Algorithm", "Sampling", "Evaluations", "Days each", "Median", "Worst", "Estimate")
    for algorithm, sampling, evaluations, days in (
        ("learnt", "common", 40, 9),
        ("learnt", "stratified", 40, 9),
        ("learnt", "random", 40, 9),
        ("learnt", "random", 100, 1),
        *((name, "random", count, 1) for name in ALGORITHMS[1:] for count in (100, 365)),
    ):
        runs = searches(
            ADN33,
            10,
            f"method.algorithm={algorithm}",
            f"method.sampling={sampling}",
            f"method.evaluations={evaluations}",
            f"method.days_per_evaluation={days}",
        )
        costs = [run["objective"] for run in runs]
        errors = [abs(run["bayesian"]["estimate"] / run["objective"] - 1) for run in runs]
        row(
            algorithm,
            sampling,
            str(evaluations),
            str(days),
            excess(statistics.median(costs), optimum),
            excess(max(costs), optimum),
            f"{statistics.median(errors):.1%}",
        )


def first_noise() -> None:
    """The paper's Fig. 7a: its error (30), against all the days that the search draws from."""
    algorithms = ("paper", "plain")
    header("First noise", *(f"{name}: {what}" for name in algorithms for what in ("mean", "worst")))
    for noise in (1e4, 1e5, 4.5e5, 1e6, 1e7, 1e8):
        cells = []
        for algorithm in algorithms:
            terms = (f"method.algorithm={algorithm}", f"method.noise={noise}")
            runs = searches(ADN33, 5, *terms)
            errors = [run["bayesian"]["estimate"] / run["objective"] - 1 for run in runs]
            cells += [f"{statistics.mean(errors):+.1%}", f"{max(errors, key=abs):+.1%}"]
        row(f"{noise:,.0f}", *cells)


def against_optimum(title: str, case: Path, *sets: str) -> None:
    optimum = optimum_of(case, *sets)
    cost = statistics.median(run["objective"] for run in searches(case, 3, *sets))
    row(title, f"{optimum:,.0f}", f"{cost:,.0f}", excess(cost, optimum))


def limits() -> None:
    header("Limits", "Optimum", "Found", "Above")
    for rating in (2, 3, 5):
        against_optimum(f"Ratings of {rating} MW", ADN33, f"network.default_rating={rating}")
    for low, high in ((0.94, 1.06), (0.95, 1.05)):
        sets = (f"network.v_min={low}", f"network.v_max={high}")
        against_optimum(f"Voltages of {low} to {high}", ADN33, *sets)


def yearly_limits() -> None:
    case = ROOT / "examples" / "minimum-load.toml"
    month_by_month = ("days.train=1..366/12", "method.simulator=convex", "method.start=random")
    short = ("generator.diesel.capacity=220", "economics.value_of_lost_load=0.5")
    header("Limit on the year", "Optimum", "Median", "Worst", "Kept")
    for title, *sets in (
        ("Renewable share of 40%", "limits.renewable_share=0.4"),
        ("Operating cost of 180,000", "limits.operating_cost=180000"),
        ("Unserved share of 0.2%", "limits.unserved_share=0.002", *short),
    ):
        optimum = optimum_of(case, "method.name=stochastic", *month_by_month, *sets)
        runs = searches(case, 3, *month_by_month, *sets)
        costs = [run["objective"] for run in runs]
        kept = sum(not run["broken_limits"] for run in runs)
        figures = (excess(cost, optimum) for cost in (statistics.median(costs), max(costs)))
        row(title, f"{optimum:,.0f}", *figures, f"{kept} of {len(runs)}")


def sites() -> None:
    case = ROOT / "benchmarks" / "cases" / "adn118.toml"
    header("Sites", "Optimum", "Found", "Above")
    central = ("renewable.wind.bus=70", "renewable.solar.bus=31", "storage.battery.bus=107")
    against_optimum("3", case, *central)
    against_optimum("7", case)


def minimum_load() -> None:
    case, split = ROOT / "examples" / "minimum-load.toml", "days.test=2..366/4"

    def show(title: str, result: Result) -> None:
        with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
            json.dump(result, file)
            file.flush()
            tested = result_of(case, split, verb=("evaluate", "--plan", file.name))
        sizes = [f"{size:.0f}" for asset in result["plan"].values() for size in asset.values()]
        costs = (
            tested["investment_cost"] + tested["test"]["operating_cost"],
            tested["bayesian"]["test_cost"],
        )
        row(title, ", ".join(sizes), *(f"{cost:,.0f}" for cost in costs))

    header("Plan", "Sizes", "Test days, linear model", "Test days, replayed")
    show("stochastic", result_of(case, split, "method.name=stochastic"))
    for seed in range(3):
        show(f"bayesian, seed {seed}", result_of(case, split, f"solver.seed={seed}"))


if __name__ == "__main__":
    tables = {
        table.__name__: table
        for table in (mixes, noisy, first_noise, limits, yearly_limits, sites, minimum_load)
    }
    for name in sys.argv[1:] or tables:
        tables[name]()
