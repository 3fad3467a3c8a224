"""The AC power flow, alone and as the check of a dispatch."""

import csv
import json
import math
import random
import subprocess

import numpy as np
import pytest
from pytest import approx


def matpower(buses, generators, branches):
    tables = {"bus": buses, "gen": generators, "branch": branches}
    text = "function mpc = grid\nmpc.version = '2';\nmpc.baseMVA = 100;\n"
    for name, rows in tables.items():
        text += (
            f"mpc.{name} = [\n" + "".join(" ".join(map(str, row)) + ";\n" for row in rows) + "];\n"
        )
    return text


def bus(number, kind, p=0, q=0, g=0, b=0):
    return [number, kind, p, q, g, b, 1, 1, 0, 110, 1, 1.1, 0.9]


def generator(number, p, v):
    return [number, p, 0, 999, -999, v, 100, 1, 999, 0]


def branch(one, other, r, x, b=0, tap=0, shift=0):
    return [one, other, r, x, b, 0, 0, 0, tap, shift, 1, -360, 360]


def power_flow(firmgrid, text, status=0):
    run = subprocess.run(
        [firmgrid.command, "powerflow", firmgrid.write("grid.m", text), "--json"],
        capture_output=True,
        text=True,
    )
    assert run.returncode == status, run.stderr
    return json.loads(run.stdout) if status == 0 else run.stderr


def far_voltage(r, x, p, q):
    """Of a load at the end of one line from a bus at 1 per unit."""
    half = 0.5 - (r * p + x * q)
    return math.sqrt(half + math.sqrt(half**2 - (r * r + x * x) * (p * p + q * q)))


def test_one_line_has_its_closed_form(firmgrid):
    flow = power_flow(
        firmgrid,
        matpower([bus(1, 3), bus(7, 1, 80, 30)], [generator(1, 0, 1)], [branch(1, 7, 0.05, 0.1)]),
    )
    v = far_voltage(0.05, 0.1, 0.8, 0.3)
    assert (flow["v_min"], flow["v_min_bus"]) == (approx(v, abs=1e-9), 7)
    assert flow["loss_mw"] == approx(100 * 0.05 * 0.73 / v**2, rel=1e-8)
    assert flow["slack_mw"] == approx(80 + flow["loss_mw"])


def test_a_load_beyond_the_line_is_reported(firmgrid):
    text = matpower([bus(1, 3), bus(2, 1, 800)], [generator(1, 0, 1)], [branch(1, 2, 0.05, 0.1)])
    assert "grid.m: the power flow does not converge" in power_flow(firmgrid, text, status=3)


def test_a_large_phase_shift_and_a_line_without_impedance(firmgrid):
    branches = [branch(1, 2, 0.05, 0.1, shift=150), branch(2, 3, 0, 0)]
    flow = power_flow(firmgrid, matpower([bus(1, 3), bus(2, 1), bus(3, 1, 80, 30)], [], branches))
    assert flow["v_min"] == approx(far_voltage(0.05, 0.1, 0.8, 0.3), abs=1e-6)
    assert flow["voltages"][2]["degrees"] == approx(-154, abs=1)


@pytest.mark.parametrize("seed", range(4))
def test_a_meshed_grid_agrees_with_pandapower(firmgrid, seed):
    import pandapower
    from pandapower.converter.pypower import from_ppc

    u = random.Random(seed).uniform
    buses = [bus(1, 3)] + [
        bus(n, 2 if n % 5 == 0 else 1, u(0, 25), u(-3, 9), u(0, 1), u(-4, 8)) for n in range(2, 17)
    ]
    generators = [generator(n, u(10, 60), u(0.99, 1.04)) for n in (1, 5, 10, 15)]
    branches = [
        branch(n, n % 16 + 1, u(0.005, 0.03), u(0.03, 0.1), u(0, 0.06)) for n in range(1, 17)
    ]
    branches += [
        branch(n, n + 6, u(0.001, 0.01), u(0.05, 0.2), 0, u(0.94, 1.06), u(-4, 4))
        for n in (2, 4, 7)
    ]
    flow = power_flow(firmgrid, matpower(buses, generators, branches))

    tables = {"bus": buses, "gen": [row + [0] * 11 for row in generators], "branch": branches}
    peer = from_ppc(
        {"baseMVA": 100, "version": "2"} | {k: np.array(v, float) for k, v in tables.items()}
    )
    pandapower.runpp(peer, trafo_model="pi", calculate_voltage_angles=True, numba=False)
    assert [one["magnitude"] for one in flow["voltages"]] == approx(
        list(peer.res_bus.vm_pu), abs=1e-6
    )
    assert [one["degrees"] for one in flow["voltages"]] == approx(
        list(peer.res_bus.va_degree), abs=1e-5
    )
    assert flow["slack_mw"] == approx(peer.res_ext_grid.p_mw.sum(), abs=1e-4)


