"""Storage that carries over, reservoirs and flexible demand."""

import copy
import csv
import json
import random
import subprocess

import pytest
from comparing import FEW_SEEDS, SEEDS, close, cost, outcome
from joined_model import joined, joined_optimum
from pytest import approx
from random_cases import FACETS_CSV, limited, random_case, uncertain_case


def tank(prices, **store):
    """1 kW of demand on days of one step, and a store that costs 1 a year for each kWh."""
    return {
        "format": 2,
        "power_unit": "kW",
        "economics": {},
        "time": {"step_minutes": 1440},
        "series": {"price": {"values": prices}},
        "load": [{"name": "pump"}],
        "grid": [{"name": "grid", "buy_price": "price"}],
        "storage": [
            {"name": "tank", "power": 10, "build": {"energy": {"annual_cost": 1}}} | store,
        ],
    }


def windy_weeks(days=84, seed=0):
    """Wind that blows and fails for days on end, and nothing else but a cheap store."""
    rng = random.Random(seed)
    wind, strength = [], 0.5
    for step in range(days * 4):
        strength = rng.choice([0.02, 0.3, 0.9]) if step % 18 == 0 else strength
        wind.append(round(strength * rng.uniform(0.7, 1.1), 3))
    return {
        "format": 2,
        "power_unit": "kW",
        "economics": {"value_of_lost_load": 10},
        "time": {"step_minutes": 360},
        "series": {"wind": {"values": wind}, "load": {"values": [0.6, 0.9, 1, 0.8] * days}},
        "load": [{"name": "town", "bus": 1, "power": 100, "profile": "load"}],
        "renewable": [
            {"name": "wind", "bus": 1, "profile": "wind", "build": {"annual_cost": 300, "max": 5e3}}
        ],
        "storage": [
            {
                "name": "hydrogen",
                "bus": 1,
                "carry_over": True,
                "charge_efficiency": 0.7,
                "discharge_efficiency": 0.5,
                "charge_power": 0,
                "build": {
                    "power": {"annual_cost": 150, "max": 500},
                    "charge_power": {"annual_cost": 120, "max": 900},
                    "energy": {"annual_cost": 1, "max": 1e6},
                },
            }
        ],
        "method": {},
        "solver": {"gap": 1e-6},
    }


def dispatch(firmgrid, column, of="train"):
    with open(firmgrid.folder / "out" / "dispatch.csv") as file:
        return [float(row[column]) for row in csv.DictReader(file) if row["set"] == of]


def assert_levels_follow(firmgrid, of):
    charge, discharge, level = (
        dispatch(firmgrid, f"hydrogen {name}", of)
        for name in ("charge [kW]", "discharge [kW]", "level [kWh]")
    )
    for t in range(len(level)):
        assert level[t] == approx(level[t - 1] + 6 * (0.7 * charge[t] - 2 * discharge[t]), abs=0.02)


def test_three_days_are_bought_on_the_cheap_one(firmgrid, strategy):
    result = firmgrid.plan(tank([0.1, 0.5, 0.5]), strategy)
    assert result["plan"]["tank"]["energy"] == approx(48)
    assert result["objective"] == approx(48 + 8760 * 0.1)


def test_format_1_ends_each_day_as_it_began_and_says_what_that_costs(firmgrid):
    result = firmgrid.plan(tank([0.1, 0.5, 0.5]), "format=1", "storage.tank.build.energy.max=500")
    assert result["objective"] == approx(8760 * 1.1 / 3)
    (advice,) = [text for text in result["warnings"] if "carry_over" in text]
    assert "924" in advice and "71%" in advice
    chosen = firmgrid.plan(tank([0.1, 0.5, 0.5], carry_over=False))
    assert chosen["objective"] == approx(result["objective"])
    assert not [text for text in chosen["warnings"] if "carry_over" in text]


def test_charging_has_a_rating_of_its_own(firmgrid, strategy):
    case = tank([0.1, 0.5, 0.5], charge_efficiency=0.5)
    case["storage"][0]["build"]["charge_power"] = {"annual_cost": 100}
    result = firmgrid.plan(case, strategy)
    assert result["plan"]["tank"] == {"energy": approx(48), "charge_power": approx(4)}
    assert result["objective"] == approx(48 + 400 + 8760 * 0.5 / 3)
    assert firmgrid.evaluate(case, result["plan"])["objective"] == approx(result["objective"])


