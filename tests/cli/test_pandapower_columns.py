"""The columns and saved options of pandapower's tables, against its own flows."""

import pandapower as pp
import pandapower.networks
import pandas as pd
import pytest
from pytest import approx
from test_network_files import assert_agrees

CASE = {
    "power_unit": "MW",
    "network": {"file": "net.json", "physics": "dc"},
    "solver": {"gap": 1e-7},
}


def feeder():
    net = pp.create_empty_network()
    pp.create_buses(net, 4, [110, 20, 20, 20])
    pp.create_ext_grid(net, 0)
    pp.create_transformer_from_parameters(
        net, 0, 1, 25, 110, 20, 0.3, 12, 90, 2, shift_degree=150, tap_side="hv", tap_neutral=0,
        tap_step_percent=1.5, tap_pos=3, tap_changer_type="Ratio",
    )  # fmt: skip
    for bus in (2, 3):
        pp.create_line(net, bus - 1, bus, 4, "NA2XS2Y 1x185 RM/25 12/20 kV")
        pp.create_load(net, bus, 3, 1)
    return net


def set_columns(table, **values):
    def change(net):
        net[table] = net[table].assign(**values)

    return change


def options(**values):
    return lambda net: pp.set_user_pf_options(net, **values)


def tap_table(net):
    net.trafo_characteristic_table = pd.DataFrame(
        {"id_characteristic": [0, 1, 1], "step": [3, 2, 3], "voltage_ratio": [1.2, 1.01, 0.97]}
        | {"angle_deg": [0, 1, 2], "vk_percent": [5, 11, 14], "vkr_percent": [0.1, 0.2, 0.5]}
    )
    net.trafo = net.trafo.assign(tap_dependency_table=True, id_characteristic_table=1)


def shunt_table(net):
    net.shunt_characteristic_table = pd.DataFrame(
        {"id_characteristic": 0, "step": [1, 2], "q_mvar": [-0.2, -1.5], "p_mw": [0.0, 0.02]}
    )
    pp.create_shunt(
        net, 3, -0.2, step=2, max_step=2, step_dependency_table=True, id_characteristic_table=0
    )


def plants(net):
    pp.create_gen(net, 3, 1, vm_pu=1.0, min_q_mvar=-0.5, max_q_mvar=0.5, max_p_mw=0.4)
    pp.create_gen(net, 3, 1, vm_pu=1.0, min_q_mvar=-0.1, max_q_mvar=0.2)
    pp.create_gen(net, 1, 1, vm_pu=0.94, min_q_mvar=-1.5, max_q_mvar=9)
    pp.create_sgen(net, 2, 2, 1, max_q_mvar=0.3, max_p_mw=1, scaling=0.5)


def at_the_slack_bus(net):
    pp.create_sgen(net, 0, 2, 1)
    pp.create_storage(net, 0, 0.5, 1)
    pp.create_load(net, 0, 0.7)


def switches(net):
    pp.create_switch(net, 3, pp.create_bus(net, 20), "b", z_ohm=2)
    pp.create_load(net, 4, 1)
    pp.create_switch(net, 3, pp.create_line(net, 1, 3, 9, net.line.std_type[0]), "l", closed=False)


def second_feeder(net):
    pp.create_line(net, pp.create_bus(net, 20), pp.create_bus(net, 20), 3, net.line.std_type[0])
    pp.create_ext_grid(net, 4, vm_pu=1.03, va_degree=20)
    pp.create_load(net, 5, 2)


def fused_grids(net):
    pp.create_switch(net, 0, pp.create_bus(net, 110), "b")
    pp.create_ext_grid(net, 4)