# 10 kV, so 100 ohms are 1 per unit of 1 MW. The linear voltage at 1 MW is exactly v_min.
FEEDER = """
power_unit = "MW"
time = { step_minutes = 720 }
network = { physics = "linear-ac", base_kv = 10, v_min = 0.95 }
line = [{ from = "station", to = "=farm", r = 5, x = 2 }]
series.load.values = [0.5, 1.2, 0.5, 0.9]
load = [{ bus = "=farm", profile = "load" }]
grid = [{ buy_price = 100 }]
[[generator]]
name = "engine"
bus = "=farm"
marginal_cost = 200
reactive_ratio = 0
build = { annual_cost = 1e4 }
"""


def ac_rows(firmgrid):
    with open(firmgrid.folder / "out" / "ac_check.csv") as file:
        return list(csv.DictReader(file))


def test_the_check_shows_what_the_linear_physics_flatters(firmgrid):
    check = firmgrid.plan(FEEDER, flags=["--out", "out"])["ac_check"]
    flows = [0.5, 1, 0.5, 0.9]
    voltages = [far_voltage(0.05, 0.02, p, 0) for p in flows]
    losses = [0.05 * (p / v) ** 2 for p, v in zip(flows, voltages, strict=True)]
    rows = ac_rows(firmgrid)
    assert [float(row["v_min"]) for row in rows] == approx(voltages, abs=1e-5)
    assert [row["verdict"] for row in rows] == ["ok", "out of limits", "ok", "ok"]
    assert rows[0]["v_min_bus"] == "'=farm"
    assert (check["hours_low_voltage"], check["in_sample"], check["clean"]) == (12, True, False)
    assert check["losses"] == approx(8760 * np.mean(losses), rel=1e-3)
    tested = firmgrid.plan(FEEDER, "days.test=2")["ac_check"]
    assert (tested["hours"], tested["in_sample"], tested["clean"]) == (24, False, True)


@pytest.mark.parametrize("sets", [[], ["line.station-=farm.rating=0.8"], ["method.name=robust"]])
def test_tightening_ends_clean_and_says_what_it_cost(firmgrid, sets):
    case = FEEDER.replace("=farm", "farm")
    sets = [one.replace("=farm", "farm") for one in sets]
    plain = firmgrid.plan(case, *sets)
    tight = firmgrid.plan(case, *sets, "checks.tighten=true")
    assert tight["ac_check"]["clean"] and tight["tightening"]["clean"]
    assert tight["tightening"]["extra_cost"] == approx(tight["objective"] - plain["objective"])
    assert tight["tightening"]["loss_allowance"] >= tight["ac_check"]["loss_share"] / 1.05
    assert tight["plan"]["engine"]["power"] > plain["plan"]["engine"]["power"]
    assert firmgrid.evaluate(case, tight["plan"], *sets, "checks.tighten=true")["ac_check"]["clean"]


def test_an_island_must_have_supply_for_its_losses(firmgrid):
    case = FEEDER.replace("grid = [{ buy_price = 100 }]", "").replace('bus = "=farm"\nmarg', "marg")
    sets = ("network.v_min=0.8", "generator.engine.reactive_ratio=0.5")
    assert firmgrid.plan(case, *sets)["ac_check"]["hours_losses_uncovered"] == 12
    tight = firmgrid.plan(case, *sets, "checks.tighten=true")
    needed = 1.2 + 0.05 * (1.2 / far_voltage(0.05, 0.02, 1.2, 0)) ** 2
    assert needed <= tight["plan"]["engine"]["power"] <= 1.01 * needed


def test_an_hour_that_does_not_converge_is_kept(firmgrid):
    sets = ("network.v_min=0", "series.load.values=[0.5, 9]", "generator.engine.build.max=0")
    check = firmgrid.plan(FEEDER, *sets, flags=["--out", "out"])["ac_check"]
    assert (check["hours_not_converged"], check["clean"]) == (12, False)
    assert [row["verdict"] for row in ac_rows(firmgrid)] == ["ok", "not converged"]


def test_reactive_power_is_used_only_where_a_limit_needs_it(firmgrid):
    firmgrid.plan(FEEDER, "generator.engine.reactive_ratio=0.75", flags=["--out", "out"])
    with open(firmgrid.folder / "out" / "dispatch.csv") as file:
        used = [float(row["engine reactive [Mvar]"]) for row in csv.DictReader(file)]
    assert [value > 0 for value in used] == [False, True, False, False]
    assert min(used) == 0


def test_a_case_without_impedances_has_no_check(firmgrid, hand):
    assert "ac_check" not in firmgrid.plan(hand)
    assert "needs a network" in firmgrid.refusal(hand, "checks.tighten=true")
