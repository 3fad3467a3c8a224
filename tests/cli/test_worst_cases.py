"""The robust and Wasserstein methods."""

import csv
import itertools
import json
import math

import numpy as np
import pytest
from comparing import FEW_SEEDS, SEEDS, assert_never_falls, close, cost, outcome
from pytest import approx
from random_cases import in_megawatts, uncertain_case
from reference_model import worst_case_optimum

BOX = ("method.name=robust", "method.set=box")
BALL = ("method.name=wasserstein",)
METHODS = [
    {"name": "robust"},
    {"name": "robust", "set": "box"},
    {"name": "robust", "set": "box", "budget": 1},
    {"name": "robust", "set": "box", "budget": 0.4},
    {"name": "robust", "set": "box", "budget": 1.5},
    {"name": "wasserstein", "radius": 0.03},
    {"name": "wasserstein", "radius": 0.4},
]


def with_method(seed, **options):
    return uncertain_case(seed, **options) | {"method": METHODS[seed % len(METHODS)]}


@pytest.mark.parametrize("seed", SEEDS)
def test_small_cases_match_brute_force(firmgrid, seed):
    case = with_method(100_000 + seed, days=2, steps=2, curves=False, units=seed % 5 == 0)
    expected = close(worst_case_optimum(case))
    assert cost(firmgrid, case, "solver.strategy=decomposed") == expected
    assert cost(firmgrid, case, "solver.strategy=extensive") == expected


@pytest.mark.parametrize("seed", FEW_SEEDS)
def test_strategies_units_and_evaluation_agree(firmgrid, seed):
    case = with_method(110_000 + seed, days=4, steps=4)
    result = outcome(firmgrid, case, "solver.strategy=decomposed", "solver.gap=1e-5")
    other = cost(firmgrid, in_megawatts(case), "solver.strategy=extensive", "solver.gap=1e-5")
    assert other == (result and approx(result["objective"], rel=3e-5))
    if result:
        evaluated = firmgrid.evaluate(case, result["plan"])
        assert evaluated["objective"] == approx(result["objective"], rel=1e-5)
        assert evaluated["worst_case"]["exact"]


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_cost_rises_from_stochastic_with_the_radius_and_the_budget(firmgrid, seed):
    case = uncertain_case(120_000 + seed, days=3, steps=3) | {"method": {}}
    stochastic = close(cost(firmgrid, case))
    by_radius = [
        cost(firmgrid, case, *BALL, f"method.radius={r}") for r in (0, 1e-6, 0.02, 0.5, 50)
    ]
    by_budget = [cost(firmgrid, case, *BOX, f"method.budget={b}") for b in (0, 0.3, 1, 1.6, "inf")]
    for costs in (by_radius, by_budget):
        assert costs[0] == stochastic
        assert_never_falls(costs)


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_a_huge_radius_is_the_worst_case_of_the_support(firmgrid, seed):
    case = uncertain_case(130_000 + seed, days=3, steps=2) | {"method": {}}
    case["series"]["tariff"]["values"] = case["series"]["tariff"]["values"][:2] * 3
    huge = cost(firmgrid, case, *BALL, "method.radius=1e9")
    # The same as planning for the worst of a history that holds every corner of the support.
    ends = []
    for series in (case["series"]["load"], case["series"]["sun"]):
        days = np.reshape(series["values"], (3, 2))
        ends += zip(
            (1 - series["down"]) * days.min(0), (1 + series["up"]) * days.max(0), strict=True
        )
    corners = np.array(list(itertools.product(*ends)))
    case["series"]["load"]["values"] = corners[:, :2].ravel().tolist()
    case["series"]["sun"]["values"] = corners[:, 2:].ravel().tolist()
    case["series"]["tariff"]["values"] = case["series"]["tariff"]["values"][:2]
    assert huge == close(cost(firmgrid, case, "method.name=robust"))


