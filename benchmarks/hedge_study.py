"""What each method gains over the stochastic plan, on the days that a short history lacks.

Every CSV file in the folder that has a year of hourly load is a site, and so is the examples'
history. The tables are those of docs/robust-planning.md.
"""

import argparse
import csv
import json
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from measuring import ROOT, Bench, plain_run, run_once
from tables import Rows, put_table, shown

PAGE = ROOT / "docs" / "robust-planning.md"
# The defaults were chosen on these. The others served only to rule out a smaller widening.
CHOSEN_ON = ("britain-2019", "germany-2017-2019", "ouessant-2016")
SHORT, LONG = (14, 30, 60), (120, 240)
STARTS = range(0, 301, 50)  # Days into the year.
YEAR = 365
PEAK_KW = 1707  # Ouessant's.
LEVEL = 0.003  # The gap. Plans that differ by less may be the same.

BALL = ("method.name=wasserstein", "method.proof_effort=0")
METHODS = {
    "`deterministic`": ("method.name=deterministic",),
    "CVaR, half on the worst 10%": ("method.cvar_weight=0.5", "method.cvar_alpha=0.9"),
    "`robust`, the worst day": ("method.name=robust",),
    "`wasserstein`": BALL,
    "`wasserstein`, `unseen_share = 0`": (*BALL, "method.unseen_share=0"),
    "`wasserstein`, raw distance, load in kW": (
        *BALL,
        "method.distance=raw",
        "method.confidence=0.05",
    ),
}
RULES = ("method.name=moment", "method.memory=0", "days.representative=3", "solver.gap=0.02")
SLOW_METHODS = {
    "`wasserstein`": BALL,
    '`wasserstein`, `radius = "auto"`': (*BALL, "method.radius=auto"),
    "`moment`, ±25%, on 3 representative days": RULES,
}

CASE = f"""
format = 2
power_unit = "kW"
time.step_minutes = 60
economics = {{ discount_rate = 0.05, value_of_lost_load = 10 }}
solver = {{ threads = 1, gap = {LEVEL} }}
load = [{{ profile = "load" }}]

[[storage]]
charge_efficiency = 0.95
discharge_efficiency = 0.95
soc_min = 0.1
throughput_cost = 0.002
build.power = {{ capex = 250, lifetime = 15, max = 3000 }}
build.energy = {{ capex = 280, lifetime = 15, fixed_om = 5, max = 12000 }}
"""
SUPPLIES = {
    "island": """
[[generator]]
capacity = 1000
marginal_cost = 0.32
build = { capex = 600, lifetime = 15, fixed_om = 20, max = 1500 }
""",
    "grid": """
[series.price]
tariff = [{ price = 0.15 }, { price = 0.3, hours = "17:00-21:00" }]

[[grid]]
buy_price = "price"
""",
}
PLANTS = {
    "solar": "{ capex = 1100, lifetime = 25, fixed_om = 20, max = 6000 }",
    "wind": "{ capex = 3200, lifetime = 25, fixed_om = 90, max = 4000 }",
}


@dataclass(frozen=True)
class Site:
    file: Path
    load: str  # This and the plants are the titles of columns.
    plants: tuple[str, ...]
    peak: float
    years: int

    def case(self, supply: str, deviation: float) -> str:
        def series(name: str, column: str) -> str:
            file, title = json.dumps(str(self.file)), json.dumps(column)
            box = f"up = {deviation}\ndown = {deviation}\n"
            return f"\n[series.{name}]\nfile = {file}\ncolumn = {title}\n{box}"

        text = CASE + SUPPLIES[supply] + series("load", self.load)
        text += f"scale = {PEAK_KW / self.peak}\n"
        for i, plant in enumerate(self.plants):
            text += series(f"plant{i}", plant)
            text += f'[[renewable]]\nname = "plant{i}"\nprofile = "plant{i}"\n'
            text += f"build = {PLANTS[plant.split('_')[0]]}\n"
        return text


