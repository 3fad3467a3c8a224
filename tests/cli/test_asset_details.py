"""Prices for each load, minimum outputs, ramps, apparent power, and deviations at each bus."""

import csv
import math
import tomllib

import pytest
from comparing import FEW_SEEDS, SEEDS, close
from pytest import approx
from random_cases import FACETS_CSV, detailed, limited, random_case, uncertain_case
from reference_model import optimum, worst_case_optimum, written_out
from test_random_run import solved

BOX = ("method.name=robust", "method.set=box")


def cost(firmgrid, case, *sets):
    result = solved(firmgrid, case, *sets)
    assert result is None or result["status"] == "optimal"
    return result and result["objective"]


def assert_both_strategies_give(firmgrid, case, expected):
    for strategy in ("extensive", "decomposed"):
        assert cost(firmgrid, case, f"solver.strategy={strategy}") == close(expected, rel=5e-5)


def rows_of(firmgrid, name):
    with open(firmgrid.folder / "out" / name) as file:
        return list(csv.DictReader(file))


def site(steps=1, **tables):
    return {"power_unit": "kW", "time": {"step_minutes": 1440 // steps}} | tables


@pytest.mark.parametrize("seed", SEEDS)
def test_the_optimum_is_that_of_the_independent_model(firmgrid, seed):
    firmgrid.write("facets.csv", FACETS_CSV)
    case = random_case(500_000 + seed, days=2 + seed % 3, curves=False)
    case = detailed(limited(case, seed) if seed % 3 == 0 else case, seed)
    assert_both_strategies_give(firmgrid, case, optimum(case))


@pytest.mark.parametrize("seed", FEW_SEEDS)
def test_worst_cases_match_brute_force(firmgrid, seed):
    """Each bus deviates in a day of one step; linked steps have too many corners for that."""
    steps = 1 + seed // 4 % 2
    case = uncertain_case(510_000 + seed, days=2, steps=steps, curves=False, units=False)
    case["demand_response"] = []
    case["renewable"] = case["renewable"][:1]
    case["method"] = [
        {"name": "robust", "set": "box", "budget": 1.5},
        {"name": "wasserstein", "radius": 0.2},
        {"name": "robust", "set": "box", "budget": 1},
    ][seed % 3]
    case = detailed(case, seed, each_bus=steps == 1)
    assert_both_strategies_give(firmgrid, case, worst_case_optimum(case))


@pytest.mark.parametrize("seed", FEW_SEEDS)
def test_rules_keep_every_limit_and_match_the_series_written_out(firmgrid, seed):
    case = uncertain_case(520_000 + seed, days=2, steps=2, curves=False, units=False)
    case["series"]["load"] |= {"up": 0.2, "down": 0.2}
    case = detailed(case | {"method": {"name": "moment", "budget": 1.5}}, seed)
    result = solved(firmgrid, case, "solver.strategy=decomposed")
    whole = cost(firmgrid, written_out(case), "solver.strategy=extensive")
    assert (result and result["objective"]) == close(whole, rel=5e-5)
    if result:
        assert firmgrid.evaluate(case, result["plan"])["broken_limits"] == []


# Two loads of 60 kW, and 100 kW of supply at 0.30.
def two_loads(first=None, second=None, **tables):
    loads = [{"name": name, "power": 60} for name in ("first", "second")]
    for load, price in zip(loads, (first, second), strict=True):
        load |= {} if price is None else {"value_of_lost_load": price}
    return site(load=loads, generator=[{"capacity": 100, "marginal_cost": 0.3}]) | tables


@pytest.mark.parametrize(
    ("first", "second", "general", "shed", "price"),
    [
        (5, 2, None, "second", 2),
        (None, 2, 1, "first", 1),
        (None, 2, None, "second", 2),  # The first must be served.
        (1e12, 2, None, "second", 2),
        (None, 1e7, None, "second", 1e7),
    ],
)
def test_the_cheapest_load_is_shed(firmgrid, strategy, first, second, general, shed, price):
    case = two_loads(first, second, economics={"value_of_lost_load": general} if general else {})
    result = firmgrid.plan(case, strategy, flags=("--out", "out"))
    assert result["objective"] == approx(8760 * (30 + 20 * price))
    assert {row["load"] for row in rows_of(firmgrid, "shed.csv")} == {shed}
    assert result["time_order"]["operating_cost"] == approx(result["objective"])


def test_a_load_without_a_price_decides_what_is_built(firmgrid, strategy):
    case = two_loads(second=0.4)
    case["generator"] = [{"name": "set", "marginal_cost": 0.3, "build": {"annual_cost": 1000}}]
    assert firmgrid.plan(case, strategy)["plan"]["set"]["power"] == approx(60)
    message = firmgrid.refusal(case, strategy, "generator.set.build.max=50", status=3)
    assert "the supply of the loads without a value_of_lost_load is 10 kW short" in message
    shared = firmgrid.plan(case, strategy, "limits.unserved_share=0.75")
    assert shared["plan"]["set"]["power"] == approx(30, abs=0.01)


def test_a_test_day_sheds_a_load_without_a_price_last_and_says_so(firmgrid):
    case = two_loads(second=2, series={"level": {"values": [1, 2]}}, days={"test": 2})
    case["load"][0]["profile"] = "level"
    result = firmgrid.plan(case, flags=("--out", "out"))
    shed = {
        r["load"]: float(r["shed [kW]"]) for r in rows_of(firmgrid, "shed.csv") if r["day"] == "2"
    }
    assert shed == approx({"first": 20, "second": 60})
    assert (result["test"]["days_over_limits"], result["test"]["violated_days"]) == (1, 0)
    assert result["time_order"]["violated_hours"] == 0
    assert (
        "leaves out what is shed of the loads that have no price"
        in firmgrid.run("plan", case).stdout
    )


def test_a_store_is_carried_over_for_the_load_without_a_price(firmgrid, strategy):
    """To shed the second load on day 1 stores what the first needs on day 2, but not on day 4."""
    case = two_loads(second=2, series={"level": {"values": [1, 2, 1, 4]}}, days={"test": "3..4"})
    case["load"][0]["profile"] = "level"
    case["storage"] = [{"power": 100, "energy": 1e4, "carry_over": True}]
    result = firmgrid.plan(case, strategy)
    assert result["objective"] == approx(8760 * (30 + 2 * 50), rel=1e-4)
    assert result["train"]["days_over_limits"] == 0 < result["test"]["days_over_limits"]
    assert result["test"]["operating_cost"] == approx(8760 * (30 + 2 * 60), rel=1e-4)
    assert result["test"]["shed"] == approx(8760 * (60 + 50), rel=1e-4)
    assert not any("could not be run one after another" in text for text in result["warnings"])


def test_each_load_has_its_own_share_in_an_outage(firmgrid):
    case = two_loads(grid=[{"buy_price": 0.2}])
    assert firmgrid.plan(case)["outage"]["least_hours"] == 0
    assert firmgrid.plan(case, "load.second.critical_share=0.6")["outage"]["least_hours"] == 168
    assert firmgrid.plan(case, "load.second.critical_share=0.7")["outage"]["least_hours"] == 0


# Demand is 20, 100 and 100 kW for eight hours each; the grid makes up the rest at 1.
@pytest.mark.parametrize(
    ("keys", "outputs"),
    [
        ({"ramp_up": 0.025}, [20, 40, 60]),
        ({"ramp_down": 0.025}, [20, 60, 40]),
        ({"ramp": 0.025, "ramp_down": math.inf}, [20, 40, 60]),
        ({"ramp_up": 0.05, "ramp_down": 0.0125}, [20, 40, 30]),
    ],
)
def test_ramps_up_and_down(firmgrid, strategy, keys, outputs):
    case = site(
        3,
        series={"load": {"values": [20, 100, 100]}},
        load=[{"profile": "load"}],
        generator=[{"name": "set", "capacity": 100} | keys],
        grid=[{"buy_price": 1}],
    )
    result = firmgrid.plan(case, strategy, flags=("--out", "out"))
    assert [float(r["set output [kW]"]) for r in rows_of(firmgrid, "dispatch.csv")] == approx(
        outputs
    )
    assert result["objective"] == approx(365 * 8 * (220 - sum(outputs)))


def test_a_minimum_output_grows_with_what_is_built(firmgrid, strategy):
    """At night only 20 kW are taken, which is a quarter of 80."""
    case = site(
        2,
        series={"load": {"values": [20, 100]}},
        load=[{"profile": "load"}],
        generator=[
            {"name": "set", "capacity": 10, "min_output": 0.25, "build": {"annual_cost": 1}}
        ],
        grid=[{"buy_price": 1}],
    )
    result = firmgrid.plan(case, strategy)
    assert result["plan"]["set"]["power"] == approx(70)
    assert result["objective"] == approx(70 + 365 * 12 * 20)
    message = firmgrid.refusal(case, strategy, "generator.set.capacity=100", status=3)
    assert "5 kW in surplus, with nowhere to go" in message


def test_a_minimum_output_cannot_hand_its_surplus_on_for_ever(firmgrid, strategy):
    """The days take 20 and 60 kW, so a store that loses nothing lets it give their mean."""
    case = site(
        series={"load": {"values": [20, 60]}},
        load=[{"profile": "load"}],
        generator=[{"name": "set", "min_output": 1, "build": {"annual_cost": 1}}],
        storage=[{"power": 100, "energy": 1e4, "carry_over": True}],
        grid=[{"buy_price": 1}],
    )
    assert firmgrid.plan(case, strategy)["objective"] == approx(40, rel=1e-3)
    firmgrid.refusal(case, strategy, "generator.set.capacity=41", status=3)


@pytest.mark.parametrize(("min_load", "output"), [(0.2, 30), (0.5, 50)])
def test_a_minimum_output_never_stops_in_time_order(firmgrid, min_load, output):
    engine = {"capacity": 100, "marginal_cost": 1, "min_output": 0.3, "min_load": min_load}
    result = firmgrid.plan(site(4, load=[{"power": 100}], generator=[engine], grid=[{}]))
    assert result["objective"] == approx(8760 * 30)
    assert result["time_order"]["operating_cost"] == approx(8760 * output)


def island(**tables):
    """80 kW and 60 kvar."""
    network = {"physics": "lindistflow"}
    return site(network=network, load=[{"power": 80, "power_factor": 0.8}]) | tables


def octagon(p, q):
    """The rating whose octagon just holds p >= q >= 0."""
    return p + q * math.tan(math.pi / 8)


@pytest.mark.parametrize("ratio", [1, 1.25])
def test_a_generators_active_and_reactive_power_share_its_rating(firmgrid, strategy, ratio):
    case = island(generator=[{"name": "set", "build": {"annual_cost": 1}}])
    assert firmgrid.plan(case, strategy)["objective"] == approx(80)
    result = firmgrid.plan(case, strategy, f"generator.set.apparent_ratio={ratio}")
    assert result["objective"] == approx(octagon(80, 60) / ratio)


def test_rules_keep_the_octagon_at_the_highest_load(firmgrid, strategy):
    case = island(generator=[{"apparent_ratio": 1, "build": {"annual_cost": 1}}])
    case["series"] = {"level": {"values": [1], "up": 0.5, "down": 0.5}}
    case["load"][0]["profile"] = "level"
    result = firmgrid.plan(case, strategy, "method.name=moment")
    assert result["objective"] == approx(1.5 * octagon(80, 60), rel=2e-4)


def test_a_battery_gives_reactive_power_beside_its_charge_and_discharge(firmgrid, strategy):
    """The sun has no reactive power. The battery takes 80 kW by day, and gives them at night."""
    battery = {"name": "battery", "energy": 1e4, "reactive_ratio": 1}
    case = island(
        time={"step_minutes": 720},
        series={"sun": {"values": [0, 1]}},
        renewable=[{"profile": "sun", "capacity": 500}],
        storage=[battery | {"build": {"power": {"annual_cost": 1}}}],
    )
    result = firmgrid.plan(case, strategy, flags=("--out", "out"))
    assert result["objective"] == approx(octagon(80, 60))
    reactive = [float(row["battery reactive [kvar]"]) for row in rows_of(firmgrid, "dispatch.csv")]
    assert reactive == approx([60, 60])
    assert firmgrid.plan(case, strategy, "storage.battery.reactive_ratio=0.5")[
        "objective"
    ] == approx(120)
    assert firmgrid.plan(case, strategy, "storage.battery.apparent_ratio=2")["objective"] == approx(
        80
    )
    firmgrid.refusal(case, strategy, "storage.battery.reactive_ratio=0", status=3)


def test_the_ac_check_sees_a_batterys_reactive_power(firmgrid):
    """With all 60 kvar made on the spot, V = 1 - (x P / V)^2 / 2 or so, in place of 1 - x Q."""
    case = island(
        network={"physics": "lindistflow", "base_kv": 0.4, "v_min": 1},
        line=[{"from": 1, "to": 2, "r": 0, "x": 0.1}],
        grid=[{"buy_price": 1}],
        storage=[{"bus": 2, "power": 100, "energy": 1, "reactive_ratio": 1}],
    )
    case["load"][0]["bus"] = 2
    drop = 0.1 * 80 / 160
    exact = math.sqrt((1 + math.sqrt(1 - 4 * drop**2)) / 2)
    assert firmgrid.plan(case)["ac_check"]["v_min"] == approx(exact, abs=1e-6)


def test_reactive_power_leaves_a_generator_less_to_cover_losses(firmgrid):
    """At a corner of the octagon, on the circle, it has nothing to spare."""
    case = island(
        network={"physics": "lindistflow", "base_kv": 0.4},
        line=[{"from": 1, "to": 2, "r": 0.01, "x": 0.01}],
        load=[{"bus": 2, "power": 80, "power_factor": math.sqrt(0.5)}],
        generator=[{"name": "set", "capacity": 113.2}],
    )
    assert firmgrid.plan(case)["ac_check"]["hours_losses_uncovered"] == 0
    result = firmgrid.plan(case, "generator.set.apparent_ratio=1")
    assert result["ac_check"]["hours_losses_uncovered"] == 24


def star(**series):
    """Loads of 10, 20 and 30 kW, each at a bus of its own, and energy at 1."""
    return site(
        network={"physics": "dc"},
        line=[{"from": 1, "to": bus, "x": 1} for bus in (2, 3, 4)],
        series={"load": {"values": [1], "up": 0.5, "each_bus": True} | series},
        load=[
            {"name": f"at {b}", "bus": b, "power": 10 * (b - 1), "profile": "load"}
            for b in (2, 3, 4)
        ],
        grid=[{"buy_price": 1}],
    )


@pytest.mark.parametrize(
    ("sets", "demand"),
    [
        ((*BOX, "method.budget=1"), 60 + 15),
        ((*BOX, "method.budget=2.5"), 60 + 15 + 10 + 2.5),
        ((*BOX, "method.budget=1", "series.load.each_bus=false"), 90),
        (("method.name=wasserstein", "method.radius=0.7"), 60 + 0.5 * 30 + 0.2 * 20),
        ((), 60),
    ],
)
def test_the_largest_loads_deviate_first(firmgrid, strategy, sets, demand):
    assert firmgrid.plan(star(), strategy, *sets)["objective"] == approx(8760 * demand)


def test_a_network_files_loads_and_candidates_at_all_buses_get_their_own(firmgrid, root):
    firmgrid.write(
        "three.m",
        "mpc.baseMVA = 1;\nmpc.bus = [1 3 0 0 0 0 1 1 0 10 1 1.1 0.9;\n"
        "2 1 1 0 0 0 1 1 0 10 1 1.1 0.9;\n3 1 2 0 0 0 1 1 0 10 1 1.1 0.9];\nmpc.gen = [];\n"
        "mpc.branch = [1 2 0 0.1 0 0 0 0 0 0 1 -360 360;\n2 3 0 0.1 0 0 0 0 0 0 1 -360 360];\n",
    )
    case = site(
        power_unit="MW",
        network={"physics": "dc", "file": "three.m", "load_profile": "load"},
        series={
            "load": {"values": [1], "up": 0.1, "each_bus": True},
            "wind": {"values": [1], "down": 0.5, "each_bus": True},
        },
        renewable=[{"bus": "all", "profile": "wind", "build": {"annual_cost": 1, "max": 1}}],
        grid=[{"buy_price": 1}],
    )
    result = firmgrid.plan(case, *BOX, "method.budget=3", flags=("--out", "out"))
    assert result["objective"] == approx(2 + 8760 * (1 + 0.5 + 0.5 + 0.2))
    (worst,) = rows_of(firmgrid, "worst_days.csv")
    moved = [float(worst[name]) for name in ("load@2", "load@3", "wind@2", "wind@3")]
    assert moved == approx([1, 1.1, 0.5, 0.5])


@pytest.mark.parametrize("assignment", ["days.representative=3", "days.generated=10"])
def test_copies_for_each_bus_leave_a_plan_that_does_not_deviate_as_it_was(firmgrid, assignment):
    case = random_case(530_001, days=8, steps=2, curves=False, units=False)
    case["economics"]["value_of_lost_load"] = 5
    case["load"] = [case["load"][0] | {"bus": [1, 2]}]
    together = firmgrid.plan(case, assignment)["objective"]
    apart = firmgrid.plan(case, assignment, "series.load.each_bus=true")["objective"]
    assert apart == approx(together, rel=1e-5)


def test_each_bus_at_one_bus_is_warned_of_and_a_taken_name_refused(firmgrid, hand):
    result = firmgrid.plan(tomllib.loads(hand), "series.sun.each_bus=true")
    assert any("followed at only one bus" in text for text in result["warnings"])
    case = star()
    case["series"]["load@3"] = {"values": [1]}
    assert 'each_bus makes a series "load@3", but that name is taken' in firmgrid.refusal(case)
