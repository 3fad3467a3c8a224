"""A day of weight n is n such days."""

import copy
import tomllib

import pytest
from comparing import FEW_SEEDS, close
from pytest import approx
from random_cases import uncertain_case
from test_random_run import METHODS, solved

WEIGHTS = "days.weights=[1, 3]"


def repeated(case, weights):
    case = copy.deepcopy(case)
    steps = 1440 // case["time"]["step_minutes"]
    for series in case["series"].values():
        days = [series["values"][d * steps : (d + 1) * steps] for d in range(len(weights))]
        series["values"] = [v for day, n in zip(days, weights, strict=True) for v in day * n]
    return case


def test_the_dull_day_three_times_as_often(firmgrid, hand, strategy):
    """A kW of solar then saves 365 * 5.25 * 0.30 = 575 a year, up to 100 kW."""
    assert firmgrid.plan(hand, strategy, WEIGHTS)["plan"]["solar"]["power"] == 0
    result = firmgrid.plan(hand, strategy, WEIGHTS, "renewable.solar.build.annual_cost=500")
    assert result["objective"] == approx(50_000 + 365 * (2400 - 525) * 0.3)
    assert result["train"]["weights"] == {"1": 0.25, "2": 0.75}


@pytest.mark.parametrize(
    "sets",
    [
        ["days.weights=[2190, 6570]"],
        ["days.weights=often", "series.often={values=[1, 1, 3, 3]}"],
        ["days.weights=often", "series.often={values=[0.25, 0.75], step_minutes=1440}"],
    ],
)
def test_only_ratios_count_and_a_series_of_them_does_not_deviate(firmgrid, hand, sets):
    ball = ("method.name=wasserstein", "method.confidence=0.01")
    expected = firmgrid.plan(hand, *ball, WEIGHTS)
    result = firmgrid.plan(hand, *ball, *sets)
    assert result["objective"] == approx(expected["objective"])
    assert result["worst_case"]["radius"] == approx(expected["worst_case"]["radius"])


@pytest.mark.parametrize("seed", FEW_SEEDS)
def test_every_method_plans_as_on_repeated_days(firmgrid, seed):
    case = uncertain_case(540_000 + seed, days=3, steps=2, curves=False, units=False)
    case["series"]["load"]["up"] = 0.2
    case["method"] = METHODS[seed % 7]
    result = solved(firmgrid, case, "days.weights=[3, 1, 2]")
    expected = solved(firmgrid, repeated(case, [3, 1, 2]))
    assert (result and result["objective"]) == close(expected and expected["objective"], rel=5e-5)


@pytest.fixture
def feeder():
    """Without storage, so that the order of the days does not matter."""
    return {
        "power_unit": "kW",
        "economics": {"value_of_lost_load": 5, "discount_rate": 0.05},
        "time": {"step_minutes": 720},
        "network": {"physics": "lindistflow", "base_kv": 0.4},
        "line": [{"from": 1, "to": 2, "r": 0.05, "x": 0.02}],
        "series": {
            "load": {"values": [40, 60, 50, 90, 20, 30, 130, 170, 10, 70]},
            "sun": {"values": [0, 1, 0, 0.5, 0, 0.9, 0, 0.1, 0, 0.3]},
        },
        "load": [{"bus": 2, "profile": "load"}],
        "grid": [{"buy_price": 0.3, "import_limit": 100, "emission_rate": 0.5}],
        "generator": [{"capacity": 20, "marginal_cost": 0.5}],
        "renewable": [
            {"bus": 2, "profile": "sun", "build": {"capex": 5000, "lifetime": 20, "max": 80}}
        ],
    }


def test_test_days_and_evidence_are_those_of_repeated_days(firmgrid, feeder):
    weights = [2, 1, 5, 1, 2]
    result = firmgrid.plan(feeder, f"days.weights={weights}", "days.test=3..5")
    expected = firmgrid.plan(repeated(feeder, weights), "days.test=4..11")
    for part, names in {
        "train": ("operating_cost", "demand", "emissions"),
        "test": ("operating_cost", "shed", "unserved_share", "renewable_share", "curtailed"),
        "ac_check": ("losses", "loss_share"),
        "time_order": ("operating_cost", "unserved"),
        "money": ("cash_cost", "cost_per_kwh", "payback_years"),
    }.items():
        for name in names:
            assert result[part][name] == approx(expected[part][name], rel=1e-5), (part, name)
    assert result["test"]["shed"] > 0
    # The site carries itself through both steps of day 3, and the night of day 5.
    assert result["outage"]["share_surviving"]["12"] == approx((5 + 5 + 2) / 16)
    checked = firmgrid.json("check", feeder, f"days.weights={weights}")
    assert checked["demand"] == approx(firmgrid.json("check", repeated(feeder, weights))["demand"])


