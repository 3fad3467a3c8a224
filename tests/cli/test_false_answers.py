"""Cases that invite a wrong answer: extreme figures, wishes beyond physics, and doubtful inputs."""

import datetime
import tomllib

import pytest
from conftest import ROOT

WITH_PANELS, NOTHING_BUILT, PANELS_ALONE = 5259.860, 15792.6375, 10899.331


def case_named(name):
    return tomllib.loads((ROOT / "tests" / "cases" / f"{name}.toml").read_text())


@pytest.mark.parametrize(
    ("setting", "optimum"),
    [
        ("renewable.pv.build.capex=1e12", NOTHING_BUILT),
        ("renewable.pv.build.capex=1e18", NOTHING_BUILT),
        ("renewable.pv.build.unit=1e-7", WITH_PANELS),
        ("renewable.pv.build.unit=1e-14", WITH_PANELS),
        ("renewable.pv.build.max=1e15", WITH_PANELS),
        ("storage.b.build.energy.capex=1e14", PANELS_ALONE),
        ("storage.b.throughput_cost=1e12", PANELS_ALONE),
        ("economics.value_of_lost_load=1e18", WITH_PANELS),
    ],
)
def test_an_extreme_figure_is_harmless(firmgrid, strategy, setting, optimum):
    result = firmgrid.plan(case_named("scale"), strategy, setting)
    assert result["objective"] == pytest.approx(optimum, rel=1e-4)
    assert result["lower_bound"] <= optimum * (1 + 1e-6)


def flat_case(**assets):
    time = {"step_minutes": 720}
    return {"power_unit": "kW", "time": time, "load": [{"power": 10}]} | assets


@pytest.mark.parametrize("price", [1e7, 1e12, 1e18])
def test_a_prohibitive_price_that_cannot_be_avoided_is_paid_in_full(firmgrid, strategy, price):
    engine = {"marginal_cost": 0.3, "build": {"annual_cost": 100, "max": 9}}
    case = flat_case(generator=[engine], economics={"value_of_lost_load": price})
    assert firmgrid.plan(case, strategy)["objective"] == pytest.approx(
        8760 * (price + 2.7) + 900, rel=1e-4
    )


def test_a_test_day_pays_a_prohibitive_price_in_full(firmgrid):
    case = flat_case(
        series={"load": {"values": [1, 1, 1, 2]}},
        days={"train": "1", "test": "2"},
        load=[{"power": 10, "profile": "load"}],
        generator=[
            {"name": "usual", "marginal_cost": 0.3, "build": {"annual_cost": 100}},
            {"name": "dear", "marginal_cost": 1e13, "capacity": 4},
        ],
        economics={"value_of_lost_load": 1e15},
    )
    result = firmgrid.plan(case)
    assert result["objective"] == pytest.approx(1000 + 8760 * 3, rel=1e-4)
    assert result["test"]["operating_cost"] == pytest.approx(4380 * (4e13 + 6e15), rel=1e-3)


@pytest.mark.parametrize("price", [1e9, 1e12, 1e18])
def test_a_prohibitive_curtailment_cost_means_must_take(firmgrid, strategy, price):
    plant = {"profile": "sun", "marginal_cost": 0.01, "curtailment_cost": price}
    case = flat_case(
        series={"sun": {"values": [0.7, 0.3]}},
        renewable=[plant | {"build": {"annual_cost": 100}}],
        grid=[{"buy_price": 0.3}],
    )
    size = 10 / 0.7
    optimum = 100 * size + 4380 * (0.01 * size + 0.3 * (20 - size))
    assert firmgrid.plan(case, strategy)["objective"] == pytest.approx(optimum, rel=1e-4)


def test_most_prices_may_be_prohibitive(firmgrid, strategy):
    case = case_named("scale")
    case["generator"] = [
        {"name": f"no {i}", "capacity": 5, "marginal_cost": 1e12} for i in range(5)
    ]
    assert firmgrid.plan(case, strategy)["objective"] == pytest.approx(WITH_PANELS, rel=1e-4)


def test_a_forbidden_asset_does_not_loosen_the_budget(firmgrid, strategy):
    case = case_named("scale") | {"limits": {"budget": 9000}}
    result = firmgrid.plan(case, strategy, "storage.b.build.energy.capex=1e18")
    assert result["plan"]["pv"]["power"] == pytest.approx(10, rel=1e-3)
    assert result["capital_cost"] <= 9000 * (1 + 1e-6)


def test_a_cut_that_shuts_out_the_relaxed_optimum_proves_no_infeasibility(firmgrid, strategy):
    result = firmgrid.plan(case_named("rules"), strategy)
    assert result["objective"] == pytest.approx(2812.248, rel=1e-4)


