"""Networks from MATPOWER files."""

import math
import resource
import subprocess

import pytest
from pytest import approx

CASE = """power_unit = "MW"
network = { file = "net.m", physics = "dc" }
solver.gap = 1e-7
"""

# 90 MW at bus 3. Power costs 10 at bus 1, and 50 at bus 3. The direct line carries 40 MW, and takes
# two thirds of what bus 1 sends, so that is 60 MW: 600 + 30 * 50 an hour.
NET = """function mpc = net
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 0  0 0 0 1 1 0 10 1 1.1 0.9;
  2 1 0  0 0 0 1 1 0 10 1 1.1 0.9;
  3 1 90 0 0 0 1 1 0 10 1 1.1 0.9;
];
mpc.gen = [
  1 0 0 50 -50 1 100 1 200 0;
  3 0 0 50 -50 1 100 1 200 0;
];
mpc.branch = [
  1 2 0 0.1 0 0  0 0 0 0 1;
  2 3 0 0.1 0 0  0 0 0 0 1;
  1 3 0 0.1 0 40 0 0 0 0 1;
];
mpc.gencost = [
  2 0 0 2 10 0;
  2 0 0 2 50 0;
];
"""
APPENDED = NET.count("\n") + 1


def hourly_cost(firmgrid, text, *sets):
    firmgrid.write("net.m", text)
    return firmgrid.plan(CASE, *sets)["objective"] / 8760


def with_import(megawatts, load=90):
    return 10 * megawatts + 50 * (load - megawatts)


@pytest.mark.parametrize(
    ("statements", "cost"),
    [
        ("", with_import(60)),
        ("mpc.branch(3, 9) = 1.5;", with_import(70)),
        # Around the loop, 0.1 * 0.4 + shift = 0.2 * (flow by bus 2), in per unit.
        ("mpc.branch(3, 10) = 1;", with_import(60 + 500 * math.radians(1))),
        ("mpc.branch(2, 11) = 0;", with_import(40)),
        ("mpc.branch(end, :) = [];", with_import(90)),
        ("mpc.bus(2, 2) = 4;", with_import(40)),
        ("mpc.gen(1, 8) = 0;", with_import(0)),
        ("define_constants; mpc.gen(2, PMIN) = 45;", with_import(45)),
        ("mpc.gencost = [2 0 0 3 0.5 10 7; 2 0 0 3 0 50 0];", 800 + 400 + 7 + 50 * 50),
        ("mpc.gencost = [1 0 0 3 0 0 20 100 30 700; 2 0 0 2 50 0 0 0 0 0];", 100 + 70 * 50),
        ("mpc.gencost = [1 0 0 2 10 100 20 200; 2 0 0 2 50 0 0 0];", with_import(60)),
        (
            "[~, ~, ~, ~, I, T, PD, ...\n QD] = idx_bus;\n"
            "mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD QD]) * 1e3 / 10^3 * 2;",
            with_import(60, 180),
        ),
        ("pf = 0.6; mpc.bus(:, 3) = mpc.bus(:, 3) * sin(acos(pf));", with_import(60, 72)),
        ("mpc.bus(2:3, 3) = [0; -2^2 + 84];", with_import(60, 80)),
        (
            "%{\nmpc.bus(3, 3) = 0;\n%}\nmpc.bus_name = {'a % ;'; 'it''s'};\nnote = datestr(now);",
            with_import(60),
        ),
        ("mpc.gen(:, 9) = Inf;", with_import(60)),
        ("mpc.gen(2, 10) = -Inf; mpc.bus(3, 3) = 20;", with_import(60, 20)),
        (
            "if 0\n for k = 1:3, eval(k); end\n if 1, mpc = 0; else, mpc = 1; end\n"
            "elseif true\n mpc.bus(3, 3) = 70;\nelse\n mpc.bus(3, 3) = 0;\nend\n"
            "mpc.bus(3, 3) = mpc.bus(3, 3) + 10;",
            with_import(60, 80),
        ),
        ("if 1\n return\nend\nmpc.bus(3, 3) = 0;", with_import(60)),
        ("end\nfunction other\nmpc.bus(3, 3) = 0;", with_import(60)),
    ],
)
def test_statements_are_honoured(firmgrid, strategy, statements, cost):
    assert hourly_cost(firmgrid, NET + statements, strategy) == approx(cost)


@pytest.mark.parametrize(
    "cells", ["100 - 10 0", "100-10 -0", "180/sqrt(4), 0", "(100 -10) +0", "9e1 ...\n 0"]
)
def test_arithmetic_in_cells(firmgrid, cells):
    assert hourly_cost(firmgrid, NET.replace("90 0", cells)) == approx(with_import(60))