def test_a_reservoir_keeps_its_inflow_for_the_dearest_day_and_spills_the_rest(firmgrid, strategy):
    case = tank([0.1, 0.2, 0.5], charge_power=0, energy=24, inflow=5, inflow_profile="rain")
    del case["storage"][0]["build"]
    case["series"]["rain"] = {"values": [1, 0, 0]}
    result = firmgrid.plan(case, strategy, flags=("--out", "out"))
    assert result["objective"] == approx(8760 * 0.2 / 3)
    assert dispatch(firmgrid, "tank spilled [kW]") == approx([3, 0, 0])


def test_flexible_demand_is_moved_but_served(firmgrid, strategy):
    case = tank([0.1, 0.5, 0.3])
    del case["storage"]
    case["load"][0]["flexible"] = {"energy": 100, "max_power": 2.5}
    result = firmgrid.plan(case, strategy)
    assert result["objective"] == approx(8760 * (2.5 * 0.1 + 0.5 * 0.3) / 3)
    assert result["train"]["shed"] == 0
    case["series"]["plugged"] = {"values": [0, 1, 0]}
    case["load"][0]["flexible"]["available"] = "plugged"
    assert "no feasible plan" in firmgrid.refusal(case, strategy, status=3)


def test_representatives_follow_the_sequence_of_their_days(firmgrid, strategy):
    runs = tank([0.1] * 3 + [0.5] * 3)
    by_turns = tank([0.1, 0.5] * 3)
    for case, energy in ((runs, 72), (by_turns, 24)):
        case["days"] = {"representative": 2, "keep_extremes": False}
        result = firmgrid.plan(case, strategy)
        assert result["plan"]["tank"]["energy"] == approx(energy)
        assert result["objective"] == approx(energy + 876)


def test_energy_is_not_thrown_away_at_midnight_to_earn_a_negative_price(firmgrid, strategy):
    case = tank([-1, -1, -1], energy=100)
    del case["storage"][0]["build"]
    assert firmgrid.plan(case, strategy)["objective"] == approx(-8760)


def test_a_store_that_nothing_can_fill_serves_nothing(firmgrid, strategy):
    case = tank([1, 1, 1])
    case["grid"][0]["import_limit"] = 0.9
    assert "no feasible plan" in firmgrid.refusal(case, strategy, status=3)


@pytest.mark.parametrize("seed", SEEDS)
def test_random_cases_agree_with_a_plain_program_in_time_order(firmgrid, seed):
    firmgrid.write("facets.csv", FACETS_CSV)
    case = joined(random_case(4_000_000 + seed, curves=False), seed)
    if seed % 3 == 0:
        case = limited(case, seed)
        case["limits"]["each_day"] = seed % 9 == 0
        if not case["days"]["stress"]:
            case["limits"].pop("stress_shed", None)
    if seed % 7 == 0:
        case["method"] = {"name": "robust"}
    expected = joined_optimum(case)
    for strategy in ("extensive", "decomposed"):
        assert cost(firmgrid, case, f"solver.strategy={strategy}") == close(expected, 1e-5)


@pytest.mark.parametrize("seed", FEW_SEEDS)
@pytest.mark.parametrize("carries", [False, True])
def test_worst_cases_with_levels_and_allowances_agree_with_every_corner(firmgrid, seed, carries):
    rng = random.Random(f"corners {seed}")
    case = uncertain_case(5_000_000 + 4 * seed, days=rng.choice([2, 3]), steps=2, curves=False)
    case["series"]["load"]["up"] = 0.2
    for plant in case["renewable"]:
        plant.pop("curtailment_cost", None)
    case["method"] = rng.choice(
        [{"name": "wasserstein", "radius": 0.2}, {"name": "robust", "set": "box", "budget": 1}]
    )
    if carries:
        joined(case, seed)
    if not carries or seed % 4 == 0:
        year = 8760 * 0.65 * sum(load["power"] for load in case["load"])
        for generator in case["generator"]:
            generator["emission_rate"] = 0.7
        quotas = {"emissions": 0.55 * year, "renewable_share": 0.15, "unserved_share": 0.05}
        case["limits"] = dict([rng.choice(sorted(quotas.items()))]) | {"each_day": False}
    expected = joined_optimum(case)
    run = firmgrid.run("plan", case, flags=["--json"])
    assert (run.returncode == 3) == (expected is None), run.stderr
    if expected is not None:
        result = json.loads(run.stdout)
        assert result["lower_bound"] <= expected + 1e-5 * abs(expected) + 0.05
        assert result["objective"] >= expected - 1e-5 * abs(expected) - 0.05
        assert result["objective"] == approx(expected, rel=0.01)


