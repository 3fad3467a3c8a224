"""Random cases of every physics, method and size, some degenerate and some infeasible.

No run may crash or hang, and the strategies must agree. FIRMGRID_SEEDS=5000 makes it a long run.
"""

import copy
import json
import random

import pytest
from comparing import FEW_SEEDS, SEEDS
from degenerate_cases import EDGES
from extreme_cases import EXTREMES, with_forbidden_hours
from joined_model import joined
from random_cases import FACETS_CSV, detailed, in_megawatts, limited, rescaled, uncertain_case

# Nine, so that each meets each of the four physics.
METHODS = [
    {"name": "deterministic"},
    {"name": "stochastic"},
    {"name": "stochastic", "cvar_weight": 0.5, "cvar_alpha": 0.7},
    {"name": "robust"},
    {"name": "robust", "set": "box", "budget": 1.5},
    {"name": "wasserstein", "radius": 0.1},
    {"name": "moment", "budget": 1.5},
    {"name": "endogenous"},
    {"name": "bayesian", "evaluations": 8},
]
PATIENCE = 120  # Seconds, after which a run counts as hung.
INFEASIBLE, GAP_OPEN = 3, 4


def deviates(method):
    return method["name"] in ("wasserstein", "moment") or "set" in method


def plain_case(seed, rng):
    """With a method that proves its plan, and few enough days for it."""
    method = rng.choice(METHODS[:7])
    small = deviates(method)
    days, steps = (rng.randint(1, 3), rng.randint(1, 3)) if small else (rng.choice([2, 5, 8]), None)
    case = uncertain_case(2_000_000 + seed, days=days, steps=steps, curves=False)
    case["series"]["load"]["up"] = 0.2
    return case | {"method": method, "solver": {"gap": 1e-4}}


def drawn_case(seed, details=False):
    rng = random.Random(f"random run {seed}")
    method = METHODS[seed % len(METHODS)]
    small = deviates(method)
    days, steps = (
        (rng.randint(1, 3), rng.randint(1, 3)) if small else (rng.choice([1, 2, 5, 8, 22]), None)
    )
    # The extensive form is slow to close in on curves over many days, and under rules.
    case = uncertain_case(1_000_000 + seed, days=days, steps=steps, curves=days < 22)
    curved = any("quadratic_cost" in generator for generator in case["generator"])
    gap = 1e-2 if curved and method["name"] == "moment" else 1e-5
    case["series"]["load"]["up"] = 0.2
    case |= {"method": method, "solver": {"gap": gap}}
    for edge in rng.sample(EDGES, rng.choice([0, 1, 1, 2, 3])):
        edge(case, rng)
    searched = method["name"] == "bayesian"
    if searched:
        case.pop("limits", None)
        case["economics"].setdefault("value_of_lost_load", 5)
    if details if searched else rng.random() < 0.25:
        case = limited(case, seed, each_day=small or method["name"] == "robust")
        if not case["days"]["stress"]:
            case["limits"].pop("stress_shed", None)
        if searched:
            del case["objective"]
        return detailed(case, seed) if details else case
    if details:
        case = detailed(case, seed)
    # The loads are of some 50 kW: from a few watts to tens of gigawatts.
    case = rescaled(case, 10.0 ** rng.randint(-4, 6))
    return in_megawatts(case) if rng.random() < 0.5 else case


def solved(firmgrid, case, *sets):
    run = firmgrid.run("plan", case, *sets, flags=["--json"], seconds=PATIENCE)
    if run.returncode == INFEASIBLE:
        assert "rounding" not in run.stderr
        return None
    assert run.returncode in (0, GAP_OPEN), run.stderr
    return json.loads(run.stdout)


@pytest.mark.parametrize(
    ("seed", "details"), [(seed, False) for seed in SEEDS] + [(seed, True) for seed in FEW_SEEDS]
)
def test_no_case_crashes_hangs_or_divides_the_strategies(firmgrid, seed, details, record_property):
    firmgrid.write("facets.csv", FACETS_CSV)
    assert_strategies_agree(firmgrid, drawn_case(seed, details), record_property)