@pytest.mark.parametrize("seed", SEEDS[::6])
def test_a_proof_cut_short_still_brackets_the_truth(firmgrid, seed):
    case = uncertain_case(140_000 + seed, days=3, steps=6) | {"method": METHODS[2 + seed % 5]}
    case["economics"]["value_of_lost_load"] = 3
    case["storage"] = [{"name": "b", "power": 30, "energy": 200, "charge_efficiency": 0.9}]
    case.pop("limits", None)
    run = firmgrid.run("plan", case, "method.proof_effort=0", flags=["--json"])
    rough = json.loads(run.stdout)
    assert (run.returncode, rough["status"]) in [(0, "optimal"), (4, "unproved")]
    truth = firmgrid.evaluate(case, rough["plan"])
    assert truth["worst_case"]["exact"]
    slack = 1e-5 * truth["objective"]
    assert rough["worst_case"]["found_cost"] - slack <= truth["operating_cost"]
    assert truth["operating_cost"] <= (rough["worst_case"]["proved_cost"] or math.inf) + slack
    assert rough["lower_bound"] <= firmgrid.plan(case)["objective"] + slack


@pytest.mark.parametrize("seed", range(6))
def test_a_battery_that_matters_matches_brute_force(firmgrid, seed):
    case = uncertain_case(145_000 + seed, days=2, steps=3, curves=False, units=False)
    case["series"]["load"] |= {"up": 0.3, "down": 0}
    case["series"]["sun"] |= {"up": 0, "down": 0.2}
    case["economics"]["value_of_lost_load"] = 3
    battery = {"name": "b", "power": 30, "energy": 300, "charge_efficiency": 0.9}
    case["storage"] = [battery | {"self_discharge": seed % 2 / 100, "bus": case["load"][0]["bus"]}]
    case |= {"limits": {}, "method": METHODS[2 if seed < 4 else 6]}
    # Too little work for any branching, so the proof is that over the store's value.
    assert cost(firmgrid, case, "method.proof_effort=1e-9") == close(worst_case_optimum(case))


@pytest.mark.parametrize("carry_over", ["false", "true"])
def test_hourly_days_with_a_battery_are_proved(firmgrid, root, carry_over):
    sets = (*BALL, "method.radius=0.5", "days.train=1..365/60", "days.test=")
    case = root / "examples" / "village.toml"
    result = firmgrid.plan(case, *sets, f"storage.battery.carry_over={carry_over}")
    assert result["plan"]["battery"]["energy"] > 0
    worst = result["worst_case"]
    assert worst["proved_cost"] == approx(worst["found_cost"], abs=1e-4 * result["objective"])


@pytest.mark.parametrize("method", METHODS[::3], ids=str)
def test_the_answer_does_not_depend_on_the_threads(firmgrid, method):
    case = uncertain_case(150_001, days=25, steps=3) | {"method": method, "limits": {}}
    case["economics"]["value_of_lost_load"] = 3
    first, second = (firmgrid.plan(case, f"solver.threads={n}") | {"solver": None} for n in (1, 3))
    assert first == second


def test_the_worst_day_is_the_dull_one(firmgrid, hand, strategy):
    # On the dull day a kW of solar saves 365 * 3 * 0.30 = 328.5, less than its 700.
    result = firmgrid.plan(hand, strategy, "method.name=robust", "renewable.solar.build.min=10")
    assert result["objective"] == approx(262_800 + 10 * (700 - 328.5))
    assert [day["day"] for day in result["worst_case"]["days"]] == [2, 1]


def test_a_fractional_budget_moves_part_of_the_way(firmgrid, hand, strategy):
    # Half the budget takes 10% off the sun: 111.1 kW then does what 100 did.
    result = firmgrid.plan(hand, strategy, *BOX, "method.budget=0.5", "series.sun.down=0.2")
    assert result["objective"] == approx(250_675 + 700 * 100 / 9, rel=1e-4)


def test_the_radius_follows_from_the_confidence(firmgrid, hand):
    result = firmgrid.plan(hand, *BALL, "method.confidence=0.3", "series.sun.down=0.2")
    assert result["worst_case"]["radius"] == approx((1 - 0.2) * math.sqrt(math.log(1 / 0.7) / 4))


