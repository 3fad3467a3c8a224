"""Real cases, against optima from an independent implementation. They need ../shared."""

import pytest
from pytest import approx


@pytest.mark.parametrize(
    ("case", "sets", "objective"),
    [
        ("island", [], 1_214_884.76),
        ("island", ["method.name=deterministic"], 646_355.735),
        ("island", ["method.cvar_alpha=0.95", "method.cvar_weight=0.5"], 2_115_697.22),
        ("feeder33", ["days.train=1..730/26", "days.test="], 2_041_785.77),
        ("adn33", ["days.train=15..365/30", "days.test="], 1_413_595.52),
        ("cigre18", ["method.name=stochastic"], 255_349.426),
        ("wind30", ["days.test="], 10_782_394_200),
        ("wind30", ["method.name=robust", "days.test="], 12_721_383_100),
        ("wind30", ["objective.minimize=investment", "days.test="], 133_253_601),
    ],
)
def test_the_bounds_hold_the_known_optimum(firmgrid, shared, case, sets, objective):
    result = firmgrid.plan(shared / "cases" / f"{case}.toml", *sets)
    assert result["objective"] == approx(objective, rel=2e-4)
    assert result["lower_bound"] <= objective * (1 + 1e-5)


def test_the_rules_of_cigre18_are_proved_for_full_memory(firmgrid, shared):
    """Rules of memory 2 that cost 278,494 are known, so no bound may pass that."""
    result = firmgrid.plan(shared / "cases" / "cigre18.toml", "solver.gap=0.01")
    assert 0.99 * result["objective"] <= result["lower_bound"] <= 278_494


def test_a_known_plan_on_its_test_year(firmgrid, shared):
    plan = ["--plan", shared / "cases" / "plans" / "feeder33-reference.json"]
    result = firmgrid.json("evaluate", shared / "cases" / "feeder33.toml", flags=plan)
    assert result["objective"] == approx(2_177_857.36, rel=1e-5)
    assert result["test"]["operating_cost"] == approx(547_906.916, rel=1e-5)
    assert result["test"]["shed"] == approx(0.9757, rel=0.02)


def test_the_endogenous_plan_is_no_worse_than_its_papers(firmgrid, shared):
    case, method = shared / "cases" / "wind30.toml", ("method.name=endogenous", "days.test=")
    plan = ["--plan", shared / "cases" / "plans" / "wind30-paper-endogenous.json"]
    published = firmgrid.json("evaluate", case, *method, flags=plan)
    assert published["objective"] == approx(10_898_167_100, rel=1e-3)
    assert published["stress_test"]["shed_per_day"] == approx(72.508, abs=0.1)
    assert firmgrid.json("plan", case, *method)["objective"] <= 365 * 0.2990e8


def test_the_mean_day_plan_breaks_its_promise(firmgrid, shared):
    table = firmgrid.json(
        "compare", shared / "cases" / "feeder33.toml", flags=["--methods", "deterministic"]
    )
    method = table["methods"]["deterministic"]
    assert method["in_sample"]["promised"] == approx(1.68e6, rel=0.002)
    assert method["out_of_sample"]["realised"]["value"] == approx(2.19e6, rel=0.01)


def test_the_tightened_feeder_is_clean_on_its_training_days(firmgrid, shared):
    sets = ("days.train=1..730/5", "days.test=", "checks.tighten=true")
    result = firmgrid.plan(shared / "cases" / "feeder33.toml", *sets)
    assert result["tightening"]["rounds"][0]["hours_failing"] > 0
    assert result["ac_check"]["clean"]


def test_the_power_flow_of_baran_and_wus_feeder(firmgrid, shared):
    flow = firmgrid.json("powerflow", shared / "data" / "networks" / "case33bw.m")
    assert (flow["loss_mw"], flow["v_min"], flow["v_min_bus"]) == approx(
        (0.202677, 0.91309, 18), rel=2e-5
    )
