"""Substations, idle references, dead ends, phase shifters, angle limits and unbuilt lines."""

import cmath
import math

import pytest
from pytest import approx
from test_power_flow import branch, bus, far_voltage, generator, matpower, power_flow

PHYSICS = ["dc", "lindistflow", "linear-ac"]


def case(physics="dc", **tables):
    network = {"file": "grid.m", "physics": physics} | tables.pop("network", {})
    return {"power_unit": "MW", "network": network, "solver": {"gap": 1e-7}} | tables


def hourly(result):
    return result["objective"] / 8760


def warned(result):
    return " ".join(result["warnings"])


def costs(*prices):
    return "mpc.gencost = [" + "; ".join(f"2 0 0 2 {price} 0" for price in prices) + "];\n"


def two_feeders(voltage=1, joined=False):
    """Substations 1 and 3, with 20 MW at bus 2 and 30 MW at bus 4."""
    buses = [bus(1, 3), bus(2, 1, 20, 5), bus(3, 3), bus(4, 1, 30, 5)]
    branches = [branch(1, 2, 0.01, 0.03), branch(3, 4, 0.02, 0.03)]
    branches += [branch(2, 4, 0.01, 0.04)] * joined
    return matpower(buses, [generator(1, 0, 1), generator(3, 0, voltage)], branches) + costs(10, 50)


def assert_balances(flow, branches, loads):
    """Kirchhoff's law at the load buses, from the reported voltages alone."""
    v = {b["bus"]: cmath.rect(b["magnitude"], math.radians(b["degrees"])) for b in flow["voltages"]}
    given = dict.fromkeys(v, 0)
    for one, other, r, x, _, _, _, _, _, shift, *_ in branches:
        inner = v[one] / cmath.rect(1, math.radians(shift))
        current = ((inner - v[other]) / complex(r, x)).conjugate()
        given[one] += 100 * inner * current
        given[other] -= 100 * v[other] * current
    assert {b: -given[b] for b in loads} == approx(loads, abs=1e-4)


def test_each_substation_feeds_its_own_feeder(firmgrid):
    flow = power_flow(firmgrid, two_feeders(1.04))
    near = far_voltage(0.01, 0.03, 0.2, 0.05)
    far = 1.04 * far_voltage(0.02 / 1.04**2, 0.03 / 1.04**2, 0.3, 0.05)
    assert [one["magnitude"] for one in flow["voltages"]] == approx([1, near, 1.04, far], abs=1e-9)
    supplies = {1: 20 + 0.0425 / near**2, 3: 30 + 2 * 0.0925 / far**2}
    assert {one["bus"]: one["mw"] for one in flow["references"]} == approx(supplies)
    assert flow["slack_mw"] == approx(sum(supplies.values()))
    assert [line["name"] for line in flow["lines"]] == ["line:1-2", "line:3-4"]


def test_joined_substations_hold_their_voltages_and_angles(firmgrid):
    flow = power_flow(firmgrid, two_feeders(1.02, joined=True) + "mpc.bus([1 3], 9) = [10; 8];")
    assert flow["voltages"][2] == {"bus": 3, "magnitude": approx(1.02), "degrees": approx(8)}
    branches = [branch(1, 2, 0.01, 0.03), branch(3, 4, 0.02, 0.03), branch(2, 4, 0.01, 0.04)]
    assert_balances(flow, branches, {2: 20 + 5j, 4: 30 + 5j})


@pytest.mark.parametrize("physics", PHYSICS)
@pytest.mark.parametrize("slack", [1, 3])
def test_no_power_passes_between_substations(firmgrid, strategy, physics, slack):
    firmgrid.write("grid.m", two_feeders())
    result = firmgrid.plan(case(physics), strategy, f"network.slack={slack}")
    assert hourly(result) == approx(20 * 10 + 30 * 50)
    assert result["ac_check"]["clean"]


@pytest.mark.parametrize("physics", ["lindistflow", "linear-ac"])
def test_a_second_substation_has_its_own_voltage_in_a_plan(firmgrid, strategy, physics):
    firmgrid.write("grid.m", two_feeders(0.97) + "mpc.bus(4, 4) = 0; mpc.bus(4, 13) = 0.966;")
    result = firmgrid.plan(case(physics, economics={"value_of_lost_load": 1000}), strategy)
    drop = 0.97 - 0.966 if physics == "linear-ac" else (0.97**2 - 0.966**2) / 2
    served = 100 * drop / 0.02
    assert hourly(result) == approx(200 + 50 * served + 1000 * (30 - served))


def test_joined_substations_share_the_load_by_their_angles(firmgrid, strategy):
    firmgrid.write("grid.m", two_feeders(joined=True) + "mpc.bus(3, 9) = -0.5;")
    # 0.03 a + 0.04 (a - 20) - 0.03 (50 - a) = 100 MVA times the angle between them.
    first = (2.3 + 100 * math.radians(0.5)) / 0.1
    assert hourly(firmgrid.plan(case(), strategy)) == approx(10 * first + 50 * (50 - first))
    message = firmgrid.refusal(case("lindistflow"))
    assert "grid.m:7: reference bus 3 is joined by lines to another" in message