@pytest.mark.parametrize("days", [83, 84])
def test_a_season_is_planned_in_blocks_and_its_levels_follow_its_flows(firmgrid, days):
    case = windy_weeks(days)
    result = firmgrid.plan(case, flags=("--out", "out"))
    assert result["objective"] == approx(joined_optimum(case), rel=2e-6)
    assert_levels_follow(firmgrid, "train")
    assert result["storage"]["hydrogen"]["most_level"] == approx(
        result["plan"]["hydrogen"]["energy"], rel=1e-5
    )


def test_the_plan_is_the_same_on_any_number_of_threads(firmgrid):
    one, three = (firmgrid.plan(windy_weeks(83), f"solver.threads={n}") for n in (1, 3))
    assert (one["objective"], one["plan"]) == (three["objective"], three["plan"])


def test_ranks_give_the_plan_of_one_process(firmgrid, root):
    case = windy_weeks(83) | {"days": {"test": "60..83"}}
    alone = firmgrid.plan(case)
    launcher = [root / "scripts" / "local-mpirun", "-n", "2"]
    command = [*launcher, *firmgrid.arguments("plan", case, flags=["--json"])]
    run = subprocess.run(command, cwd=firmgrid.folder, capture_output=True, text=True, timeout=120)
    shared = json.loads(run.stdout)
    assert shared["solver"]["ranks"] == 2
    assert (shared["plan"], shared["test"]) == (alone["plan"], alone["test"])


def test_test_days_get_levels_of_their_own(firmgrid):
    case = windy_weeks() | {"days": {"test": "57..84"}}
    result = firmgrid.plan(case, flags=("--out", "out"))
    assert_levels_follow(firmgrid, "test")
    unseen = copy.deepcopy(case) | {"days": {}}
    for series in unseen["series"].values():
        del series["values"][: 56 * 4]
    for asset in unseen["renewable"] + unseen["storage"]:
        for size, amount in result["plan"][asset["name"]].items():
            asset["build"].get(size, asset["build"]).update(min=amount, max=amount)
    assert result["investment_cost"] + result["test"]["operating_cost"] == approx(
        joined_optimum(unseen), rel=1e-5
    )


def test_the_operator_keeps_a_seasonal_store_for_the_lull(firmgrid):
    case = windy_weeks()
    case["generator"] = [{"name": "gas", "bus": 1, "capacity": 25, "marginal_cost": 0.6}]
    result = firmgrid.plan(case)
    spent = result["time_order"]["operating_cost"] - result["train"]["operating_cost"]
    assert -1e-3 < spent / result["objective"] < 0.01


def test_a_seasonal_store_across_gaps_is_doubted(firmgrid):
    result = firmgrid.plan(windy_weeks() | {"days": {"test": "8..84/14*7"}})
    assert [text for text in result["warnings"] if "joined as if" in text]
    assert (result["train"]["days"], result["test"]["days"]) == (42, 42)
    assert result["time_order"]["gaps"] == 5


def test_held_out_days_give_way_to_the_training_days_that_are_named(firmgrid):
    case = tank([1] * 12) | {"days": {"hold_out": "3..12/6*2"}}
    for sets, days in (((), (8, 4)), (("days.train=1..3",), (3, 3)), (("days.test=1",), (11, 1))):
        result = firmgrid.plan(case, *sets)
        assert (result["train"]["days"], result["test"]["days"]) == days
    assert "seven days in every 28" in firmgrid.refusal(case, "days.hold_out=1..12/2*3")


def test_a_limit_that_time_order_breaks_is_named(firmgrid):
    # Alone, each day draws in the morning what it stores at night. In order, the night before a
    # hard morning may have been calm.
    case = {
        "power_unit": "kW",
        "economics": {},
        "time": {"step_minutes": 720},
        "series": {"wind": {"values": [0, 1, 1, 0, 0, 1]}},
        "load": [{}],
        "renewable": [{"profile": "wind", "capacity": 2}],
        "storage": [{"power": 1, "energy": 12, "carry_over": False}],
        "limits": {"unserved_share": 0.01},
    }
    result = outcome(firmgrid, case)
    assert result["time_order"]["unserved"] == approx(8760 / 6)
    (broken,) = result["broken_limits"]
    assert "time order" in broken and "limits.unserved_share" in broken