def test_a_case_in_kilowatts_costs_the_same(firmgrid):
    text = NET + "mpc.gencost = [2 0 0 3 0.1 10 7 0; 1 0 0 2 0 0 9 450]; mpc.branch(3, 10) = 1;"
    assert hourly_cost(firmgrid, text, "power_unit=kW") == approx(hourly_cost(firmgrid, text))


def test_the_case_scales_and_amends_the_file(firmgrid):
    assert hourly_cost(firmgrid, NET, "network.load_scale=2", "network.rating_scale=0.5") == approx(
        with_import(30, 180)
    )
    assert hourly_cost(firmgrid, NET, "line.3-1.rating=20") == approx(with_import(30))
    assert hourly_cost(firmgrid, NET, "network.default_rating=10") == approx(with_import(30))
    # At 10 kV and 100 MVA, 0.1 per unit is 0.1 ohm: a second circuit, so each takes two fifths.
    assert hourly_cost(
        firmgrid, NET, "line=[{ from = 1, to = 3, x = 0.1, rating = 30 }]"
    ) == approx(with_import(75))
    assert hourly_cost(
        firmgrid, NET, "network.use_generators=false", "grid=[{ bus = 3, buy_price = 7 }]"
    ) == approx(630)


def test_ohms_converted_by_the_file_give_the_voltage_drop(firmgrid):
    # Two lines of 0.1 ohm at 10 kV: V^2 falls by 2 * 0.2 * P / 100, and may fall by 0.19.
    text = (
        NET
        + "mpc.baseMVA = 7; mpc.branch(3, 11) = 0; mpc.branch(:, 3) = 0.1; mpc.gen(2, 4:5) = 0;\n"
    )
    text += "Vbase = mpc.bus(1, 10) * 1e3; Sbase = mpc.baseMVA * 1e6;\n"
    text += "mpc.branch(:, [3 4]) = mpc.branch(:, [3 4]) / (Vbase^2 / Sbase);"
    assert hourly_cost(firmgrid, text, "network.physics=lindistflow") == approx(with_import(47.5))


@pytest.mark.parametrize(
    ("statements", "line", "cause"),
    [
        ("mpc = scale_load(2, mpc);", APPENDED, "replaces the whole case"),
        ("for i = 1:3\n mpc.bus(i, 3) = 0;\nend", APPENDED, 'not "for"'),
        ("eval('mpc.bus(3, 3) = 0');", APPENDED, 'not "eval"'),
        ("mpc.bus(:, 3) = rand(3, 1);", APPENDED, '"rand" is not a known'),
        ("mpc.bus(mpc.bus(:, 2) == 1, 3) = 0;", APPENDED, "not understood"),
        ("k = input('k');\nmpc.bus(:, 3) = k;", APPENDED, '"input" is not a known'),
        ("mpc.bus(:, PD) = 0;", APPENDED, '"PD" is not a known'),
        ("mpc.bus(4, 3) = 1;", APPENDED, "not one of 1 to 3"),
        ("mpc.bus = mpc.bus';", APPENDED, "not understood"),
        ("mpc.bus(:, 3) = [1 2];", APPENDED, "differ in shape"),
        ("mpc.gen = [1 2\n 3];", APPENDED + 1, "this row has 1 columns"),
        ("mpc.gen = [1 2", APPENDED, "never closed"),
        ("mpc.dcline = [1 3 1 10];", APPENDED, "not modelled"),
        ("mpc.branch(3, 6) = -40;", 16, "the rating (rateA) is negative"),
        ("mpc.branch(3, 2) = 4;", 16, 'unknown bus "4"'),
        ("if 1\nmpc.bus(3, 3) = 0;", APPENDED, 'has no "end"'),
        ("if mpc.baseMVA > 1\nend", APPENDED, "not understood"),
        ("mpc.bus(2, 2) = 7;", 6, "type must be 1, 2, 3 or 4"),
        ("mpc.branch(1:2, 11) = 0; mpc.bus(2, 3) = 1;", 6, "bus 2 is cut off"),
        ("mpc.branch(3, 4) = -0.2;", 16, "cancel"),
        ("mpc.bus(3, 3) = 1/0;", 7, "Pd must be finite"),
        ("mpc.bus(3, 1) = 2;", 7, "listed twice"),
        ("mpc.gencost = [2 0 0 3 -1 0 0; 2 0 0 3 0 0 0];", APPENDED, "concave"),
        ("mpc.gencost = [2 0 0 4 1 0 0 0; 2 0 0 4 0 0 0 0];", APPENDED, "above degree 2"),
    ],
)
def test_what_is_not_understood_is_refused_by_line(firmgrid, statements, line, cause):
    firmgrid.write("net.m", NET + statements)
    message = firmgrid.refusal(CASE)
    assert message.startswith(f"error: net.m:{line}: ")
    assert cause in message


