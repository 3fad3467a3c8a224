"""Objectives, stress days, quotas and emissions."""

import json
import re

import pytest
from comparing import FEW_SEEDS, SEEDS, close, cost, outcome
from pytest import approx
from random_cases import FACETS_CSV, limited, random_case, uncertain_case
from reference_model import optimum, worst_case_optimum

# A load of 10 kW. The sun shines in the first half of day 1 only, and day 3 needs 14 kW.
SITE = """
power_unit = "kW"
economics = { discount_rate = 0 }
time = { step_minutes = 720 }
days = { train = "1..2" }
series.load.values = [10, 10, 10, 10, 14, 12]
series.sun.values = [1, 0, 0, 0, 0, 0]
load = [{ profile = "load" }]
[[generator]]
name = "diesel"
marginal_cost = 0.3
emission_rate = 0.8
build = { capex = 500, lifetime = 10 }
[[renewable]]
name = "solar"
profile = "sun"
build = { capex = 10000, lifetime = 10, max = 50 }
"""
STRESS = ("days.stress=3", "limits.stress_shed=12")
METHODS = [
    ("method.name=deterministic",),
    ("method.name=stochastic",),
    ("method.name=robust",),
    ("method.name=robust", "method.set=box", "series.sun.down=0.5"),
    ("method.name=wasserstein", "method.radius=0.1"),
    ("method.name=moment", "series.sun.down=0.5", "series.sun.up=0.5"),
    ("method.name=endogenous", "method.epsilon=0"),
]


@pytest.fixture
def facets(firmgrid):
    firmgrid.write("facets.csv", FACETS_CSV)


def size(result, name):
    return result["plan"][name]["power"]


@pytest.mark.parametrize("method", METHODS, ids=" ".join)
def test_a_stress_day_sets_the_firm_capacity(firmgrid, method, strategy):
    result = firmgrid.plan(SITE, *STRESS, *method, strategy)
    assert size(result, "diesel") == approx(13, abs=0.06)  # 1 kW short for 12 hours.
    assert result["stress"]["shed_per_day"] <= 12.001


def test_robust_bounds_each_stress_day_and_the_others_their_mean(firmgrid, strategy):
    sets = ("days.stress=2..3", "limits.stress_shed=12", strategy, "solver.gap=1e-7")
    assert size(firmgrid.plan(SITE, *sets), "diesel") == approx(12, abs=1e-3)
    assert size(firmgrid.plan(SITE, *sets, "method.name=robust"), "diesel") == approx(13, abs=1e-3)


def test_stress_days_are_picked_by_net_load_and_leave_the_training_days(firmgrid):
    case = SITE.replace('train = "1..2"', "stress = { worst = 2 }")
    result = firmgrid.plan(case)
    assert [day["day"] for day in result["stress"]["days"]] == [2, 3]
    assert result["train"]["days"] == 1
    tested = firmgrid.plan(case, "days.stress.worst=1", "days.stress_test=3")
    assert [day["day"] for day in tested["stress"]["days"]] == [2]
    assert tested["stress_test"]["shed_per_day"] == approx(12 * (4 + 2))


def test_each_objective(firmgrid, strategy):
    fuel = 0.3 * 87600
    assert firmgrid.plan(SITE, strategy)["objective"] == approx(500 + fuel, rel=1e-4)
    least = firmgrid.plan(SITE, strategy, "objective.minimize=investment")
    assert least["objective"] == least["capital_cost"] == approx(5000, rel=1e-4)
    running = firmgrid.plan(SITE, strategy, "objective.minimize=operation")
    assert running["objective"] == running["operating_cost"] == approx(0.75 * fuel, rel=1e-4)
    # Nothing is built that saves nothing.
    assert running["capital_cost"] == approx(105_000, rel=2e-3)


def test_a_limit_on_operating_cost(firmgrid, strategy):
    sets = ("objective.minimize=investment", f"limits.operating_cost={0.3 * 87600 * 0.9}")
    assert size(firmgrid.plan(SITE, strategy, *sets), "solar") == approx(4, rel=1e-3)