def test_a_comparison_weighs_its_unseen_days(firmgrid, feeder):
    sets = ("days.weights=[2, 1, 5, 1, 2]", "days.test=3..5")
    result = firmgrid.plan(feeder, *sets)
    table = firmgrid.json("compare", feeder, *sets, flags=("--methods", "stochastic"))
    realised = table["methods"]["stochastic"]["out_of_sample"]["realised"]
    assert realised["value"] == approx(result["investment_cost"] + result["test"]["operating_cost"])


@pytest.mark.parametrize("clustering", ["k-means", "agglomerative", "k-medoids"])
def test_representatives_carry_the_weights_of_their_days(firmgrid, clustering):
    """Days of 10 and 12 make one cluster, whose mean is 11.8 and whose medoid is 12."""
    case = {
        "power_unit": "kW",
        "time": {"step_minutes": 1440},
        "series": {"load": {"values": [10, 12, 50]}},
        "days": {"weights": [1, 9, 10], "representative": 2, "keep_extremes": False},
        "load": [{"profile": "load"}],
        "grid": [{"buy_price": 1}],
    }
    result = firmgrid.plan(case, f"days.clustering={clustering}")
    low = 12 if clustering == "k-medoids" else 11.8
    assert result["objective"] == approx(8760 * (low + 50) / 2)
    assert result["reduction"]["objective_on_all_days"] == approx(8760 * (11.8 + 50) / 2)


@pytest.mark.parametrize("simulator", ["convex", "replay"])
def test_a_simulator_weighs_the_days(firmgrid, hand, simulator):
    sets = ("method.name=bayesian", f"method.simulator={simulator}", "method.evaluations=4")
    for one in firmgrid.json("plan", hand, WEIGHTS, *sets)["journal"]["evaluations"]:
        size = one["plan"]["solar"]["power"]
        used = (min(100, size) + 3 * min(100, size / 4)) / 4
        assert one["cost"] == approx(700 * size + 365 * 3.6 * (200 - used))


def test_a_day_without_weight_is_not_trained_on_but_may_be_a_stress_day(firmgrid, hand):
    assert firmgrid.plan(hand, "days.weights=[4, 0]")["train"]["days"] == 1
    sets = ("days.stress=2", "generator.diesel.capacity=60", "renewable.solar.build.max=0")
    result = firmgrid.plan(hand, "days.weights=[4, 0]", *sets)
    assert result["stress"]["shed_per_day"] == approx(24 * 40)


@pytest.mark.parametrize(
    ("sets", "words"),
    [
        (
            ["days.weights=[1, 2, 3]"],
            "has 3 numbers, but needs one for each of the history's 2 days",
        ),
        (["days.weights=[1, -2]"], "each of days.weights must be"),
        (["days.weights=3"], "must be a list of numbers, or a series' name"),
        (["days.weights=[0, 0]"], "no day is left to train on"),
        (["days.weights=[1, 0]", "days.test=2"], "day 2 is in days.test with a weight of 0"),
        (["days.weights=[1, 1e-9]"], "needs at least a millionth"),
        (["days.weights=sun"], "goes from 0 to 1 within day 1"),
        (["days.weights=w", "series.w={values=[1, 1, -1, -1]}"], 'series "w" is negative'),
        (
            ["days.weights=sun", "series.sun.values=[1, 1, 2, 2]"],
            "may not name the series that gives",
        ),
    ],
)
def test_refusals(firmgrid, hand, sets, words):
    assert words in firmgrid.refusal(hand, *sets)


def test_storage_does_not_carry_over_between_days_of_unequal_weight(firmgrid, hand):
    case = tomllib.loads(hand) | {"storage": [{"name": "battery", "power": 50, "energy": 2000}]}
    apart = firmgrid.plan(case, WEIGHTS)
    result = firmgrid.plan(case, WEIGHTS, "format=2")
    assert result["objective"] == approx(apart["objective"])
    assert any("storage ends each as it began" in text for text in result["warnings"])
    joined = "storage.battery.carry_over=true"
    message = firmgrid.refusal(case, WEIGHTS, joined)
    assert 'days.weights does not go with the carry_over of "battery"' in message
    alike = firmgrid.plan(case, "days.weights=[2, 2]", joined)
    assert alike["objective"] == approx(firmgrid.plan(case, joined)["objective"])


def test_weighted_days_leave_no_season_unseen(firmgrid, hand):
    sets = ("format=2", "method.name=wasserstein")
    assert firmgrid.plan(hand, *sets)["ball"]["unseen_share"] > 0.9
    assert firmgrid.plan(hand, *sets, WEIGHTS)["ball"]["unseen_share"] == 0


def test_generated_days_are_refused(firmgrid, hand):
    case = repeated(tomllib.loads(hand), [2, 2])
    message = firmgrid.refusal(case, "days.weights=[1, 2, 3, 4]", "days.generated=5")
    assert "days.generated does not go with days.weights" in message
