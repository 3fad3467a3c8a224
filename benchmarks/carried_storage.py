"""Storage that carries over: against PyPSA's own model in time order, and as the days grow."""

import random
from pathlib import Path

from against_peers import against_best_solver, peer
from growth import write_history
from measuring import Bench, require, run_once
from tables import Rows

RANDOM_CASES = 24


def in_format_2(bench: Bench, name: str) -> Path:
    text = (bench.cases / f"{name}.toml").read_text()
    text = text.replace("format = 1", "format = 2").replace('"../data', f'"{bench.data}')
    return bench.write(f"{name}.toml", text)


def against_pypsa(bench: Bench) -> Rows:
    yield "Case", "PyPSA", "Firmgrid", "Times faster", "Times smaller"
    for name in ("island", "hydrogen"):
        yield against_best_solver(bench, "pypsa", f"`{name}`, 365 days", in_format_2(bench, name))


def random_case(seed: int) -> str:
    rng = random.Random(seed)
    days = rng.choice([3, 10, 23, 40])

    def series(spell: int, low: float, high: float) -> list[float]:
        spells = [rng.uniform(low, high) for _ in range(24 * days // spell + 1)]
        values = (spells[t // spell] * rng.uniform(0.7, 1) for t in range(24 * days))
        return [round(max(value, 0), 3) for value in values]

    def build(capex: float, most: float) -> str:
        return f"{{ capex = {capex * rng.uniform(0.5, 1.5):.1f}, lifetime = 15, max = {most} }}"

    inflow = f'inflow = {rng.uniform(5, 40):.1f}\ninflow_profile = "rain"' * (seed % 3 == 0)
    return f"""format = 2
power_unit = "kW"
economics = {{ discount_rate = 0.05, value_of_lost_load = {rng.uniform(1, 10):.2f} }}
days = {{ train = "1..{days}" }}
load = [{{ profile = "load" }}]
generator = [{{ name = "diesel", marginal_cost = 0.5, build = {build(600, rng.choice([10, 80]))} }}]
renewable = [{{ name = "wind", profile = "wind", build = {build(2000, 900)} }}]
[series]
load = {{ values = {series(5, 50, 100)} }}
wind = {{ values = {series(40, -0.2, 1)} }}
rain = {{ values = {series(100, -0.5, 1)} }}
[[storage]]
name = "battery"
charge_efficiency = {rng.uniform(0.85, 1):.2f}
discharge_efficiency = {rng.uniform(0.85, 1):.2f}
soc_min = {rng.choice([0, 0.2])}
self_discharge = {rng.choice([0, 0.002])}
throughput_cost = {rng.choice([0, 0.005])}
build = {{ power = {build(200, 300)}, energy = {build(150, 4000)} }}
[[storage]]
name = "seasonal"
charge_efficiency = 0.7
discharge_efficiency = 0.55
{inflow}
build.power = {build(700, 200)}
build.charge_power = {build(600, 400)}
build.energy = {build(10, 1e5)}
"""


def agreement(bench: Bench) -> Rows:
    cases = [bench.write(f"{seed}.toml", random_case(seed)) for seed in range(RANDOM_CASES)]
    theirs = run_once(peer("pypsa", *cases, "simplex")).result["objectives"]
    ours = [run_once(bench.plan(case, "solver.gap=1e-7")).result["objective"] for case in cases]
    apart = max(abs(one / other - 1) for one, other in zip(ours, theirs, strict=True))
    require(apart < 1e-6, f"the optima differ by {apart:g}")
    yield "Seeded cases", "Largest difference from PyPSA's optimum"
    yield RANDOM_CASES, f"{apart:.0e}"


def growth(bench: Bench) -> Rows:
    write_history(bench.data, bench.folder / "history.csv")
    yield "Case", "Smaller", "Larger", "Ratio of times"
    for name in ("island", "hydrogen"):
        text = in_format_2(bench, name).read_text()
        text = text.replace(f"{bench.data}/histories/ouessant-2016.csv", "history.csv")
        case = bench.write("long.toml", text.replace('"load_kw"', '"load", scale = 1100'))
        one, ten = bench.in_turn(bench.plan(case, "days.train=1..365"), bench.plan(case))
        title = f"`{name}`'s assets: 365 and 3,650 days"
        yield title, one, ten, f"{ten.seconds / one.seconds:.1f}"
    alone, carried = bench.in_turn(bench.plan("feeder33"), bench.plan("feeder33", "format=2"))
    title = "`feeder33`: each day alone, and carried over"
    yield title, alone, carried, f"{carried.seconds / alone.seconds:.1f}"
