"""The `unit` of a series that is a price."""

import pytest
from pytest import approx


def case_of(power_unit="kW", **tables):
    series = {"p": {"file": "price.csv", "unit": "MWh"}, "one": {"values": [1] * 24}}
    return {"power_unit": power_unit, "series": series, "load": [{"power": 10}]} | tables


def write_prices(firmgrid, title="Price (EUR/MWh)", minutes=15):
    rows = (f"2023-06-01 {m // 60:02}:{m % 60:02},100\n" for m in range(0, 1440, minutes))
    firmgrid.write("price.csv", f"time,{title}\n" + "".join(rows))


SUN = {"profile": "one", "capacity": 20}
# Each pays for 10 kW all year, or earns from it.
USES = {
    "buy_price": ({"grid": [{"buy_price": "p"}]}, 1),
    "sell_price": ({"grid": [{"buy_price": 9, "sell_price": "p"}], "renewable": [SUN]}, -1),
    "a generator's marginal_cost": ({"generator": [{"capacity": 20, "marginal_cost": "p"}]}, 1),
    "a renewable's marginal_cost": ({"renewable": [SUN | {"marginal_cost": "p"}]}, 1),
    "curtailment_cost": ({"renewable": [SUN | {"curtailment_cost": "p"}]}, 1),
    "a response's price": ({"demand_response": [{"capacity": 10, "price": "p"}]}, 1),
    "value_of_lost_load": ({"economics": {"value_of_lost_load": "p"}}, 1),
}


@pytest.mark.parametrize("key", USES)
def test_every_price_is_converted(firmgrid, key):
    tables, sign = USES[key]
    write_prices(firmgrid)
    assert firmgrid.plan(case_of(**tables))["objective"] == approx(sign * 10 * 0.1 * 8760)


def test_a_throughput_cost_is_converted(firmgrid):
    write_prices(firmgrid)
    case = case_of(storage=[{"power": 1, "energy": 1, "throughput_cost": "p"}], grid=[{}])
    assert firmgrid.json("check", case)["series"]["p"]["mean"] == approx(0.1)


@pytest.mark.parametrize(
    ("power_unit", "unit", "price"), [("kW", "kWh", 100), ("MW", "MWh", 100), ("MW", "kWh", 1e5)]
)
@pytest.mark.parametrize(("rows", "steps"), [(15, 30), (60, 15), (120, 60)])
def test_a_price_does_not_depend_on_the_step(firmgrid, power_unit, unit, price, rows, steps):
    write_prices(firmgrid, "value", rows)
    case = case_of(power_unit, grid=[{"buy_price": "p"}], time={"step_minutes": steps})
    del case["series"]["one"]
    assert firmgrid.plan(case, f"series.p.unit={unit}")["objective"] == approx(10 * price * 8760)


def test_a_longer_row_shares_its_energy_but_not_its_price(firmgrid):
    ends = [*range(0, 720, 60), *range(720, 1441, 30)]
    clocks = [f"2023-06-{1 + m // 1440:02} {m // 60 % 24:02}:{m % 60:02}" for m in ends]
    rows = "".join(f"{a},{b},100\n" for a, b in zip(clocks, clocks[1:], strict=False))
    firmgrid.write("price.csv", "start,end,value (MWh)\n" + rows)
    assert firmgrid.plan(case_of(grid=[{"buy_price": "p"}]))["objective"] == approx(8760)
    assert firmgrid.series("start,end,value\n" + rows, unit="kWh")[0] == [100] * 12 + [200] * 12


def test_a_series_is_both_price_and_power_only_if_it_reads_the_same(firmgrid):
    write_prices(firmgrid, "value")
    case = case_of(grid=[{"buy_price": "p"}], load=[{"profile": "p"}])
    assert "is a price here and a power elsewhere" in firmgrid.refusal(case)
    del case["series"]["p"]["unit"]
    assert firmgrid.plan(case)["objective"] == approx(100 * 100 * 8760)
    write_prices(firmgrid, "value (kWh)")
    assert "is a price here and a power elsewhere" in firmgrid.refusal(case)


def test_a_price_is_not_of_a_power(firmgrid):
    write_prices(firmgrid)
    message = firmgrid.refusal(case_of(grid=[{"buy_price": "p"}]), "series.p.unit=MW")
    assert "is a price, so its unit must be the energy that it buys" in message