@pytest.mark.parametrize("method", ["robust", "moment", "wasserstein"])
def test_substations_stay_apart_under_deviations(firmgrid, strategy, method):
    firmgrid.write("grid.m", two_feeders())
    tables = {
        "time": {"step_minutes": 720},
        "series": {"load": {"values": [1, 1], "up": 0.1, "down": 0.1}},
        "method": {"name": method, "set": "box", "radius": 1},
    }
    result = firmgrid.plan(case("linear-ac", network={"load_profile": "load"}, **tables), strategy)
    assert hourly(result) == approx(1700 * (1 if method == "moment" else 1.1), rel=1e-5)


def test_a_substation_without_supply_shares_the_grid_above(firmgrid):
    firmgrid.write("grid.m", two_feeders())
    bare = {"use_generators": False, "default_rating": 35}
    one = firmgrid.plan(case(network=bare, grid=[{"buy_price": 10}]))
    assert hourly(one) == approx(500)
    assert "reference bus 3 has no supply of its own" in warned(one)
    grids = [{"name": "a", "buy_price": 10}, {"name": "b", "bus": 3, "buy_price": 50}]
    assert hourly(firmgrid.plan(case(network=bare, grid=grids))) == approx(1700)


def test_one_substation_cannot_cover_the_losses_of_another(firmgrid):
    firmgrid.write("grid.m", two_feeders() + "mpc.gen(2, 9) = 30;")
    assert firmgrid.plan(case())["ac_check"]["hours_losses_uncovered"] > 0


def test_tables_may_name_two_slack_buses(firmgrid):
    firmgrid.write("buses.csv", "bus,kv,p_kw,slack\nA,10,0,1\nB,10,900,0\nC,10,0,1\nD,10,0,0\n")
    firmgrid.write("lines.csv", "from,to,r_ohm,x_ohm,status\nA,B,5,0,1\nB,C,5,0,1\nC,D,1,1,0\n")
    flow = firmgrid.json("powerflow", firmgrid.folder / "lines.csv")
    assert (flow["buses"], flow["v_min"]) == (3, approx(far_voltage(0.025, 0, 0.9, 0)))


@pytest.mark.parametrize("change", ["mpc.gen(1, 8) = 0;", "mpc.gen(1, :) = []; mpc.bus(1, 2) = 1;"])
def test_a_reference_without_a_generator_yields_to_the_first_voltage_bus(firmgrid, change):
    buses = [bus(1, 3), bus(2, 1, 100, 20), bus(3, 2)]
    branches = [branch(1, 2, 0.02, 0.1), branch(2, 3, 0.02, 0.1)]
    text = matpower(buses, [generator(1, 0, 1), generator(3, 20, 1)], branches)
    flow = power_flow(firmgrid, text + change)
    assert flow["v_min"] == approx(far_voltage(0.02, 0.1, 1, 0.2))
    assert [one["bus"] for one in flow["references"]] == [3]
    assert len(flow["warnings"]) == 1


def test_an_idle_reference_ties_no_angle_in_a_plan(firmgrid):
    firmgrid.write("grid.m", two_feeders(joined=True) + "mpc.gen(1, 8) = 0;")
    result = firmgrid.plan(case())
    assert hourly(result) == approx(50 * 50)
    assert "reference bus 1 has no generator in service" in warned(result)


def test_an_empty_bus_behind_an_open_line_is_left_out(firmgrid):
    buses = [bus(5, 1), bus(1, 3), bus(2, 1, 20, 5), bus(6, 1, b=3)]
    branches = [branch(5, 6, 0.01, 0.03), branch(1, 2, 0.01, 0.03)]
    flow = power_flow(firmgrid, matpower(buses, [generator(1, 0, 1)], branches) + costs(10))
    assert (flow["buses"], flow["v_min"]) == (2, approx(far_voltage(0.01, 0.03, 0.2, 0.05)))
    assert "cut off and empty, so they are left out: 5, 6" in warned(flow)
    assert hourly(firmgrid.plan(case())) == approx(200)
    load = [{"bus": 6, "power": 1}]
    assert "bus 6 is cut off" in firmgrid.refusal(case(load=load))
    line = [{"from": 2, "to": 5, "r": 1, "x": 1}]
    assert hourly(firmgrid.plan(case(load=load, line=line))) == approx(210)


@pytest.mark.parametrize("shifts", [(3, 0), (-25, 0), (153, 150), (333, -30)])
@pytest.mark.parametrize("coupler", [1e-2, 1e-6])
def test_a_phase_shifter_in_a_loop(firmgrid, shifts, coupler):
    branches = [
        branch(1, 2, 0.002, 0.03, shift=shifts[0]),
        branch(1, 3, 0.005, 0.05, shift=shifts[1]),
        branch(2, 3, 0, coupler),
    ]
    buses = [bus(1, 3), bus(2, 1, 20, 5), bus(3, 1, 20, 5)]
    flow = power_flow(firmgrid, matpower(buses, [generator(1, 0, 1)], branches))
    assert_balances(flow, branches, {2: 20 + 5j, 3: 20 + 5j})
    assert flow["v_min"] > 0.95


