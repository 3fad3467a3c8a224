"""The replay in time order, outages, money, and the comparison of methods."""

import csv
import itertools
import random

import pytest
from comparing import FEW_SEEDS
from pytest import approx
from random_cases import random_case

# Sun for the first half of days 1 and 4; none on days 2 and 3. A full battery lasts 36 hours.
LULL = """
power_unit = "kW"
economics = { value_of_lost_load = 2 }
time = { step_minutes = 720 }
series.sun.values = [1, 0, 0, 0, 0, 0, 1, 0]
load = [{ power = 1 }]
renewable = [{ profile = "sun", capacity = 10 }]
storage = [{ name = "battery", power = 10, energy = 36 }]
"""


def column(firmgrid, name):
    with open(firmgrid.folder / "out" / "time_order.csv") as file:
        return [float(row[name]) for row in csv.DictReader(file)]


def test_storage_carries_into_a_lull_until_it_is_empty(firmgrid):
    result = firmgrid.plan(LULL, flags=["--out", "out"])
    order = result["time_order"]
    assert result["train"]["shed"] == approx(48 * 365 / 4)
    assert column(firmgrid, "shed [kW]") == approx([0, 0, 0, 0, 1, 1, 0, 0])
    assert column(firmgrid, "battery starting level [kWh]")[1:6] == approx([36, 24, 12, 0, 0])
    assert (order["hours_short"], order["longest_shortage_hours"]) == (24, 24)
    assert order["longest_shortage_start"] == {"day": 3, "step": 1}
    assert order["unserved"] == approx(24 * 365 / 4)
    assert order["operating_cost"] == approx(2 * order["unserved"])


def test_a_short_look_ahead_misses_what_a_long_one_prepares_for(firmgrid):
    case = {
        "power_unit": "kW",
        "time": {"step_minutes": 720},
        "economics": {"value_of_lost_load": 5},
        "series": {"load": {"values": [1, 1, 1, 1, 1, 1, 3.5, 3.5]}},
        "load": [{"profile": "load"}],
        "generator": [{"capacity": 2, "marginal_cost": 1}],
        "storage": [{"power": 2, "energy": 100, "charge_efficiency": 0.8, "self_discharge": 1e-4}],
    }
    unserved = [
        firmgrid.plan(case, f"checks.look_ahead_hours={hours}")["time_order"]["unserved"]
        for hours in (24, 96)
    ]
    assert unserved[0] > 0 == unserved[1]


def test_a_generator_below_its_minimum_load_runs_up_or_stops(firmgrid):
    case = {
        "power_unit": "kW",
        "time": {"step_minutes": 480},
        "economics": {"value_of_lost_load": 10},
        "series": {"load": {"values": [8, 2, 0.1]}},
        "load": [{"profile": "load"}],
        "generator": [{"capacity": 10, "marginal_cost": 1, "min_load": 0.4}],
    }
    order = firmgrid.plan(case)["time_order"]
    assert order["operating_cost"] == approx(8 * 365 * (8 + 4 + 10 * 0.1))
    assert (order["dumped"], order["unserved"]) == approx((8 * 365 * 2, 8 * 365 * 0.1))
    case["generator"][0] |= {"capacity": 0, "build": {"annual_cost": 1, "unit": 5, "min": 10}}
    assert firmgrid.plan(case)["time_order"]["dumped"] == 0


def test_a_battery_spares_a_generator_its_minimum_load(firmgrid):
    case = {
        "power_unit": "kW",
        "time": {"step_minutes": 360},
        "series": {"load": {"values": [1] * 40}},
        "load": [{"profile": "load"}],
        "generator": [{"capacity": 10, "marginal_cost": 1, "min_load": 0.4}],
        "storage": [{"power": 5, "energy": 40, "throughput_cost": 0.01}],
    }
    order = firmgrid.plan(case)["time_order"]
    assert order["unserved"] == 0
    assert order["operating_cost"] < 1.2 * 8760  # Without the battery, four times.


