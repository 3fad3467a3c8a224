"""Scaled distance, the default ball, the radius by cross-validation, and the method of `init`."""

import copy
import json
import math
import random
import subprocess
import sys
import tomllib

import numpy as np
import pytest
from comparing import FEW_SEEDS, close, cost
from pytest import approx
from random_cases import uncertain_case
from reference_model import worst_case_optimum
from test_cluster import RESUME, keep_last_checkpoint, on_ranks

SPREAD = math.sqrt(-math.log(0.95) / 2)  # Of the diameter: the default radius around one day.


def village(load_unit=1.0, days=4, **method):
    """With a battery, and a peak of some 100 kW, of which the series' unit is `load_unit`."""
    rng = random.Random(7)
    load = [rng.uniform(40, 100) / load_unit for _ in range(3 * days)]
    sun = [rng.uniform(0.2, 0.9) * share for _ in range(days) for share in (0.1, 1, 0.3)]
    return {
        "format": 2,
        "power_unit": "kW",
        "time": {"step_minutes": 480},
        "economics": {"value_of_lost_load": 5},
        "series": {"load": {"values": load}, "sun": {"values": sun}},
        "load": [{"profile": "load", "power": load_unit}],
        "generator": [{"name": "diesel", "marginal_cost": 0.3, "build": {"annual_cost": 80}}],
        "renewable": [{"name": "solar", "profile": "sun", "build": {"annual_cost": 200}}],
        "storage": [{"power": 20, "energy": 100, "charge_efficiency": 0.9}],
        "method": {"name": "wasserstein", **method},
    }


def firm(loads, **method):
    """One step a day. A kW of engine costs 100 a year, and a kW that is shed all year 87,600."""
    return {
        "format": 2,
        "power_unit": "kW",
        "time": {"step_minutes": 1440},
        "economics": {"value_of_lost_load": 10},
        "series": {"load": {"values": loads}},
        "load": [{"profile": "load"}],
        "generator": [{"name": "engine", "marginal_cost": 0.1, "build": {"annual_cost": 100}}],
        "method": {"name": "wasserstein", **method},
    }


@pytest.mark.parametrize(
    "method",
    [{}, {"radius": 0.05}, {"confidence": 0.3}, {"support": "unbounded"}, {"radius": "auto"}],
    ids=str,
)
def test_a_scaled_plan_does_not_depend_on_the_loads_unit(firmgrid, strategy, method):
    first, *others = (firmgrid.plan(village(unit, **method), strategy) for unit in (1, 100, 1e-3))
    assert first["objective"] > 1.01 * cost(firmgrid, village(name="stochastic"))
    for other in others:
        assert other["objective"] == approx(first["objective"], rel=2e-4)
        for figure in ("radius", "found_cost"):
            assert other["worst_case"][figure] == approx(first["worst_case"][figure], rel=2e-3)


def test_nor_on_the_suns_unit_or_on_a_series_that_nothing_uses(firmgrid):
    case = village()
    case["series"]["sun"]["scale"] = 0.01
    case["renewable"][0]["build"]["annual_cost"] = 2
    case["series"]["spare"] = {"values": list(range(12))}
    assert cost(firmgrid, case) == approx(cost(firmgrid, village()), rel=2e-4)


def test_nor_does_a_comparison(firmgrid):
    cases = (village(unit, days=6, name="stochastic") for unit in (1, 100))
    flags = ["--methods", "wasserstein"]
    one, other = (firmgrid.json("compare", case, flags=flags) for case in cases)
    assert one["unjudged_share"] == approx(1 - 20 / 365)
    one, other = one["methods"]["wasserstein"], other["methods"]["wasserstein"]
    assert one["terms"] == "confidence 0.05, scaled"
    assert one["in_sample"] == approx(other["in_sample"], rel=2e-4)
    assert one["out_of_sample"]["realised"] == approx(other["out_of_sample"]["realised"], rel=2e-3)