def test_a_test_day_overloads_no_line_to_keep_a_limit(firmgrid):
    result = firmgrid.plan(case_named("quota"))
    test = result["test"]
    assert test["operating_cost"] == pytest.approx(8760 * (100 * 0.3 + 100 * 10))
    assert test["unserved_share"] == pytest.approx(0.5)
    assert (test["violated_days"], test["days_over_limits"]) == (0, 1)
    assert "cannot keep limits.unserved_share" in str(result["warnings"])


def test_a_limit_that_physics_rules_out_leaves_the_others_standing(firmgrid):
    case = case_named("quota")
    case["generator"] = [
        case["generator"][0] | {"name": "dirty", "emission_rate": 1},
        case["generator"][0] | {"name": "clean", "marginal_cost": 0.5},
    ]
    case["limits"]["emissions"] = 8760 * 40
    test = firmgrid.plan(case)["test"]
    assert test["unserved_share"] == pytest.approx(0.5)
    assert test["operating_cost"] == pytest.approx(8760 * (40 * 0.3 + 60 * 0.5 + 100 * 10))


def test_demand_response_sells_nothing(firmgrid, strategy):
    optimum = 4380 * (10 * 0.05 + 50 * 0.05 + 50 * 0.3)
    assert firmgrid.plan(case_named("response"), strategy)["objective"] == pytest.approx(optimum)


@pytest.mark.parametrize(("physics", "cut"), [("copperplate", 50), ("dc", 5)])
def test_demand_response_cuts_only_at_its_bus(firmgrid, strategy, physics, cut):
    case = flat_case(
        network={"physics": physics},
        line=[{"from": "a", "to": "b", "x": 0.1}],
        load=[{"name": "far", "bus": "a", "power": 100}, {"name": "near", "bus": "b", "power": 5}],
        grid=[{"bus": "a", "buy_price": 0.3}],
        demand_response=[{"bus": "b", "capacity": 50, "price": 0.1}],
    )
    optimum = 8760 * (0.1 * cut + 0.3 * (105 - cut))
    assert firmgrid.plan(case, strategy)["objective"] == pytest.approx(optimum)


def test_load_that_is_shed_cannot_be_cut_as_well(firmgrid, strategy):
    case = case_named("response") | {"economics": {"value_of_lost_load": 0.1}}
    optimum = 4380 * (10 * 0.05 + 50 * 0.05 + 50 * 0.1)
    assert firmgrid.plan(case, strategy)["objective"] == pytest.approx(optimum)


def warnings_of(firmgrid, case, *sets):
    run = firmgrid.run("check", case, *sets)
    assert run.returncode == 0, run.stderr
    return run.stderr


@pytest.mark.parametrize(
    ("train", "warned"),
    [
        ("152..243", True),
        ("1..60,335..425", True),
        ("1..730/90", False),
        ("1..183,549..730", False),
    ],
)
def test_training_days_of_one_season_are_warned_of(firmgrid, train, warned):
    first = datetime.date(2021, 1, 1)
    rows = (f"{first + datetime.timedelta(d)} 00:00,{1 + d % 5}\n" for d in range(730))
    firmgrid.write("load.csv", "time,load\n" + "".join(rows))
    case = flat_case(
        time={"step_minutes": 1440},
        series={"load": {"file": "load.csv"}},
        days={"train": train},
        load=[{"power": 10, "profile": "load"}],
        grid=[{"buy_price": 0.3}],
    )
    assert ("only part of the year" in warnings_of(firmgrid, case)) == warned


@pytest.mark.parametrize(
    ("method", "ignored"),
    [
        ({"name": "robust", "cvar_weight": 0.5}, "ignores method.cvar_weight"),
        ({"name": "robust", "budget": 1}, "ignores method.budget"),
        ({"radius": 1, "epsilon": 0.1}, "ignores method.epsilon, method.radius"),
        ({"cvar_alpha": 0.9}, "cvar_alpha is ignored"),
        ({"cvar_weight": 0.5, "cvar_alpha": 0.9}, None),
    ],
)
def test_a_key_that_the_method_ignores_is_named(firmgrid, method, ignored):
    said = warnings_of(firmgrid, case_named("scale") | {"method": method})
    assert ignored in said if ignored else "ignore" not in said


def test_one_sided_deviations_under_moment_are_warned_of(firmgrid):
    case = case_named("response") | {"method": {"name": "moment"}}
    assert "stochastic" in warnings_of(firmgrid, case, "series.load.up=0.2")
    both = warnings_of(firmgrid, case, "series.load.up=0.2", "series.load.down=0.2")
    assert "one-sided" not in both
