"""`--set` reaches an asset by every name that a result gives it."""

import copy

import pytest
from pytest import approx

SITE = {
    "power_unit": "kW",
    "time": {"step_minutes": 720},
    "series": {"sun": {"values": [0, 1]}},
    "load": [{"power": 10}],
    "generator": [{"capacity": 1, "marginal_cost": 0.1}],
    "renewable": [{"profile": "sun", "capacity": 1}],
    "storage": [{"power": 1, "energy": 1}],
    "grid": [{"buy_price": 1}],
    "demand_response": [{"capacity": 1, "price": 0.5}],
}
FEEDER = """power_unit = "kW"
network = { physics = "dc" }
line = [{ from = 1, to = 2, x = 1 }, { from = 2, to = 3, x = 1 }, { from = 3, to = 4, x = 1 }]
load = [{ power = 100 }]
grid = [{ buy_price = 1 }]
[[generator]]
bus = BUSES
build = { annual_cost = 1, max = 1 }
"""


@pytest.mark.parametrize(
    ("kind", "key"),
    [
        ("load", "power"),
        ("generator", "capacity"),
        ("renewable", "capacity"),
        ("storage", "energy"),
        ("grid", "buy_price"),
        ("demand_response", "capacity"),
    ],
)
def test_an_asset_without_a_name_has_its_kinds(firmgrid, kind, key):
    edited = copy.deepcopy(SITE)
    edited[kind][0][key] = 2
    expected = firmgrid.plan(edited)["objective"]
    assert firmgrid.plan(SITE, f"{kind}.{kind}.{key}=2")["objective"] == expected
    sweep = firmgrid.json("sweep", SITE, flags=("--vary", f"{kind}.{kind}.{key}=2"))
    assert sweep["points"][0]["objective"] == approx(expected)
    assert f'nearest known is "{kind}"' in firmgrid.refusal(SITE, f"{kind}.{kind}s.{key}=2")


@pytest.mark.parametrize("buses", ["[2, 3, 4]", '"all"'])
def test_one_of_several_buses(firmgrid, buses):
    case = FEEDER.replace("BUSES", buses)

    def built(*sets):
        plan = firmgrid.plan(case, *(f"generator.{one}" for one in sets))["plan"]
        assert list(plan) == ["generator@2", "generator@3", "generator@4"]
        return [size["power"] for size in plan.values()]

    assert built("generator@3.build.max=5") == approx([1, 5, 1])
    assert built("generator@2.build.max=5", "generator@4.build.max=7") == approx([5, 1, 7])
    assert built("generator@3.build.max=5", "generator.build.max=2") == approx([2, 2, 2])
    assert "unknown generator" in firmgrid.refusal(case, "generator.generator@1.capacity=1")
    slip = firmgrid.refusal(case + "ramp = -1", "generator.generator@3.capacity=1")
    assert slip.startswith("error: case.toml:9: ")


def test_lines_and_the_assets_of_a_network_file(firmgrid):
    firmgrid.write("buses.csv", "bus,p_kw,base_kv\n1,0,10\n2,10,10\n")
    firmgrid.write("lines.csv", "from,to,r_ohm,x_ohm\n1,2,1,1\n1,2,1,1\n")
    case = {"power_unit": "kW", "grid": [{}], "network": {"physics": "dc", "slack": 1}}
    listed = case | {"line": [{"from": 1, "to": 2, "x": 1}] * 2, "load": [{"bus": 2, "power": 10}]}
    filed = case | {"network": case["network"] | {"file": "buses.csv"}}
    for source in (listed, filed):
        for name in ("line:1-2", "line:1-2#2"):
            sets = (f"line.{name}.rating=1", f"line.{name}.build.annual_cost=1")
            assert firmgrid.plan(source, *sets)["plan"] == {name: {"power": approx(4)}}
    assert "comes from the network file" in firmgrid.refusal(filed, "load.load:2.power=1")
