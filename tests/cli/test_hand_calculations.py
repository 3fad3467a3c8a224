"""Cases whose answers are worked out in their comments."""

import math

import pytest
from pytest import approx


def one_bus(steps=1, **tables):
    base = {"power_unit": "kW", "time": {"step_minutes": 1440 // steps}, "solver": {"gap": 1e-7}}
    return base | {"load": [{"name": "town", "power": 100}]} | tables


def two_buses(physics, line, power_factor=1.0, **network):
    """A free grid feeds 100 kW through one line; what does not get through costs 1 a kWh."""
    return one_bus(
        network={"physics": physics, "base_kv": 1} | network,
        line=[{"from": "a", "to": "b", "r": 0.001, "x": 0.001} | line],
        load=[{"bus": "b", "power": 100, "power_factor": power_factor}],
        grid=[{"bus": "a"}],
        economics={"value_of_lost_load": 1},
    )


def test_the_plan_weighs_both_days(firmgrid, hand, strategy):
    result = firmgrid.plan(hand, strategy)
    assert result["plan"] == {"solar": {"power": approx(100)}}
    assert result["investment_cost"] == approx(70_000)
    assert result["objective"] == approx(250_675)


def test_the_mean_day_hides_the_spill(firmgrid, hand, strategy):
    result = firmgrid.plan(hand, strategy, "method.name=deterministic")
    assert result["plan"]["solar"]["power"] == approx(160)
    assert result["objective"] == approx(243_400)


def test_cvar_weighs_the_dull_day(firmgrid, hand, strategy):
    # Weights 0.45 and 0.55: a kW saves 365 * 0.3 * (0.45 * 12 + 0.55 * 3) = 772 > 700.
    result = firmgrid.plan(hand, strategy, "method.cvar_weight=0.1", "method.cvar_alpha=0.5")
    assert result["objective"] == approx(70_000 + 365 * 0.3 * (0.45 * 1200 + 0.55 * 2100))
    assert result["risk_premium"] == approx(result["objective"] - 250_675)


def test_whole_units_are_not_rounded_sizes(firmgrid, hand, strategy):
    # 110 kW is nearer to 100, and wins: 55 saves 55 * 121.25, 110 saves 12,125 - 10 * 535.75.
    assert (
        firmgrid.plan(hand, strategy, "renewable.solar.build.unit=55")["plan"]["solar"]["power"]
        == 110
    )
    # 120 is nearer too, but loses: 12,125 - 20 * 535.75 against 60 * 121.25.
    result = firmgrid.plan(hand, strategy, "renewable.solar.build.unit=60")
    assert result["plan"]["solar"]["power"] == 60
    assert result["objective"] == approx(262_800 - 60 * 121.25)


def test_the_budget_limits_capital_and_capex_is_annualised(firmgrid, hand, strategy):
    build = "renewable.solar.build={ capex = 1000, lifetime = 2, fixed_om = 10 }"
    result = firmgrid.plan(
        hand, strategy, build, "economics.discount_rate=0.1", "limits.budget=4e4"
    )
    assert result["capital_cost"] == approx(40_000)
    assert result["investment_cost"] == approx(40 * (1000 / (1 / 1.1 + 1 / 1.21) + 10))


def test_a_size_needs_no_max(firmgrid, hand, strategy):
    result = firmgrid.plan(hand, strategy, "renewable.solar.build={ annual_cost = 700 }")
    assert result["objective"] == approx(250_675)


def test_without_shedding_capacity_covers_the_peak(firmgrid, strategy):
    case = one_bus(2, series={"load": {"values": [1, 1.2, 0.5, 1.7]}})
    case["load"][0]["profile"] = "load"
    case["generator"] = [{"name": "diesel", "capacity": 50, "build": {"annual_cost": 10}}]
    assert firmgrid.plan(case, strategy)["plan"]["diesel"]["power"] == approx(120)


def test_quadratic_costs_meet_at_equal_marginal_cost(firmgrid, strategy):
    # 0.1 + 0.002 a = 0.006 b with a + b = 100 gives a = 62.5.
    first = {"name": "a", "capacity": 100, "marginal_cost": 0.1, "quadratic_cost": 0.001}
    second = {"name": "b", "capacity": 100, "quadratic_cost": 0.003, "fixed_cost": 2}
    result = firmgrid.plan(one_bus(generator=[first, second]), strategy)
    assert result["objective"] == approx(8760 * (6.25 + 0.001 * 62.5**2 + 0.003 * 37.5**2 + 2))


def test_a_cost_curve_gives_way_to_a_cheaper_source(firmgrid, strategy):
    engine = {"capacity": 100, "cost_curve": [[0, 1], [30, 4], [60, 13]]}
    result = firmgrid.plan(one_bus(generator=[engine], grid=[{"buy_price": 0.2}]), strategy)
    assert result["objective"] == approx(8760 * (4 + 70 * 0.2))


def test_a_ramp_wraps_around_the_day(firmgrid, strategy):
    # 16 kW a step. The last step follows 20 kW, and is followed by 20 kW: the grid adds 64.
    case = one_bus(3, series={"load": {"values": [0.2, 1, 1]}}, grid=[{"buy_price": 1}])
    case["load"][0]["profile"] = "load"
    case["generator"] = [{"capacity": 100, "ramp": 0.02}]
    assert firmgrid.plan(case, strategy)["objective"] == approx(365 * 8 * (64 + 64))


def test_storage_is_sized_by_its_losses_and_its_window(firmgrid, strategy):
    # 1,200 kWh at night take 1,500 from a window of 75%, and 1,500 / 0.9 / 12 kW of charging.
    battery = {"name": "b", "charge_efficiency": 0.9, "discharge_efficiency": 0.8, "soc_min": 0.25}
    battery["build"] = {"power": {"annual_cost": 1}, "energy": {"annual_cost": 1}}
    case = one_bus(2, series={"tariff": {"values": [1, 0.1]}}, storage=[battery])
    plan = firmgrid.plan(case | {"grid": [{"buy_price": "tariff"}]}, strategy)["plan"]
    assert plan["b"] == {"power": approx(1500 / 0.9 / 12), "energy": approx(2000)}


def test_hours_tie_energy_to_power_and_both_are_paid(firmgrid, strategy):
    build = {"power": {"annual_cost": 5, "unit": 30}, "energy": {"annual_cost": 2, "max": 500}}
    case = one_bus(2, series={"tariff": {"values": [1, 0.1]}}, grid=[{"buy_price": "tariff"}])
    result = firmgrid.plan(
        case | {"storage": [{"name": "b", "hours": 4, "build": build}]}, strategy
    )
    assert result["plan"]["b"] == {"power": 120, "energy": 480}
    assert result["investment_cost"] == approx(5 * 120 + 2 * 480)


def test_demand_response_and_export(firmgrid, strategy):
    # Calm: cut 10 at 0.2 and buy 90 at 0.3. Windy: sell 30 at 0.1 and curtail 20 at 0.05.
    case = one_bus(2, series={"wind": {"values": [0, 1]}})
    case["renewable"] = [{"profile": "wind", "capacity": 150, "curtailment_cost": 0.05}]
    case["grid"] = [{"buy_price": 0.3, "sell_price": 0.1, "export_limit": 30}]
    case["demand_response"] = [{"capacity": 10, "price": 0.2}]
    assert firmgrid.plan(case, strategy)["objective"] == approx(365 * 12 * (2 + 27 - 3 + 1))


@pytest.mark.parametrize(
    ("case", "served"),
    [
        # Per unit, r P + x Q = (1 + 0.5 * 0.75) * P / 1000.
        (two_buses("linear-ac", {"r": 1, "x": 0.5}, 0.8), 100 / 1.375),
        (two_buses("lindistflow", {"r": 1, "x": 0.5}, 0.8), 95 / 1.375),
        (two_buses("lindistflow", {"r": 2, "x": 0}, v_slack=1.05), (1.05**2 - 0.81) * 250),
        (two_buses("dc", {"rating": 60}, 0.8), 60),
        (two_buses("linear-ac", {"rating": 60}, 0.6, rating_shape="box"), 45),
        (two_buses("lindistflow", {"rating": 60}, 0.8, rating_sides=4), 60 / 1.75),
        (two_buses("lindistflow", {"rating": 60}, math.sqrt(0.5)), 60 * math.sqrt(0.5)),
        (two_buses("copperplate", {"rating": 60}), 100),
    ],
)
def test_what_one_line_carries(firmgrid, strategy, case, served):
    assert firmgrid.plan(case, strategy)["objective"] == approx(8760 * (100 - served), abs=1e-3)


def test_flows_split_by_reactance_and_the_full_line_is_reinforced(firmgrid, strategy):
    # The direct line takes two thirds of the 100 kW.
    lines = [
        {"from": 1, "to": 2, "x": 1},
        {"from": 2, "to": 3, "x": 1},
        {"from": 1, "to": 3, "x": 1},
    ]
    network = {"physics": "dc", "default_rating": 40, "reinforce": {"annual_cost": 3}}
    case = one_bus(network=network, line=lines, grid=[{}], load=[{"bus": 3, "power": 100}])
    plan = firmgrid.plan(case, strategy)["plan"]
    assert plan == {
        "line:1-2": {"power": 0},
        "line:2-3": {"power": 0},
        "line:1-3": {"power": approx(80 / 3)},
    }


def test_trade_between_two_grids_is_bounded_by_the_line(firmgrid, strategy):
    case = two_buses("dc", {"rating": 150})
    case["grid"] = [{"name": "cheap", "bus": "a", "buy_price": 0.1}]
    case["grid"] += [{"name": "dear", "bus": "b", "buy_price": 0.5, "sell_price": 0.3}]
    assert firmgrid.plan(case, strategy)["objective"] == approx(8760 * (15 - 15), abs=1e-3)


def test_a_test_day_is_run_for_least_shed_then_least_cost(firmgrid, strategy):
    case = one_bus(series={"load": {"values": [1, 1.5, 0.5]}}, days={"test": "2..3"})
    case["load"][0]["profile"] = "load"
    case["generator"] = [{"name": "cheap", "capacity": 80, "marginal_cost": 1}]
    case["generator"] += [{"name": "dear", "capacity": 40, "marginal_cost": 1000}]
    test = firmgrid.plan(case, strategy)["test"]
    assert test["shed"] == approx(8760 * 30 / 2)
    assert test["short_days"] == 1
    assert test["operating_cost"] == approx(8760 * (40_080 + 50) / 2)


def test_a_period_of_a_week_is_scaled_to_a_year(firmgrid, strategy):
    case = one_bus(grid=[{"buy_price": 0.5}]) | {"time": {"period_hours": 168}}
    assert firmgrid.plan(case, strategy)["objective"] == approx(8760 * 50)


def test_a_case_with_nothing_in_it_costs_nothing(firmgrid, strategy):
    assert firmgrid.plan('power_unit = "kW"', strategy)["objective"] == 0