@pytest.mark.parametrize(
    ("limit", "key", "value"),
    [
        ("renewable_share=0.1", "renewable_share", 0.1),
        (f"emissions={0.8 * 87600 * 0.9}", "emissions", 0.8 * 87600 * 0.9),
    ],
)
def test_a_yearly_quota_is_met_on_the_sunny_day_alone(firmgrid, strategy, limit, key, value):
    result = firmgrid.plan(SITE, strategy, f"limits.{limit}")
    assert size(result, "solar") == approx(4, rel=1e-3)
    assert result["train"][key] == approx(value, rel=1e-3)
    assert "cannot be met" in firmgrid.refusal(
        SITE, strategy, f"limits.{limit}", "limits.each_day=true", status=3
    )


def test_an_unserved_share_allows_shedding_without_a_price(firmgrid, strategy):
    result = firmgrid.plan(SITE, strategy, "limits.unserved_share=0.05", "days.test=3")
    assert size(result, "diesel") == approx(9.5, abs=0.06)
    assert result["train"]["unserved_share"] == approx(0.05, rel=1e-3)
    assert result["operating_cost"] == approx(0.3 * 87600 * 0.95, rel=1e-4)
    assert result["test"]["unserved_share"] >= 7 / 26 - 0.01


def test_an_emission_price_is_part_of_the_cost(firmgrid):
    result = firmgrid.plan(SITE, "economics.emission_price=0.5")
    assert size(result, "solar") == approx(10)
    assert result["operating_cost"] == approx(0.7 * 87600 * 0.75)


@pytest.mark.parametrize(
    ("sets", "name", "nearest"),
    [
        (["limits.budget=4000"], "budget", 5000),
        (["limits.operating_cost=100"], "operating_cost", 0.3 * 87600 * 0.75),
        (["limits.renewable_share=0.9"], "renewable_share", 0.25),
        (["limits.emissions=0"], "emissions", 0.8 * 87600 * 0.75),
        (["limits.unserved_share=0", "generator.diesel.build.max=6"], "unserved_share", 0.3),
        ([*STRESS, "generator.diesel.build.max=12"], "stress_shed", 24),
    ],
)
def test_a_limit_that_cannot_be_met_names_the_nearest_that_can(
    firmgrid, strategy, sets, name, nearest
):
    message = firmgrid.refusal(SITE, strategy, *sets, status=3)
    value = re.search(
        rf"limits.{name} = \S+ cannot be met; the nearest that can is (\S+)", message
    )[1]
    assert float(value) == approx(nearest, rel=3e-3)
    firmgrid.plan(SITE, strategy, *sets, f"limits.{name}={value}")


def test_limits_that_conflict_are_each_named(firmgrid):
    message = firmgrid.refusal(SITE, *STRESS, "limits.budget=6000", status=3)
    assert "any one of these" in message
    assert re.findall(r"nearest that can is (\d+)", message) == ["6500", "24"]
    message = firmgrid.refusal(SITE, "limits.budget=1", "limits.renewable_share=0.9", status=3)
    assert "No one change is enough" in message


@pytest.mark.parametrize("method", METHODS[3:6], ids=" ".join)
def test_a_quota_on_the_year_or_on_each_day_holds_beside_deviations(firmgrid, method):
    sets = (*method, "limits.emissions=1e6")
    yearly, daily = (firmgrid.plan(SITE, *sets, f"limits.each_day={v}") for v in ("false", "true"))
    assert yearly["objective"] == approx(daily["objective"], rel=2e-4)


def test_evaluate_reports_every_limit_that_it_passes(firmgrid):
    sets = (*STRESS, "limits.operating_cost=1", "limits.renewable_share=0.5", "limits.emissions=5")
    result = firmgrid.evaluate(SITE, {"diesel": {"power": 10}}, *sets)
    named = [re.search(r"limits.(\w+)", text)[1] for text in result["broken_limits"]]
    assert named == ["operating_cost", "stress_shed", "renewable_share", "emissions"]
    assert result["operating_cost"] == approx(0.3 * 87600)


