"""Wakes, and the endogenous margin."""

import math
import random

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog

FARM = {
    "wind_speed": "wind",
    "rows": 10,
    "row_length": 3000,
    "turbine_power": 2,
    "rotor_diameter": 80,
    "hub_height": 80,
    "thrust": 0.8,
    "roughness": 0.03,
    "cut_in": 3,
    "rated_speed": 12,
    "cut_out": 25,
}


def farm_case(speeds, **wake):
    """One step a day, with a load that takes all the wind."""
    build = {"capex": 1e6, "lifetime": 20, "max": 320}
    return {
        "power_unit": "MW",
        "economics": {"discount_rate": 0},
        "time": {"step_minutes": 1440},
        "series": {"wind": {"values": speeds}},
        "load": [{"power": 1000}],
        "grid": [{"buy_price": 60}],
        "renewable": [{"name": "farm", "wake": FARM | wake, "build": build}],
    }


def jensen(in_a_row, speed):
    k = 0.5 / math.log(80 / 0.03)
    spacing = 3000 / max(in_a_row - 1, 1)
    kept = 1 - (1 - math.sqrt(0.2)) * (80 / (80 + 2 * k * spacing)) ** 2
    speeds = speed * kept ** np.arange(in_a_row)
    return 20 * np.clip((speeds**2 - 9) / 135, 0, 1).sum()


@pytest.mark.parametrize(
    ("turbines", "speed", "output"),
    [
        (10, 10, 13.4815),
        (40, 10, 41.2556),
        (80, 10, 30.8334),
        (160, 10, 21.0292),
        (80, 14, 61.2273),
        (15, 10, (jensen(1, 10) + jensen(2, 10)) / 2),
        (80, 25.1, 0),
        (80, 3, 0),
    ],
)
def test_a_test_day_meets_the_jensen_simulation(firmgrid, turbines, speed, output):
    case = farm_case([8, speed]) | {"days": {"test": 2}}
    result = firmgrid.evaluate(case, {"farm": {"power": 2 * turbines}})
    assert 1000 - result["test"]["operating_cost"] / (60 * 8760) == approx(output, abs=1e-4)


@pytest.mark.parametrize("tolerance", [0.05, 0.005, 0.0005])
def test_the_facets_cover_the_simulation_and_keep_near_its_hull(firmgrid, tolerance):
    wake = firmgrid.plan(farm_case([20], tolerance=tolerance))["wake"]["farm"]
    assert wake["selection_error"] <= tolerance
    assert len(wake["facets"]) < wake["hull_facets"]
    grid = [(n, v) for n in range(17) for v in np.linspace(3, 20, 300)]
    points = np.array([(20 * n, (v * v - 9) / 135, 1) for n, v in grid])
    outputs = np.array([jensen(n, v) for n, v in grid])
    facets = np.array([[f["capacity"], f["resource"], f["constant"]] for f in wake["facets"]])
    envelope = (points @ facets.T).min(axis=1)
    assert (envelope >= outputs - 1e-6).all()
    for i in random.Random(1).sample(range(len(grid)), 8):
        hull = -linprog(-outputs, A_eq=points.T, b_eq=points[i]).fun
        assert envelope[i] - hull <= (tolerance + 0.001) * outputs.max()


def test_the_plan_is_the_best_whole_number_of_turbines_on_its_facets(firmgrid, strategy):
    speeds = [2, 5, 7, 9, 11, 14, 18, 27]
    result = firmgrid.plan(farm_case(speeds), strategy, "solver.gap=1e-7")
    wake = result["wake"]["farm"]

    def planned(capacity, speed):
        xi = max(speed**2 - 9, 0) / 135 if speed <= 25 else 0
        facets = (
            f["capacity"] * capacity + f["resource"] * xi + f["constant"] for f in wake["facets"]
        )
        return min(capacity * xi, *facets)

    def cost(capacity):
        return 5e4 * capacity + 60 * 8760 * (1000 - np.mean([planned(capacity, v) for v in speeds]))

    assert result["objective"] == approx(min(map(cost, range(0, 322, 2))), rel=1e-7)
    assert wake["turbines"] == round(wake["turbines"]) > 0
    assert wake["simulated_energy"] < wake["envelope_energy"] < wake["unshaded_energy"]
    lost = 60 * (wake["envelope_energy"] - wake["simulated_energy"])
    assert result["train_on_true_wind"]["operating_cost"] == approx(result["operating_cost"] + lost)