@pytest.mark.parametrize("seed", SEEDS)
def test_nor_does_one_whose_days_are_joined(firmgrid, seed, record_property):
    rng = random.Random(f"joined run {seed}")
    method = METHODS[seed % len(METHODS)]
    if method["name"] == "wasserstein":
        method = method | {"distance": "scaled"}
    days, steps = (rng.randint(2, 3), 2) if deviates(method) else (rng.choice([2, 5, 8, 22]), None)
    case = uncertain_case(6_000_000 + seed, days=days, steps=steps, curves=days == 5)
    case["series"]["load"]["up"] = 0.2
    case |= {"method": method, "solver": {"gap": 1e-5}}
    for edge in rng.sample(EDGES, rng.choice([0, 1, 2])):
        edge(case, rng)
    if method["name"] == "bayesian":
        case.pop("limits", None)
        case["economics"].setdefault("value_of_lost_load", 5)
    elif rng.random() < 0.3:
        firmgrid.write("facets.csv", FACETS_CSV)
        limited(case, seed)["limits"]["each_day"] = rng.random() < 0.3
        if not case["days"]["stress"]:
            case["limits"].pop("stress_shed", None)
    elif days >= 8 and rng.random() < 0.5:
        case.setdefault("days", {}).update(representative=3, test=f"{days - 2}..{days}")
    assert_strategies_agree(firmgrid, joined(case, seed), record_property)


def assert_strategies_agree(firmgrid, case, record_property):
    if case["method"]["name"] == "bayesian":
        # The search proves nothing, but it cannot beat the optimum of the days that it simulates.
        searched = solved(firmgrid, case)
        best = solved(firmgrid, case, "method.name=stochastic")
        if searched and searched["train"]["violated_days"] == 0 and not searched["broken_limits"]:
            assert (
                searched["objective"] >= best["lower_bound"] - 1e-6 * abs(best["objective"]) - 0.05
            )
        record_property("feasible", searched is not None)
        return
    whole, parts = (
        solved(firmgrid, case, f"solver.strategy={s}") for s in ("extensive", "decomposed")
    )
    record_property("feasible", whole is not None)
    assert (whole is None) == (parts is None)
    if whole is None:
        return
    for one, other in ((whole, parts), (parts, whole)):
        assert one["lower_bound"] <= other["objective"] + 2e-6 * abs(other["objective"]) + 0.05
    # The endogenous heuristic goes on from whichever of several equal plans it meets first.
    endogenous = case["method"]["name"] == "endogenous"
    record_property("statuses", (whole["status"], parts["status"]))
    if whole["status"] == parts["status"] == ("heuristic" if endogenous else "optimal"):
        figure = "lower_bound" if endogenous else "objective"
        gap = case["solver"]["gap"]
        assert parts[figure] == pytest.approx(whole[figure], rel=2 * gap, abs=0.05)


def assert_same_optimum(result, expected):
    assert result["status"] == expected["status"] == "optimal"
    assert result["objective"] == pytest.approx(expected["objective"], rel=2.1e-4, abs=0.05)
    assert result["lower_bound"] <= expected["objective"] + 1e-5 * abs(expected["objective"]) + 0.05


# The last three have bounds beyond the interior-point method, and cuts too steep for the master.
@pytest.mark.parametrize(
    ("seed", "carries"),
    [(seed, False) for seed in sorted({*SEEDS, 67, 161, 193})] + [(s, True) for s in FEW_SEEDS],
)
def test_an_extreme_figure_gives_the_optimum_of_its_plain_twin(firmgrid, seed, carries):
    rng = random.Random(f"extreme {seed}")
    case = plain_case(seed, rng)
    extreme = EXTREMES[seed % len(EXTREMES)]
    # These two would move the twin's hours, which are a profile, but not the case's prices.
    if extreme is with_forbidden_hours and case["method"]["name"] in (
        "deterministic",
        "wasserstein",
    ):
        case["method"] = {}
    for storage in case["storage"]:
        storage["carry_over"] = carries
    twin = copy.deepcopy(case)
    extreme(case, twin, rng)
    expected = solved(firmgrid, twin)
    whole, parts = (
        solved(firmgrid, case, f"solver.strategy={s}") for s in ("extensive", "decomposed")
    )
    assert (whole is None) == (parts is None)
    # Where the twin has no plan, the case may have one that pays the extreme price.
    if expected or whole:
        assert_same_optimum(whole, expected or parts)
        assert_same_optimum(parts, expected or whole)


