"""Large cases, and how time and memory grow with the days, the buses and the candidates."""

import csv
import random
from pathlib import Path

from measuring import Bench, Run
from tables import Rows

FEEDERS = {"case118zh": (118, 22.7), "case1197": (1197, 1.75)}  # Buses, and the peak load in MW.
TIME_LIMIT = 240
# The feeder, days, candidates and lowest voltage; and what is ten times that of an earlier row.
STUDIES = {
    ("case118zh", 365, 3, 0.9): None,
    ("case118zh", 365, 30, 0.9): ("candidates", 0),
    ("case118zh", 3650, 30, 0.9): ("days", 1),
    ("case1197", 365, 30, 0.9): ("buses", 1),
    ("case1197", 365, 30, 0.95): None,
}


def write_history(data: Path, file: Path) -> None:
    """Ten years: three real ones over and over, each day scaled a little at random."""
    with open(data / "histories" / "germany-2017-2019.csv") as source:
        hours = list(csv.DictReader(source))
    rng, names = random.Random(0), ("load", "solar", "wind")
    lines = [",".join(names)]
    for day in range(3650):
        factors = [rng.uniform(0.9, 1.05) for _ in names]
        for hour in hours[24 * (day % 1095) :][:24]:
            lines.append(
                ",".join(f"{float(hour[n]) * f:.4f}" for n, f in zip(names, factors, strict=True))
            )
    file.write_text("\n".join(lines))


def case_text(data: Path, feeder: str, days: int, candidates: int, v_min: float) -> str:
    """A third of the candidates each are solar, wind and four-hour batteries, at random buses."""
    buses, peak = FEEDERS[feeder]
    sites = random.Random(1).sample(range(2, buses + 1), candidates)
    series = "\n".join(
        f'{n} = {{ file = "history.csv", column = "{n}" }}' for n in ("load", "solar", "wind")
    )
    return f"""power_unit = "MW"
economics = {{ discount_rate = 0.06, value_of_lost_load = 5000 }}
days.train = "1..{days}"
solver.time_limit = {TIME_LIMIT}
grid = [{{ buy_price = 130, sell_price = 30 }}]
[[renewable]]
name = "solar"
bus = {sites[0::3]}
profile = "solar"
build = {{ capex = 650e3, lifetime = 25, max = {peak} }}
[[renewable]]
name = "wind"
bus = {sites[1::3]}
profile = "wind"
build = {{ capex = 1500e3, lifetime = 25, max = {peak} }}
[[storage]]
bus = {sites[2::3]}
hours = 4
charge_efficiency = 0.95
discharge_efficiency = 0.95
build.energy = {{ capex = 170e3, lifetime = 15, max = {4 * peak} }}
[network]
file = "{data / "networks" / feeder}.m"
physics = "lindistflow"
use_generators = false
load_profile = "load"
v_min = {v_min}
[series]
{series}
"""


def growth(bench: Bench) -> Rows:
    write_history(bench.data, bench.folder / "history.csv")
    titles = ("Feeder", "Days", "Candidates", "`v_min`", "Time, memory", "Passes", "Gap")
    yield *titles, "At ten times the", "Time grows", "Memory grows"
    runs: list[Run] = []
    for study, tenfold in STUDIES.items():
        case = bench.write("case.toml", case_text(bench.data, *study))
        (run,) = bench.in_turn(bench.plan(case))
        runs.append(run)
        grown = ("", "", "")
        if tenfold:
            what, base = tenfold[0], runs[tenfold[1]]
            grown = (
                what,
                f"{run.seconds / base.seconds:.1f} times",
                f"{run.megabytes / base.megabytes:.1f} times",
            )
        passes, gap = run.result["solver"]["passes"], run.result["gap"]
        yield f"`{study[0]}`", *study[1:], run, passes, f"{gap:.4%}", *grown