@pytest.mark.parametrize("seed", FEW_SEEDS)
def test_without_links_time_order_changes_nothing(firmgrid, seed):
    case = random_case(160_000 + seed) | {"storage": [], "limits": {}}
    case["economics"]["value_of_lost_load"] = 5
    for generator in case["generator"]:
        generator.pop("ramp", None)
    result = firmgrid.plan(case)
    assert result["time_order"]["operating_cost"] == approx(
        result["train"]["operating_cost"], rel=1e-4, abs=1
    )


@pytest.mark.parametrize("seed", FEW_SEEDS)
def test_levels_follow_on_and_stay_within_the_battery(firmgrid, seed):
    case = random_case(170_000 + seed, days=5) | {"limits": {}}
    case["economics"]["value_of_lost_load"] = 5
    case["storage"] = [{"name": "b", "power": 2.0, "energy": 200.0, "soc_min": 0.1}]
    case["generator"][0]["min_load"] = 0.5
    firmgrid.plan(case, flags=["--out", "out"])
    levels = column(firmgrid, "b starting level [kWh]")
    most = 2 * case["time"]["step_minutes"] / 60
    assert min(levels) >= 20 - 1e-3 and max(levels) <= 200 + 1e-3
    assert all(abs(b - a) <= most + 1e-3 for a, b in itertools.pairwise(levels))


def test_an_outage_from_each_step(firmgrid):
    case = LULL + "grid = [{ buy_price = 3 }]"  # Dearer than shedding, so the levels stay.
    outage = firmgrid.plan(case, flags=["--out", "out"])["outage"]
    assert column(firmgrid, "outage survived [h]") == [48, 36, 24, 12, 0, 0, 72, 60]
    assert outage["share_surviving"]["24"] == 5 / 8
    halved = firmgrid.plan(case, "checks.critical_share=0.5")["outage"]
    assert halved["share_surviving"]["168"] >= 3 / 8
    assert "outage" not in firmgrid.plan(LULL)


SOLAR = """
power_unit = "MW"
economics = { discount_rate = 0.05 }
time = { step_minutes = 720 }
series.sun.values = [1, 0]
load = [{ power = 1 }]
grid = [{ buy_price = 100, emission_rate = 0.5 }]
[[renewable]]
name = "solar"
profile = "sun"
build = { capex = 2e6, lifetime = 20, fixed_om = 19e3 }
"""


def test_money_by_hand(firmgrid):
    money = firmgrid.evaluate(SOLAR, {"solar": {"power": 2}})["money"]
    present = sum(1.05**-year for year in range(1, 21))
    assert money["net_present_cost"] == approx(4e6 + (38e3 + 438e3) * present)
    assert money["cost_per_kwh"] == approx((4e6 / present + 476e3) / 8.76e6)
    assert money["payback_years"] == approx(4e6 / 400e3)
    assert (1 - 1.05 ** -money["discounted_payback_years"]) / 0.05 == approx(10)
    assert (money["renewable_share"], money["curtailed"], money["emissions"]) == approx(
        (0.5, 4380, 2190)
    )
    assert firmgrid.evaluate(SOLAR, {"solar": {"power": 30}})["money"]["payback_years"] is None


def peaky(days):
    """A load of 1 kW, but of 3 on every fourth day. Firm capacity for it pays."""
    return {
        "power_unit": "kW",
        "time": {"step_minutes": 1440},
        "economics": {"value_of_lost_load": 1},
        "series": {"load": {"values": [3 if d % 4 == 3 else 1 for d in range(days)]}},
        "load": [{"profile": "load"}],
        "generator": [{"name": "engine", "build": {"annual_cost": 1000}}],
    }