def with_gen_columns(*values):
    return f"more = [{' '.join(map(str, values))}]; mpc.gen = [mpc.gen [more; more]];"


@pytest.mark.parametrize(
    ("statements", "physics", "words"),
    [
        (with_gen_columns(0, 200, -50, 50, -9, 9), "linear-ac", "capability curves"),
        (with_gen_columns(0, 200, -50, 50, -9, 9), "dc", None),
        (with_gen_columns(*[0] * 8, 20), "dc", "ramp_30) are not kept: gen:1, gen:2"),
        (with_gen_columns(*[0] * 8, 100), "dc", None),
        ("mpc.gen(2, 9:10) = [0 -5];", "linear-ac", "power factor: gen:2"),
        ("mpc.gen(1, 9) = Inf;", "dc", "no greatest power (Pmax"),
        ("mpc.gen(1, 6) = 1.05;", "linear-ac", "v_slack = 1.05"),
        ("mpc.branch(1, 5) = 0.1;", "linear-ac", "line charging"),
        ("mpc.branch(1, 11) = -1;", "dc", "neither 0 nor 1"),
        ("mpc.if.map = [1 3]; mpc.A = sparse(1, 9);", "dc", "not read: mpc.A, mpc.if"),
        ("mpc.bus_name = {'a'; 'b'; 'c'}; mpc.areas = [1 1]; mpc.A = [];", "dc", None),
    ],
)
def test_what_would_change_the_plan_is_named(firmgrid, statements, physics, words):
    firmgrid.write("net.m", NET + statements)
    run = firmgrid.run("check", CASE, f"network.physics={physics}")
    assert run.returncode == 0, run.stderr
    assert words in run.stderr if words else "net.m" not in run.stderr


def test_the_power_flow_names_the_dc_lines_that_it_leaves_out(firmgrid):
    flow = firmgrid.json("powerflow", firmgrid.write("net.m", NET + "mpc.dcline = [1 3 1 10];"))
    assert "DC lines (mpc.dcline) are left out" in flow["warnings"][0]


LARGE_SCRIPTS = {
    "many ranges": ("".join(f"x{i} = 1:900000;" for i in range(400)), "50000000 numbers"),
    "one range": ("x = 1:1e12;", "50000000 numbers"),
    "doubling": ("x = 1;" + "x = [x x];" * 40, "50000000 numbers"),
    "copies": ("x = 1:1e6;" + "y = x;" * 900, "50000000 numbers"),
    "arithmetic": ("x = 1:1e6; y = x" + " + 1" * 900, "50000000 numbers"),
    "subscripts": ("k = 0 * (1:1e5) + 1; mpc.bus(k, k) = 0;", "50000000 numbers"),
    "rows": ("x = [1 1];" + "x = [x; x];" * 20 + "mpc.branch = x;", "500000 rows"),
    "statements": ("x = 1;" * 100_000, "100000 statements"),
    "signs": ("x = " + "-" * 10_000_000 + "1;", "10000000 numbers, names and signs"),
    "a name": ("x" * 300 + " = 1;", "200 characters"),
}


@pytest.mark.parametrize("name", LARGE_SCRIPTS)
def test_a_script_that_asks_too_much_is_refused_within_2_gb(firmgrid, name):
    if b"libasan" in firmgrid.command.read_bytes() or b"libtsan" in firmgrid.command.read_bytes():
        pytest.skip("a sanitizer reserves more address space than that")
    statements, limit = LARGE_SCRIPTS[name]
    run = subprocess.run(
        [firmgrid.command, "powerflow", firmgrid.write("net.m", NET + statements)],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30)),
    )
    assert run.returncode == 2
    assert f"the limit of {limit}" in run.stderr


def test_a_minimum_output_with_nowhere_to_go(firmgrid, strategy):
    firmgrid.write("net.m", NET + "mpc.gen(2, 10) = 100;")
    assert "active power is 10 MW in surplus" in firmgrid.refusal(CASE, strategy, status=3)
    result = firmgrid.evaluate(CASE, {})
    assert result["train"]["violated_days"] == 1
    assert "10 MW in surplus" in result["warnings"][0]


@pytest.mark.parametrize(
    ("name", "buses", "load"),
    [
        ("case33bw", 33, 3.715),
        ("case69", 69, 3.8021),
        ("case118zh", 118, 22.70972),
        ("case141", 141, 11.944625),
        ("case118", 118, 4242),
    ],
)
def test_published_cases_have_their_published_load(firmgrid, shared, name, buses, load):
    overview = firmgrid.json("check", CASE, f"network.file={shared}/data/networks/{name}.m")
    assert (overview["buses"], overview["demand"]["peak"]) == (buses, approx(load))