def test_the_worst_distribution_is_shown_and_keeps_to_the_radius(firmgrid, tiny3, strategy):
    result = firmgrid.plan(tiny3, strategy, *BALL, "method.radius=0.05", flags=["--out", "out"])
    days = result["worst_case"]["days"]
    assert result["objective"] == approx(148_625.771, rel=1e-4)
    assert sum(day["weight"] for day in days) == approx(1)
    assert sum(day["weight"] * day["distance"] for day in days) == approx(0.05)
    assert 365 * sum(day["weight"] * day["cost"] for day in days) == approx(
        result["operating_cost"], rel=1e-4
    )
    with open(firmgrid.folder / "out" / "worst_days.csv") as file:
        rows = list(csv.DictReader(file))
    history = {"load": [0.45, 0.8, 1.0, 0.5, 0.7, 0.9], "sun": [0.05, 0.7, 0.1, 0, 0.45, 0.05]}
    moved = sum(
        float(row["weight"])
        * abs(float(row[name]) - values[3 * int(row["day"]) + int(row["step"]) - 4])
        for row in rows
        for name, values in history.items()
    )
    assert moved == approx(0.05)


def test_unbounded_support_adds_a_constant_to_the_stochastic_plan(firmgrid, tiny3):
    stochastic = firmgrid.plan(tiny3)
    sets = (*BALL, "method.radius=0.05", "method.support=unbounded")
    result = firmgrid.plan(tiny3, *sets)
    assert result["plan"] == stochastic["plan"]
    # One more unit of the series is 120 kW, shed for 8 hours at 2 a kWh.
    assert result["objective"] == approx(stochastic["objective"] + 365 * 0.05 * 120 * 8 * 2)
    assert "value_of_lost_load" in firmgrid.refusal(tiny3, *sets, "economics={}")


def test_what_is_only_searched_is_said(firmgrid, root):
    sets = (*BALL, "method.radius=0.5", "days.train=1..365/60", "method.proof_effort=0")
    run = firmgrid.run("plan", root / "examples" / "village.toml", *sets, "days.test=")
    assert run.returncode == 4
    for phrase in ("costs at most", "Only searched", "Proved: none takes it above"):
        assert phrase in run.stdout


def test_a_deviation_that_cannot_be_served_is_named(firmgrid, hand, strategy):
    sets = (
        *BOX,
        "economics={}",
        "series.load={ values = [1, 1, 1, 1], up = 0.1 }",
        "load.village.profile=load",
    )
    message = firmgrid.refusal(hand, strategy, *sets, status=3)
    assert "a deviation from day 1: at step 1 (00:00), 10 kW of load" in message
    assert "cannot be served" in firmgrid.evaluate(hand, {}, *sets)["broken_limits"][0]


def test_a_box_in_which_nothing_moves_is_pointed_out(firmgrid, hand):
    result = firmgrid.plan(hand, *BOX)
    assert result["objective"] == approx(250_675)
    assert "no series can deviate" in result["warnings"][0]


@pytest.mark.parametrize(
    ("sets", "cause"),
    [
        ([*BALL, "method.radius=-1"], "not negative, but is -1"),
        ([*BALL, "method.confidence=0"], "above 0 and below 1, but is 0"),
        ([*BALL, "method.confidence=1"], "above 0 and below 1, but is 1"),
        ([*BALL], "needs method.radius or method.confidence"),
        ([*BALL, "method.radius=1", "method.confidence=0.5"], "not both"),
        ([*BOX, "method.budget=-1"], "not negative"),
        (["method.name=robust", "method.set=ball"], 'one of "days", "box"'),
        ([*BOX, "generator.diesel.marginal_cost=load"], "both a price and a profile"),
    ],
)
def test_bad_settings(firmgrid, tiny3, sets, cause):
    assert cause in firmgrid.refusal(tiny3, *sets)


def test_an_overridden_radius_replaces_the_files_confidence(firmgrid, tiny3):
    case = tiny3 + '[method]\nname = "wasserstein"\nconfidence = 0.5'
    assert firmgrid.plan(case, "method.radius=0")["objective"] == approx(129_101.457)


def test_a_worst_case_may_pay_a_prohibitive_price(firmgrid, tiny3):
    sets = (*BALL, "method.confidence=0.05")
    dear, prohibitive = (
        firmgrid.plan(tiny3, *sets, f"economics.value_of_lost_load={price}")["objective"]
        for price in (1e4, 1e12)
    )
    assert dear <= prohibitive * (1 + 1e-4) <= 1e8 * dear