TABULAR = set_columns("trafo", tap_changer_type="Tabular")
FLOWS = {
    "no neutral": [set_columns("trafo", tap_neutral=float("nan"))],
    "tabular without a table": [TABULAR],
    "tabular": [TABULAR, tap_table],
    "a table on the low side": [tap_table, set_columns("trafo", tap_side="lv")],
    "symmetrical": [set_columns("trafo", tap_changer_type="Symmetrical", tap_step_degree=60.0)],
    "a shunt's table": [shunt_table],
    "negative resistance": [set_columns("line", r_ohm_per_km=-0.05)],
    "at the slack bus": [at_the_slack_bus],
    "a second feeder": [second_feeder],
    "fused grids": [fused_grids],
    "no limits": [plants],
    "reactive limits": [plants, options(enforce_q_lims=True)],
    "active limits": [plants, options(enforce_p_lims=True)],
    "pi": [options(trafo_model="pi")],
    "no angles": [options(calculate_voltage_angles=False)],
    "warm lines": [
        set_columns("line", temperature_degree_celsius=80.0, alpha=0.0039),
        options(consider_line_temperature=True),
    ],
    "switches": [switches, options(switch_rx_ratio=0.5, neglect_open_switch_branches=True)],
}


@pytest.mark.parametrize("name", FLOWS)
def test_the_power_flow_is_that_of_pandapower(firmgrid, name):
    net = feeder()
    for change in FLOWS[name]:
        change(net)
    ours = assert_agrees(firmgrid, net)
    supply = net.res_ext_grid.sum()
    assert (ours["slack_mw"], ours["slack_mvar"]) == approx((supply.p_mw, supply.q_mvar), abs=1e-4)


def test_reactive_limits_in_a_meshed_grid(firmgrid):
    net = pandapower.networks.case118()
    pp.set_user_pf_options(net, enforce_q_lims=True)
    assert_agrees(firmgrid, net)
    assert (abs(net.res_gen.vm_pu - net.gen.vm_pu) > 1e-4).any()


def market(price=100):
    """8 MW beyond a line of 10 MVA from a grid at 10, beside a plant."""
    net = pp.create_empty_network()
    pp.create_buses(net, 2, 20)
    pp.create_ext_grid(net, 0, min_p_mw=0, max_p_mw=50)
    pp.create_line_from_parameters(
        net, 0, 1, 1, 0.01, 0.1, 0, 0.5 / 3**0.5, max_loading_percent=100
    )
    pp.create_load(net, 1, 8)
    pp.create_gen(net, 1, 3, min_p_mw=0, max_p_mw=20, min_q_mvar=-9, max_q_mvar=9)
    pp.create_poly_cost(net, 0, "ext_grid", 10)
    pp.create_poly_cost(net, 0, "gen", price)
    return net


def without(table, column):
    return lambda net: net[table].drop(columns=column, inplace=True)


def flexible(table, price, least, most):
    def change(net):
        create = pp.create_load if table == "load" else pp.create_sgen
        limits = {"min_p_mw": least, "max_p_mw": most, "min_q_mvar": 0, "max_q_mvar": 0}
        pp.create_poly_cost(net, create(net, 1, 1, controllable=True, **limits), table, price)

    return change


def pieces(net):
    net.poly_cost.drop(index=1, inplace=True)
    pp.create_pwl_cost(net, 0, "gen", [[0, 2, 4], [2, 5, 8], [5, 20, 30]])


def behind_a_transformer(net):
    net.ext_grid["bus"] = pp.create_bus(net, 110)
    pp.create_transformer_from_parameters(net, 2, 0, 10, 110, 20, 0.3, 12, 0, 0, df=0.8)
    net.trafo["max_loading_percent"] = 50.0


def priced_feeder(net):
    pp.create_buses(net, 2, 20)
    pp.create_line_from_parameters(net, 2, 3, 1, 0.01, 0.1, 0, 1)
    pp.create_load(net, 3, 1)
    pp.create_poly_cost(net, pp.create_ext_grid(net, 2, min_p_mw=0, max_p_mw=9), "ext_grid", 70)