def test_compare_on_the_test_days(firmgrid):
    table = firmgrid.json(
        "compare", peaky(48) | {"days": {"test": "9..48"}}, flags=["--out", "out"]
    )
    mean, stochastic = (table["methods"][name] for name in ("deterministic", "stochastic"))
    assert mean["in_sample"]["promised"] == approx(1500)
    assert mean["out_of_sample"]["realised"]["value"] == approx(1500 + 8760 * 1.5 / 4)
    assert mean["out_of_sample"]["shed"]["value"] == approx(8760 * 1.5 / 4)
    assert mean["out_of_sample"]["tail"]["value"] == approx(1500 / 365 + 36)
    assert stochastic["out_of_sample"]["realised"] == approx(
        {"value": 3000, "low": 3000, "high": 3000}
    )
    assert mean["out_of_sample"]["regret"]["low"] > 0
    assert set(table["left_out"]) == {"cvar", "box", "moment", "endogenous", "bayesian"}
    assert (firmgrid.folder / "out" / "comparison.csv").read_text().count("\n") == 1 + len(
        table["methods"]
    )


def test_compare_by_cross_validation_never_judges_a_plan_on_its_own_days(firmgrid):
    table = firmgrid.json("compare", peaky(5), flags=["--methods", "robust"])
    robust = table["methods"]["robust"]
    # Four folds know the peak and build 3 kW. The fifth builds 1, and then meets it.
    assert (table["folds"], robust["in_sample"]["promised"]) == (5, approx(2600))
    assert robust["out_of_sample"]["realised"]["value"] == approx(2600 + 8760 * 2 / 5)
    assert robust["plan"]["engine"]["power"] == approx(3)


def test_the_intervals_cover_the_truth_about_as_often_as_they_say(firmgrid):
    covered = 0
    for seed in range(40):
        rng = random.Random(seed)
        case = peaky(201) | {
            "days": {"train": 1, "test": "2..201"},
            "generator": [],
            "grid": [{"buy_price": 0.5}],
        }
        case["series"]["load"]["values"] = [rng.uniform(0, 2) for _ in range(201)]
        cost = firmgrid.json("compare", case, flags=["--methods", "stochastic"])["methods"][
            "stochastic"
        ]["out_of_sample"]["realised"]
        covered += cost["low"] <= 4380 <= cost["high"]
        assert cost["high"] - cost["low"] == approx(2 * 1.96 * 4380 * 0.577 / 200**0.5, rel=0.5)
    assert covered >= 33


def test_compare_refuses_what_it_cannot_judge(firmgrid):
    assert "needs unseen days" in firmgrid.refusal(peaky(1), verb="compare")
    assert '"robust"' in firmgrid.refusal(peaky(4), verb="compare", flags=["--methods", "robus"])


@pytest.mark.parametrize(
    ("sets", "dial"),
    [
        (["method.name=wasserstein"], "radius"),
        (["method.name=robust", "method.set=box"], "budget"),
        (["method.name=moment"], "budget"),
    ],
)
def test_auto_chooses_the_dial_from_the_training_days_alone(firmgrid, sets, dial):
    case = peaky(6) | {"days": {"test": 6}}
    case["series"]["load"] = {"values": [1, 1.1, 1.2, 1.3, 1.6, 1], "up": 0.25, "down": 0.25}
    case["economics"]["value_of_lost_load"] = 10
    result = firmgrid.plan(case, *sets, f"method.{dial}=auto")
    tuning = result["tuning"]
    assert tuning["chosen"] == min(tuning["trials"], key=lambda trial: trial["cost"])["value"] > 0
    assert result["objective"] == approx(
        firmgrid.plan(case, *sets, f"method.{dial}={tuning['chosen']}")["objective"], rel=2e-4
    )
    case["series"]["load"]["values"][5] = 50
    trials = firmgrid.plan(case, *sets, f"method.{dial}=auto")["tuning"]["trials"]
    assert trials == [approx(trial, rel=2e-3) for trial in tuning["trials"]]
