"""pandapower's JSON, and tables of buses and lines."""

import json
import random

import pandapower as pp
import pandapower.networks
import pytest
from pytest import approx


def flow(firmgrid, name):
    run = firmgrid.command_line("powerflow", name, "--json")
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


def assert_agrees(firmgrid, net):
    firmgrid.write("net.json", pp.to_json(net))
    ours = flow(firmgrid, "net.json")
    pp.runpp(net, numba=False, tolerance_mva=1e-10, init="dc")
    theirs = net.res_bus.dropna()
    for key, column, slack in (("magnitude", "vm_pu", 1e-6), ("degrees", "va_degree", 1e-4)):
        found = {bus["bus"]: bus[key] for bus in ours["voltages"]}
        assert found == approx(theirs[column].to_dict(), abs=slack)
    switches = (net.res_switch.p_from_mw + net.res_switch.p_to_mw)[net.switch.et == "b"].sum()
    losses = net.res_line.pl_mw.sum() + net.res_trafo.pl_mw.sum() + switches
    assert ours["loss_mw"] == approx(losses, rel=1e-4)
    return ours


@pytest.mark.parametrize("seed", range(6))
def test_random_changes_to_the_cigre_network_agree_with_pandapower(firmgrid, seed):
    rng = random.Random(seed)
    net = pandapower.networks.create_cigre_network_mv("pv_wind")
    net.switch["closed"] = [et == "t" or rng.random() < 0.5 for et in net.switch.et]
    net.load["scaling"] = [rng.uniform(0.2, 1) for _ in net.load.index]
    net.sgen["scaling"] = rng.random()
    net.line["parallel"] = [rng.choice([1, 2]) for _ in net.line.index]
    net.line["g_us_per_km"] = 2.0
    net.trafo = net.trafo.assign(
        pfe_kw=30.0,
        i0_percent=0.4,
        vn_lv_kv=20.5,
        tap_side=rng.choice(["hv", "lv"]),
        tap_neutral=0,
        tap_pos=[rng.randint(-2, 2), 1],
        tap_step_percent=0 if seed == 0 else 1.5,
        tap_step_degree=1.0,
        tap_changer_type="Ideal" if seed == 0 else "Ratio",
    )
    pp.create_shunt(net, 5, q_mvar=-0.3, p_mw=0.01, step=2, vn_kv=21)
    pp.create_gen(net, 13, p_mw=0.5, vm_pu=1.02)
    pp.create_storage(net, 4, p_mw=0.2, max_e_mwh=1)
    pp.create_ward(net, 6, 0.1, 0.05, 0.02, 0.01)
    pp.create_switch(net, 9, pp.create_bus(net, 20, index=40), "b", z_ohm=seed % 2)
    pp.create_load(net, 40, 0.3)
    pp.create_load(net, 3, 9, in_service=False)
    assert_agrees(firmgrid, net)


def test_two_external_grids_and_a_bus_that_is_cut_off(firmgrid):
    net = pandapower.networks.create_cigre_network_mv()
    pp.create_ext_grid(net, 14, vm_pu=0.99, va_degree=-35)
    pp.create_load(net, pp.create_bus(net, 20), 1)
    ours = assert_agrees(firmgrid, net)
    assert [one["mw"] for one in ours["references"]] == approx(list(net.res_ext_grid.p_mw))
    assert "left out with all that stands at them: 15" in " ".join(ours["warnings"])


def test_the_cigre_file_agrees_with_pandapower(firmgrid, shared):
    assert_agrees(firmgrid, pp.from_json(shared / "data" / "networks" / "cigre_mv_pv_wind.json"))