PLANS = {
    "a line's loading": (100, set_columns("line", max_loading_percent=50.0), 50 + 300),
    "an overload": (100, set_columns("line", max_loading_percent=150.0, df=0.5), 75 + 50),
    "a transformer's loading": (100, behind_a_transformer, 40 + 400),
    "a fixed gen": (100, set_columns("gen", controllable=False), 50 + 300),
    "export": (1, set_columns("ext_grid", min_p_mw=-4.0), 12 - 40),
    "export without a limit": (1, without("ext_grid", "min_p_mw"), 18 - 100),
    "import without a limit": (100, without("ext_grid", "max_p_mw"), 80),
    "a gen without a limit": (1, set_columns("gen", max_p_mw=float("nan")), 8),
    "a pump": (100, set_columns("gen", min_p_mw=-1.0), 90 - 100),
    "a load that pays": (100, flexible("load", -30, 0.5, 1.5), 95 - 45),
    "a load that does not": (100, flexible("load", -3, 0.5, 1.5), 85 - 1.5),
    "an sgen": (100, flexible("sgen", 2, 0, 3), 50 + 6),
    "pieces": (100, pieces, 8 + 24 + 30),
    "two grids": (100, priced_feeder, 80 + 70),
}


@pytest.mark.parametrize("name", PLANS)
def test_the_dispatch_keeps_the_limits_and_costs_of_the_file(firmgrid, strategy, name):
    price, change, cost = PLANS[name]
    net = market(price)
    change(net)
    firmgrid.write("net.json", pp.to_json(net))
    for unit in ("MW", "kW"):
        result = firmgrid.plan(CASE, strategy, f"power_unit={unit}")
        assert result["objective"] / 8760 == approx(cost)
    if name != "a gen without a limit":  # There pandapower's own solver fails.
        pp.rundcopp(net)
        assert net.res_cost == approx(cost, abs=1e-3)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (without("ext_grid", "max_p_mw"), "no greatest power (Pmax, max_p_mw)"),
        (without("gen", "min_p_mw"), "without min_p_mw"),
        (lambda net: net.poly_cost.drop(index=0, inplace=True), "an ext_grid supplies nothing"),
        (set_columns("ext_grid", controllable=True), "a controllable ext_grid"),
        (set_columns("gen", controllable=False), "does not hold its vm_pu: gen 0"),
        (set_columns("gen", reactive_capability_curve=True), "reactive_capability_curve"),
        (set_columns("poly_cost", cq1_eur_per_mvar=1.0), "costs of reactive power"),
        (set_columns("load", const_z_p_percent=50.0), "vary with the voltage"),
        (set_columns("line", c_nf_per_km=200.0), "line charging"),
        (options(distributed_slack=True, numba=False), "are not followed: distributed_slack"),
    ],
)
def test_what_would_change_the_plan_is_named(firmgrid, change, words):
    net = market()
    change(net)
    firmgrid.write("net.json", pp.to_json(net))
    assert words in firmgrid.run("check", CASE, "network.physics=linear-ac").stderr


def test_a_file_that_is_followed_in_full_draws_no_warning(firmgrid):
    firmgrid.write("net.json", pp.to_json(market()))
    assert firmgrid.plan(CASE, "network.physics=linear-ac")["warnings"] == []


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            [tap_table, set_columns("trafo", tap_pos=7)],
            "trafo 0: trafo_characteristic_table has no",
        ),
        (
            [set_columns("line", max_loading_percent=-5.0)],
            "line 0: max_loading_percent is negative",
        ),
        ([lambda net: pp.create_pwl_cost(net, 0, "ext_grid", [[0, 1, 5], [2, 3, 6]])], "starts at"),
        ([lambda net: pp.create_pwl_cost(net, 0, "ext_grid", [[0, 1, 5], [1, 3, 2]])], "concave"),
        ([lambda net: pp.create_pwl_cost(net, 0, "ext_grid", [[0, 1]])], "three numbers"),
    ],
)
def test_faulty_columns_are_refused(firmgrid, changes, words):
    net = feeder()
    for change in changes:
        change(net)
    firmgrid.write("net.json", pp.to_json(net))
    assert words in firmgrid.refusal(CASE)