def test_the_facets_of_a_result_plan_alike_from_a_file(firmgrid):
    case = farm_case([6, 9, 13])
    described = firmgrid.plan(case, "solver.gap=1e-7")
    rows = [
        f"{f['constant']};{f['capacity']};{f['resource']}"
        for f in described["wake"]["farm"]["facets"]
    ]
    firmgrid.write("facets.csv", "\r\n".join(["Constant;Capacity;Resource", *rows]))
    case["series"]["wind"]["values"] = [(v * v - 9) / 135 for v in (6, 9, 13)]
    case["renewable"][0] |= {"profile": "wind", "wake": {"facets": "facets.csv"}}
    from_file = firmgrid.plan(case, "solver.gap=1e-7", "renewable.farm.build.unit=2")
    assert from_file["objective"] == approx(described["objective"], rel=1e-7)
    assert from_file["warnings"] == []


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("wake.thrust=1.2", "thrust must be from 0 to 1"),
        ("wake.rated_speed=2", "speeds must rise"),
        ("wake.roughness=90", "below hub_height"),
        ("wake.rotor=80", 'nearest known is "rotor_diameter"'),
        ("wake.turbine_power=0.002", "site holds at most"),
        ("wake=true", "a farm's description, or false"),
        ("profile=wind", "wake.wind_speed"),
        ("capacity=3", "whole number of turbines"),
    ],
)
def test_a_faulty_farm_is_refused(firmgrid, change, words):
    assert words in firmgrid.refusal(farm_case([9]), f"renewable.farm.{change}")


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("1,0,0\n0,0,5\n", "facets.csv:1: no header names"),
        ("capacity,resource\n1,0\n", 'facets.csv:1: this table needs a column "constant"'),
        ("capacity,resource,constant\n1,0,0\n1,x,0\n", 'facets.csv:3: "x"'),
        ("capacity,resource,constant\n0,5,0,0\n", "facets.csv:2: this row has 4 cells"),
        ("capacity,resource,constant\n1,0,-4\n", "facets.csv:2: this facet gives a negative"),
    ],
)
def test_faulty_facets_are_refused_by_line(firmgrid, table, words):
    firmgrid.write("facets.csv", table)
    case = farm_case([0.5])
    case["renewable"][0] |= {"profile": "wind", "wake": {"facets": "facets.csv"}}
    assert words in firmgrid.refusal(case)


MARGIN = """
power_unit = "MW"
time = { step_minutes = 720 }
days = { stress = "3..4" }
method = { name = "endogenous", epsilon = 0.1, load_base = 5 }
series.load.values = [10, 10, 10, 10, 13, 13, 10, 10]
series.wind.values = [0.5, 0.5, 0.1, 0.1, 0.2, 0.2, 0.2, 0.2]
load = [{ profile = "load" }]
generator = [{ capacity = 10, marginal_cost = 50 }]
renewable = [{ name = "wind", profile = "wind", build = { annual_cost = 115000, max = 10 } }]
"""


def test_the_margin_by_hand(firmgrid):
    result = firmgrid.evaluate(MARGIN, {"wind": {"power": 10}})
    radius = 0.1 / math.sqrt(2)
    assert result["margin"]["load_slope"] == result["margin"]["slopes"]["wind"] == approx(50 * 12)
    assert result["risk_premium"] == approx(365 * radius * (10 + 5) * 50 * 12)
    assert result["margin"]["stress_slopes"] == {"wind": {"value": 12, "source": "proved"}}
    assert result["stress"]["margin"] == approx(radius * (10 + 5) * 12)


def test_the_margin_can_make_wind_not_worth_building(firmgrid, strategy):
    # A MW saves 131,400 a year and costs 115,000; its margin is 15,486 at this epsilon.
    built = [
        firmgrid.json("plan", MARGIN, strategy, f"method.epsilon={epsilon}")["plan"]["wind"][
            "power"
        ]
        for epsilon in (0.1, 0.11)
    ]
    assert built == approx([10, 0], abs=0.5)


def test_the_margin_counts_against_the_stress_limit(firmgrid, strategy):
    sets = ("renewable.wind.build.annual_cost=2e5", "limits.stress_shed=35", "solver.gap=1e-6")
    result = firmgrid.json("plan", MARGIN, strategy, *sets)
    margin = 12 * 0.1 / math.sqrt(2)  # 12 (3 - 0.2 x) + margin (x + 5) = 35
    assert result["plan"]["wind"]["power"] == approx((1 + 5 * margin) / (2.4 - margin), rel=1e-4)
    assert result["status"] == "heuristic"


def triangle(**line):
    """Three buses in a ring, whose line 1-2 limits what bus 1 can send to the load at bus 3."""
    return {
        "power_unit": "MW",
        "time": {"step_minutes": 60, "period_hours": 1},
        "days": {"stress": 2},
        "method": {"name": "endogenous"},
        "network": {"physics": "dc"},
        "economics": {"value_of_lost_load": 100},
        "series": {"load": {"values": [1, 1]}, "wind": {"values": [0.5, 0.5]}},
        "line": [
            {"from": 1, "to": 2, "x": 1, "rating": 10},
            {"from": 1, "to": 3, "x": 1},
            {"from": 3, "to": 2, "x": 3} | line,
        ],
        "load": [{"bus": 3, "power": 100, "profile": "load"}],
        "generator": [{"bus": 1, "capacity": 200}],
        "renewable": [
            {"name": "wind", "bus": 2, "profile": "wind", "build": {"annual_cost": 1, "max": 50}}
        ],
    }


@pytest.mark.parametrize("reactance", [1, 3, 7])
def test_the_stress_slope_of_a_meshed_grid_is_found_and_proved(firmgrid, reactance):
    # A MW at bus 2 takes `reactance` times as much off line 1-2 as a MW from bus 1 puts on it.
    slope = firmgrid.evaluate(triangle(x=reactance), {})["margin"]["stress_slopes"]["wind"]
    assert slope == {"value": approx(1 + reactance, rel=1e-4), "source": "proved"}


def test_without_time_for_a_proof_the_slope_is_called_sampled(firmgrid):
    result = firmgrid.evaluate(triangle(), {}, "method.lipschitz_time_limit=0")
    assert result["margin"]["stress_slopes"]["wind"]["source"] == "sampled"
    given = firmgrid.evaluate(triangle(), {}, "method.stress_lipschitz=2")
    assert given["margin"]["stress_slopes"]["wind"] == {"value": 2, "source": "given"}