def test_the_flow_starts_from_the_voltages_of_the_file(firmgrid):
    buses, branches = [bus(1, 3), bus(2, 1, 150, 50)], [branch(1, 2, 0.05, 0.15)]
    text = matpower(buses, [generator(1, 0, 1)], branches)
    flat = power_flow(firmgrid, text)
    far = flat["voltages"][1]
    solved = power_flow(
        firmgrid, text + f"mpc.bus(2, 8:9) = [{far['magnitude']} {far['degrees']}];"
    )
    assert solved["iterations"] <= 1 < flat["iterations"]
    for stale in ("0.3 -45", "1 170", "0 0", "NaN 3"):
        assert power_flow(firmgrid, text + f"mpc.bus(2, 8:9) = [{stale}];")["v_min"] == approx(
            far_voltage(0.05, 0.15, 1.5, 0.5)
        )


def limited(least, most, shift=0, ends=(1, 2)):
    """100 MW at bus 2, where power costs 100; it costs 10 beyond a reactance of 0.5."""
    line = [*branch(*ends, 0, 0.5, shift=shift)[:11], least, most]
    generators = [generator(1, 0, 1), generator(2, 0, 1)]
    return matpower([bus(1, 3), bus(2, 2, 100)], generators, [line]) + costs(10, 100)


def cost_at(degrees):
    imported = min(100, 100 * math.radians(degrees) / 0.5)
    return 10 * imported + 100 * (100 - imported)


@pytest.mark.parametrize("physics", PHYSICS)
@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        (limited(-15, 15), 15),
        (limited(-5, 360, ends=(2, 1)), 5),
        (limited(-360, 15, shift=4), 11),
        (limited(-30, 0), 0),
        (limited(0, 0), 360),
    ],
    ids=["both", "below", "shifted", "zero", "none"],
)
def test_angle_limits_bound_the_flow(firmgrid, strategy, physics, text, degrees):
    firmgrid.write("grid.m", text)
    assert hourly(firmgrid.plan(case(physics), strategy)) == approx(cost_at(degrees))


def test_reinforcement_does_not_widen_an_angle_limit(firmgrid, strategy):
    firmgrid.write("grid.m", limited(-15, 15) + "mpc.branch(1, 6) = 10;")
    result = firmgrid.plan(case(network={"reinforce": {"annual_cost": 1}}), strategy)
    assert result["plan"]["line:1-2"]["power"] == approx(200 * math.radians(15) - 10)
    assert result["operating_cost"] / 8760 == approx(cost_at(15))


def test_an_angle_limit_that_cannot_be_kept_is_named(firmgrid):
    firmgrid.write("grid.m", limited(-15, 15) + "mpc.gen(2, 9) = 0;")
    assert "the angle limit of line:1-2" in firmgrid.refusal(case(), status=3)
    firmgrid.write("grid.m", limited(15, -15))
    assert "angmin (15) is above angmax (-15)" in firmgrid.refusal(case())


def with_candidate(physics, ends, **terms):
    existing = [{"from": a, "to": b, "r": 0.1, "x": 0.1, "rating": 200} for a, b in ("ab", "bc")]
    candidate = {"from": ends[0], "to": ends[1], "r": 0.1, "x": 0.1, "rating": 0} | terms
    return {
        "power_unit": "kW",
        "network": {"physics": physics, "base_kv": 11},
        "line": [candidate, *existing] if ends[0] == "a" else [*existing, candidate],
        "load": [{"bus": "c", "power": 100}],
        "grid": [{"bus": "a", "buy_price": 0.3}],
    }


@pytest.mark.parametrize("physics", PHYSICS)
@pytest.mark.parametrize("ends", ["ac", "cb"])
@pytest.mark.parametrize("terms", [{}, {"build": {"annual_cost": 1000}}])
def test_an_unbuilt_line_may_not_close_a_loop(firmgrid, physics, ends, terms):
    message = firmgrid.refusal(with_candidate(physics, ends, **terms))
    assert f"the line from {ends[0]} to {ends[1]} has a rating of 0 and closes a loop" in message
    assert "not built" in message


@pytest.mark.parametrize(
    ("physics", "ends", "least"), [("dc", "cd", 0), ("dc", "ac", 80), ("copperplate", "ac", 0)]
)
def test_a_line_of_rating_0_that_blocks_nothing_is_planned(firmgrid, physics, ends, least):
    result = firmgrid.plan(with_candidate(physics, ends, build={"annual_cost": 1, "min": least}))
    assert result["objective"] == approx(8760 * 30 + least)