@pytest.mark.parametrize("seed", SEEDS)
def test_limits_that_a_known_plan_keeps_are_never_called_infeasible(firmgrid, seed):
    rng = random.Random(f"limits {seed}")
    case = plain_case(seed, rng)
    case["economics"].setdefault("value_of_lost_load", 5)
    case.pop("limits", None)
    known = solved(firmgrid, case)
    if known is None:
        return
    limits = {"budget": known["capital_cost"], "operating_cost": known["operating_cost"]}
    case["limits"] = {
        name: limits[name] + rng.choice([1e-3, 0.1, 1]) * abs(limits[name]) + 1
        for name in rng.sample(sorted(limits), rng.choice([1, 2]))
    }
    aim = rng.choice(["investment", "investment", "operation"])
    case["objective"] = {"minimize": aim}
    whole, parts = (
        solved(firmgrid, case, f"solver.strategy={s}") for s in ("extensive", "decomposed")
    )
    reached = known["capital_cost" if aim == "investment" else "operating_cost"]
    for one, other in ((whole, parts), (parts, whole)):
        least = min(reached, other["objective"])
        assert one["lower_bound"] <= least + 1e-5 * abs(least) + 0.05


@pytest.mark.parametrize("seed", SEEDS)
def test_a_test_day_beyond_all_supply_sheds_and_breaks_no_physics(firmgrid, seed):
    rng = random.Random(f"test days {seed}")
    case = uncertain_case(3_000_000 + seed, days=2, curves=False)
    steps = 1440 // case["time"]["step_minutes"]
    load = case["series"]["load"]["values"]
    load[steps:] = [rng.choice([100, 1e4]) * value for value in load[steps:]]
    case |= {"days": {"train": "1", "test": "2"}, "method": {}, "demand_response": []}
    case["economics"].pop("value_of_lost_load", None)
    case["limits"] = {"each_day": True, "unserved_share": 0.3}
    wishing = solved(firmgrid, case)
    if wishing is None:
        return
    del case["limits"]
    free = firmgrid.evaluate(case, wishing["plan"])["test"]
    assert wishing["test"]["violated_days"] == free["violated_days"] == 0
    assert wishing["test"]["unserved_share"] == pytest.approx(free["unserved_share"], abs=1e-6)
    assert wishing["test"]["days_over_limits"] == 1 and free["unserved_share"] > 0.3


@pytest.mark.parametrize(("name", "optimum"), [("gigawatts", 3213097), ("dear-shedding", 53968.82)])
def test_cases_at_the_edge_of_the_solvers_tolerances(firmgrid, root, strategy, name, optimum):
    result = firmgrid.plan(root / "tests" / "cases" / f"{name}.toml", strategy)
    assert result["objective"] == pytest.approx(optimum, rel=5e-6)
    assert result["train"]["shed"] >= 0


def test_a_size_far_above_the_demand_is_no_endless_profit(firmgrid, strategy):
    case = {
        "power_unit": "kW",
        "time": {"step_minutes": 1440},
        "series": {"flat": {"values": [1]}},
        "load": [{"power": 1e-6, "profile": "flat"}],
        "grid": [{"buy_price": 0.3, "sell_price": 0.1}],
        "renewable": [{"profile": "flat", "build": {"annual_cost": 376, "max": 100}}],
    }
    assert firmgrid.plan(case, strategy)["objective"] == pytest.approx(100 * (376 - 876))


def test_a_proof_of_slopes_that_can_crash_the_solvers_presolve(firmgrid):
    firmgrid.write("facets.csv", FACETS_CSV)
    assert solved(firmgrid, drawn_case(2599))["status"] == "heuristic"