def test_what_is_not_modelled_is_named(firmgrid):
    net = pandapower.networks.case33bw()
    pp.create_motor(net, 3, 0.1, 0.9)
    found = firmgrid.inspect(pp.to_json(net), name="net.json")
    assert "net.json: not modelled, and left out: motor 0" in found["warnings"]
    pp.create_impedance(net, 3, pp.create_bus(net, 12.66), 0.1, 0.1, 1)
    firmgrid.write("net.json", pp.to_json(net))
    assert "impedance is not modelled" in firmgrid.command_line("powerflow", "net.json").stderr


def test_static_generators_follow_a_series_in_a_plan(firmgrid):
    net = pandapower.networks.create_cigre_network_mv("pv_wind")
    firmgrid.write("net.json", pp.to_json(net))
    case = {
        "power_unit": "kW",
        "series": {"sun": {"values": [0] * 6 + [1] * 12 + [0] * 6}, "calm": {"values": [0] * 24}},
        "network": {"file": "net.json", "physics": "copperplate", "v_slack": 1.03},
        "grid": [{"buy_price": 1}],
    }
    load, solar = net.load.p_mw.sum(), net.sgen.p_mw[net.sgen.type == "PV"].sum()
    fixed = firmgrid.plan(case)
    assert fixed["objective"] == approx(8760e3 * (load - net.sgen.p_mw.sum()))
    assert "day and night" in fixed["warnings"][0]
    following = firmgrid.plan(case, "network.generation_profile={ PV = 'sun', WP = 'calm' }")
    assert following["objective"] == approx(8760e3 * (load - solar / 2))


BUSES = "bus,base_kv,p_kw,q_kvar\nA,10,0,0\nB,10,1000.5,0\n"
LINES = "from,to,r_ohm,x_ohm\nA,B,2.5,0\n"


@pytest.mark.parametrize(
    ("buses", "lines"),
    [
        (BUSES, LINES),
        (
            "Our feeder\n\nNode;kV;P (MW);Slack\nB;10;1,0005;no\n\nA;10;;yes\n".encode("utf-16"),
            "From Bus\tTo Bus\tR [ohm/km]\tX [ohm/km]\tLength (m)\tStatus\n"
            "A\tB\t5\t0\t500\t1\nA\tB\t1\t1\t1\topen\n",
        ),
    ],
)
def test_two_tables_by_hand(firmgrid, buses, lines):
    firmgrid.write("feeder buses.csv", buses)
    firmgrid.write("feeder lines.csv", lines)
    # V^2 - V + r P = 0, per unit.
    voltage = (1 + (1 - 4 * 0.025 * 1.0005) ** 0.5) / 2
    for name in (".", "feeder buses.csv", "feeder lines.csv"):
        assert flow(firmgrid, name)["v_min"] == approx(voltage)
    assert firmgrid.command_line("init", "--network", ".").returncode == 0
    assert firmgrid.plan(firmgrid.folder / "case.toml")["train"]["demand"] == approx(8760 * 1.0005)


@pytest.mark.parametrize(
    ("buses", "lines", "cause"),
    [
        (BUSES.replace("p_kw", "p"), LINES, "buses.csv:1: a load's title needs its unit"),
        (BUSES + "B,10,1,1\n", LINES, "buses.csv:4: bus B is listed twice"),
        (BUSES + "C,10,1,1\n", LINES, "buses.csv:4: bus C is cut off"),
        (BUSES, LINES.replace("A,B", "A,D"), 'lines.csv:2: unknown bus "D"'),
        (BUSES, LINES.replace("2.5", ""), 'lines.csv:2: the cell in column "r_ohm" is empty'),
        (BUSES, LINES.replace("2.5", "2,5"), "lines.csv:2: this row has 5 cells"),
        (BUSES, LINES.replace("r_ohm", "r_pu"), "lines.csv:1: this table needs a column"),
    ],
)
def test_faulty_tables_are_refused_by_line(firmgrid, buses, lines, cause):
    firmgrid.write("buses.csv", buses)
    firmgrid.write("lines.csv", lines)
    assert cause in firmgrid.command_line("powerflow", "lines.csv").stderr