def read_site(file: Path) -> Site | None:
    with file.open(newline="") as text:
        rows = list(csv.DictReader(text))
    titles = list(rows[0]) if len(rows) >= 24 * YEAR else []
    load = next((title for title in titles if title.startswith("load")), None)
    if load is None:
        print(f"{file.name} is left out: it has no year of hourly load", file=sys.stderr)
        return None
    plants = tuple(t for t in titles if t.split("_")[0] in PLANTS and "speed" not in t)
    peak = max(float(row[load]) for row in rows)
    return Site(file.absolute(), load, plants, peak, len(rows) // (24 * YEAR))


@cache
def sites_in(folder: Path) -> list[Site]:
    if not (own := [site for site in map(read_site, sorted(folder.glob("*.csv"))) if site]):
        sys.exit(f"{folder} has no CSV file with a year of hourly load")
    example = read_site(ROOT / "examples" / "data" / "germany-2016.csv")
    sites = [*own, example] if example else own
    return sorted(sites, key=lambda site: site.file.stem not in CHOSEN_ON)


@dataclass(frozen=True)
class History:
    """Consecutive days of one year, whose end is joined to its start. The rest are the test."""

    site: Site
    start: int
    length: int
    supply: str = "island"

    def days(self) -> list[str]:
        first = 1 + YEAR * (STARTS.index(self.start) % self.site.years)
        year = [first + (self.start + day) % YEAR for day in range(YEAR)]
        train, test = sorted(year[: self.length]), sorted(year[self.length :])
        return [f"days.train={train}", f"days.test={test}"]


@cache
def unseen_cost(command: Path, history: History, sets: tuple[str, ...]) -> float:
    """A year's investment, and operation at the mean of the test days, lost load included."""
    with tempfile.TemporaryDirectory() as folder:
        case = Path(folder) / "case.toml"
        case.write_text(history.site.case(history.supply, 0.25 if sets == RULES else 0))
        run = run_once([command, "plan", case, "--json", *plain_run(*history.days(), *sets)])
    if run.result is None:
        sys.exit(f"no plan within an hour for {history} with {sets}")
    return float(run.result["investment_cost"] + run.result["test"]["operating_cost"])


def histories(
    sites: Iterable[Site], lengths: Sequence[int], starts: range = STARTS, supply: str = "island"
) -> list[History]:
    return [History(site, start, n, supply) for site in sites for n in lengths for start in starts]


VERDICT = ("Cheaper", "Level", "Dearer", "Median saving", "Mean", "Best", "Worst")


def verdict(command: Path, tried: Sequence[History], sets: tuple[str, ...]) -> list[str]:
    savings = [1 - unseen_cost(command, one, sets) / unseen_cost(command, one, ()) for one in tried]
    cheaper, dearer = sum(s > LEVEL for s in savings), sum(s < -LEVEL for s in savings)
    figures = (statistics.median(savings), statistics.mean(savings), max(savings), min(savings))
    counts = (cheaper, len(savings) - cheaper - dearer, dearer)
    return [*map(str, counts), *(f"{round(f, 3) + 0:.1%}".replace("-", "−") for f in figures)]


def by_site(command: Path, folder: Path) -> Rows:
    yield ("Site", "May build", "Chosen on", *VERDICT)
    for site in sites_in(folder):
        kinds = sorted({plant.split("_")[0] for plant in site.plants})
        use = "yes" if site.file.stem in CHOSEN_ON else "no"
        tried = histories([site], SHORT)
        yield (site.file.stem, ", ".join(kinds), use, *verdict(command, tried, BALL))


def by_method(command: Path, folder: Path) -> Rows:
    yield ("Method", "Days", *VERDICT)
    for methods, length, starts in ((METHODS, 30, STARTS), (SLOW_METHODS, 14, STARTS[::4])):
        tried = histories(sites_in(folder), [length], starts)
        for name, sets in methods.items():
            yield (name, length, *verdict(command, tried, sets))


def by_length(command: Path, folder: Path) -> Rows:
    """Long histories overlap, so fewer starts do."""
    yield ("Supply", "Days", *VERDICT)
    for supply, length in [*(("island", n) for n in SHORT + LONG), ("grid", 30)]:
        starts = STARTS if length in SHORT else STARTS[::4]
        tried = histories(sites_in(folder), [length], starts, supply)
        yield (supply, length, *verdict(command, tried, BALL))


STUDY: dict[str, Callable[[Path, Path], Rows]] = {
    "sites": by_site,
    "methods": by_method,
    "lengths": by_length,
}


def write_tables(bench: Bench, page: Path) -> None:
    for name, table in STUDY.items():
        put_table(page, name, shown(table(bench.command, bench.data / "histories")))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    folder = ROOT.parent / "shared" / "data" / "histories"
    parser.add_argument("folder", nargs="?", type=Path, default=folder, help="of the histories")
    parser.add_argument("--command", type=Path, default=ROOT / "build" / "firmgrid")
    parser.add_argument("--table", choices=STUDY, action="append", help="by default all")
    options = parser.parse_args()
    for name in options.table or STUDY:
        shown(STUDY[name](options.command.absolute(), options.folder))


if __name__ == "__main__":
    main()