def test_the_frontier_is_the_line_of_solar_against_fuel(firmgrid):
    flags = ("--points", "6", "--test", "--out", "out")
    table = firmgrid.json("frontier", SITE, "days.test=3", flags=flags)
    capitals = [point["capital_cost"] for point in table["points"]]
    assert capitals == approx([5000 + 20_000 * p for p in range(6)], rel=3e-3)
    for point in table["points"]:
        solar = (point["capital_cost"] - 5000) / 10_000
        assert point["operating_cost"] == approx(0.3 * 8760 * (10 - solar / 4), rel=2e-4)
        assert point["test_shed"] == approx(72 * 365, rel=0.02)
    assert json.loads((firmgrid.folder / "out" / "frontier.json").read_text()) == table


def test_a_frontier_needs_capital_costs(firmgrid):
    assert "capex" in firmgrid.refusal(
        re.sub("capex = \\d+, lifetime = 10", "annual_cost = 5", SITE), verb="frontier"
    )
    assert "from 2 to" in firmgrid.refusal(SITE, verb="frontier", flags=["--points", "1"])


@pytest.mark.parametrize("seed", SEEDS)
def test_the_optimum_within_limits_is_that_of_an_independent_model(
    firmgrid, facets, seed, strategy
):
    case = limited(
        random_case(110_000 + seed, days=3 + seed % 5 * (1 + seed % 7 // 6 * 6), curves=False), seed
    )
    assert cost(firmgrid, case, strategy) == close(optimum(case), rel=5e-5)


@pytest.mark.parametrize("seed", FEW_SEEDS)
def test_both_strategies_agree_within_limits_on_curves(firmgrid, facets, seed):
    case = limited(random_case(120_000 + seed, days=4), seed)
    extensive = cost(firmgrid, case, "solver.strategy=extensive")
    assert cost(firmgrid, case, "solver.strategy=decomposed") == close(extensive, rel=5e-5)


@pytest.mark.parametrize("seed", FEW_SEEDS)
def test_worst_cases_within_limits_match_every_corner(firmgrid, facets, seed, strategy):
    case = uncertain_case(130_000 + seed, days=3, steps=2, curves=False)
    methods = [
        {"name": "robust"},
        {"name": "robust", "set": "box"},
        {"name": "wasserstein", "radius": 0.2},
    ]
    case["method"] = methods[seed % 3]
    case = limited(case, seed, each_day=True)
    assert cost(firmgrid, case, strategy) == close(worst_case_optimum(case), rel=5e-5)


@pytest.mark.parametrize("seed", FEW_SEEDS)
def test_rules_within_limits_agree_between_strategies(firmgrid, facets, seed):
    case = uncertain_case(140_000 + seed, days=3, steps=2, curves=False)
    case["series"]["load"]["up"] = 0.2
    case["method"] = {"name": "moment", "budget": 1.5}
    case = limited(case, seed, each_day=True)
    extensive = cost(firmgrid, case, "solver.strategy=extensive")
    assert cost(firmgrid, case, "solver.strategy=decomposed") == close(extensive, rel=5e-5)


@pytest.mark.parametrize("seed", FEW_SEEDS)
def test_a_plan_keeps_its_limits_when_it_is_evaluated(firmgrid, facets, seed):
    case = limited(random_case(150_000 + seed, days=5), seed)
    planned = outcome(firmgrid, case, "solver.strategy=decomposed")
    if planned is None:
        assert cost(firmgrid, case, "solver.strategy=extensive") is None
        return
    evaluated = firmgrid.evaluate(case, planned["plan"])
    assert evaluated["broken_limits"] == []
    assert evaluated["objective"] == close(planned["objective"], rel=5e-5)