@pytest.mark.parametrize("seed", FEW_SEEDS)
def test_scaled_distance_matches_brute_force_on_series_that_peak_at_one(firmgrid, seed):
    rng = random.Random(seed)
    case = uncertain_case(180_000 + seed, days=2, steps=2, curves=False)
    unseen = rng.choice([0, 0.4, 1])
    case["method"] = {"name": "wasserstein", "radius": rng.choice([0.03, 0.4])}
    twin = copy.deepcopy(case)
    load, sun = twin["series"]["load"], twin["series"]["sun"]
    load["up"], sun["down"] = max(load["up"], 0.15 * unseen), max(sun["down"], unseen)
    for own, series in ((case["series"]["load"], load), (case["series"]["sun"], sun)):
        peak = (1 + series["up"]) * max(series["values"])
        own["values"] = series["values"] = [value / (peak or 1) for value in series["values"]]
    # The same load, in another unit.
    case["series"]["load"]["scale"] = unit = 10.0 ** rng.randint(-3, 4)
    for one in case["load"] + case.get("demand_response", []):
        if one.get("profile") == "load":
            one["power" if "power" in one else "capacity"] /= unit
    case["method"] |= {"distance": "scaled", "unseen_share": unseen}
    expected = close(worst_case_optimum(twin))
    for strategy in ("decomposed", "extensive"):
        assert cost(firmgrid, case, f"solver.strategy={strategy}") == expected


def test_the_default_ball_by_hand(firmgrid, strategy):
    result = firmgrid.plan(firm([60, 80]), strategy)
    unseen = 1 - 16 / 365
    top = 80 * (1 + 0.15 * unseen)
    moved = (top - 60) * SPREAD / math.sqrt(2)
    assert result["ball"] == {
        "distance": "scaled",
        "unseen_share": approx(unseen),
        "scales": {"load": approx(top)},
    }
    assert result["worst_case"]["radius"] == approx(moved / top)
    assert result["plan"]["engine"]["power"] == approx(top, rel=1e-3)
    assert result["objective"] == approx(100 * top + 876 * (70 + moved), rel=1e-4)


def test_unbounded_support_by_hand(firmgrid):
    result = firmgrid.plan(firm([60, 80], radius=0.01, support="unbounded"))
    assert result["objective"] == approx(100 * 80 + 876 * 70 + 87_600 * 0.01 * 80, rel=1e-4)


@pytest.mark.parametrize(
    ("train", "unseen"),
    [
        ("1..30", 321),
        ("1..30,366..395", 321),  # The same month again.
        ("351..380", 321),  # Across the new year.
        ("1..30,101..130", 277),
        ("1..365/15", 0),
    ],
)
def test_the_unseen_share_counts_seasons_and_not_days(firmgrid, train, unseen):
    result = firmgrid.plan(firm([60, 80] * 200), f"days.train={train}")
    assert result["ball"]["unseen_share"] == approx(unseen / 365)


def test_a_case_that_sizes_its_ball_keeps_its_support(firmgrid):
    for own in ({"radius": 0.1}, {"confidence": 0.05}, {"unseen_share": 0}):
        result = firmgrid.plan(firm([60, 80], **own))
        assert result["plan"]["engine"]["power"] == approx(80, rel=1e-3)
    stated = firm([60, 80], confidence=0.05, unseen_share="auto")
    assert cost(firmgrid, stated) == cost(firmgrid, firm([60, 80]))


def test_the_format_only_chooses_the_default(firmgrid):
    case = village(radius=0.5) | {"storage": []}
    raw, scaled = cost(firmgrid, case, "format=1"), cost(firmgrid, case)
    assert raw != approx(scaled, rel=0.01)
    assert cost(firmgrid, case, "method.distance=raw") == raw
    assert cost(firmgrid, case, "format=1", "method.distance=scaled") == scaled
    assert "needs method.radius" in firmgrid.refusal(village(), "format=1")
    assert '"raw", "scaled"' in firmgrid.refusal(village(distance="metric"))
    assert "from 0 to 1" in firmgrid.refusal(village(unseen_share=1.5))


def test_raw_distance_warns_of_scales_far_apart(firmgrid):
    def warned(case, *sets, verb="plan", flags=()):
        warnings = firmgrid.json(verb, case, *sets, flags=flags)["warnings"]
        return sum('hardly against those in "load"' in text for text in warnings)

    assert warned(village(radius=0.1), "format=1") == 1
    assert warned(village(radius=0.1), "format=1", verb="check") == 1
    compared = {"verb": "compare", "flags": ["--methods", "wasserstein"]}
    assert warned(village(name="stochastic"), "format=1", **compared) == 1
    assert warned(village(100, radius=0.1), "format=1") == 0
    assert warned(village(radius=0.1)) == 0


def test_a_widened_support_that_must_be_served_is_warned_of(firmgrid):
    (warning,) = firmgrid.plan(firm([60, 80]) | {"economics": {}})["warnings"]
    assert "no load may be shed" in warning


def test_auto_allows_for_the_seasons_that_no_fold_can_see(firmgrid):
    summer, winter = [60, 80] * 10, [86] * 20
    case = firm(summer + winter, radius="auto") | {"days": {"train": "1..20", "test": "21..40"}}
    result = firmgrid.plan(case)
    assert result["tuning"]["chosen"] > 0 == result["test"]["shed"]
    raw = firmgrid.plan(case, "format=1")
    assert raw["tuning"]["chosen"] == 0 < raw["test"]["shed"]
    assert any("cannot see the other seasons" in text for text in raw["warnings"])
    year = firmgrid.plan(firm([60, 80] * 183, radius="auto"), "days.train=1..365/15")
    assert year["tuning"]["chosen"] == 0


def test_ranks_share_the_scales(firmgrid):
    case = village(days=12)
    threads = firmgrid.json("plan", case)
    ranks = json.loads(on_ranks(firmgrid, 2, case).stdout)
    assert ranks | {"solver": None} == threads | {"solver": None}


def test_a_scaled_run_goes_on_from_its_checkpoint(firmgrid):
    case = village(days=12)
    keep_last_checkpoint(firmgrid, case)
    other = firmgrid.run("plan", case, "method.unseen_share=0", flags=RESUME)
    assert other.returncode == 2 and "another case" in other.stderr
    resumed = firmgrid.json("plan", case, flags=RESUME)
    assert resumed["solver"]["resumed"]
    assert resumed["objective"] == approx(cost(firmgrid, village(100, days=12)), rel=2e-4)


def write_history(firmgrid, days):
    hours = np.datetime64("2023-01-01T00:00") + np.arange(24 * days) * np.timedelta64(1, "h")
    rng = random.Random(1)
    rows = (
        f"{t},{rng.uniform(40, 90):.1f},{0.6 * (9 < i % 24 < 15)}\n" for i, t in enumerate(hours)
    )
    return firmgrid.write("site.csv", "time,load [kW],solar\n" + "".join(rows))


@pytest.mark.parametrize(
    ("days", "flags", "method", "reason"),
    [
        (20, ["--off-grid"], "wasserstein", "may shed load in another season"),
        (20, [], "stochastic", "the grid can make up any shortfall"),
        (365, ["--off-grid"], "stochastic", "They show most seasons"),
    ],
)
def test_init_picks_the_method_and_says_why(firmgrid, days, flags, method, reason):
    write_history(firmgrid, days)
    run = firmgrid.command_line(
        "init", "a.toml", "--load", "site.csv", "--solar", "site.csv", *flags
    )
    assert run.returncode == 0, run.stderr
    text = (firmgrid.folder / "a.toml").read_text()
    case = tomllib.loads(text)
    assert (case["format"], case["method"]) == (2, {"name": method})
    assert reason in text.replace("\n# ", " ")


def test_the_study_judges_a_plan_on_the_rest_of_its_year(root, firmgrid):
    script = """
import hedge_study as study, pathlib, json
site = study.Site(pathlib.Path("a.csv"), "load", (), 1, years=3)
print(json.dumps([study.History(site, 250, 180).days()]))
"""
    printed = subprocess.check_output([sys.executable, "-B", "-c", script], cwd=root / "benchmarks")
    train, test = (json.loads(one.split("=")[1]) for one in json.loads(printed)[0])
    assert len(train) == 180 and sorted(train + test) == list(range(731, 1096))
