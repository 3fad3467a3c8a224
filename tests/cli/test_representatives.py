"""Planning on a few weighted days."""

import numpy as np
import pytest
from comparing import close
from pytest import approx
from random_cases import random_case, uncertain_case
from scipy.cluster.hierarchy import fcluster, linkage

CLUSTERINGS = ["k-means", "agglomerative", "k-medoids"]


def levels_case(load, sun=None):
    """A day is one step, and costs its load."""
    return {
        "power_unit": "kW",
        "time": {"step_minutes": 1440},
        "series": {"load": {"values": load}, "sun": {"values": sun or [0] * len(load)}},
        "load": [{"profile": "load"}],
        "grid": [{"buy_price": 1 / 24}],
        "renewable": [{"profile": "sun", "capacity": 10}],
    }


def reduced(firmgrid, case, days, *sets):
    return firmgrid.plan(case, f"days.representative={days}", *sets)["reduction"]


@pytest.mark.parametrize(
    ("clustering", "centres"),
    [("k-means", [2, 21]), ("agglomerative", [2, 21]), ("kmedoids", [1.5, 20])],
)
def test_two_plain_groups(firmgrid, clustering, centres):
    case = levels_case([1, 19, 1.5, 20, 3.5, 20, 25])
    reduction = reduced(
        firmgrid, case, 2, f"days.clustering={clustering}", "days.keep_extremes=false"
    )
    assert [day["cost"] for day in reduction["days"]] == approx(centres)
    assert [day["weight"] for day in reduction["days"]] == approx([3 / 7, 4 / 7])
    assert reduction["objective_on_all_days"] == approx(365 * 90 / 7)
    assert reduction["error"] == approx((3 * centres[0] + 4 * centres[1]) / 90 - 1, abs=1e-12)


def test_the_peak_and_the_worst_net_load_are_kept(firmgrid):
    case = levels_case([5, 9, 6, 8, 5, 6], sun=[0.1, 0.8, 0.1, 0, 0.2, 0.2])
    days = reduced(firmgrid, case, 3)["days"]
    assert {day["day"]: day["weight"] for day in days} == approx(
        {"cluster1": 4 / 6, 2: 1 / 6, 4: 1 / 6}
    )
    assert [day["day"] for day in reduced(firmgrid, case, 1)["days"]] == ["cluster1"]


@pytest.mark.parametrize("seed", range(4))
def test_agglomerative_clusters_are_those_of_scipys_ward(firmgrid, seed):
    points = np.random.default_rng(seed).uniform(0, 1, (60, 2))
    points = (points - points.min(0)) / np.ptp(points, axis=0)
    case = levels_case((10 + points[:, 0]).tolist(), points[:, 1].tolist())
    days = reduced(firmgrid, case, 7, "days.clustering=agglomerative", "days.keep_extremes=false")[
        "days"
    ]
    labels = fcluster(linkage(points, "ward"), 7, "maxclust")
    costs = 10 + points[:, 0] - 10 * points[:, 1]
    assert sorted(day["cost"] for day in days) == approx(
        sorted(costs[labels == k].mean() for k in set(labels))
    )


@pytest.mark.parametrize("clustering", CLUSTERINGS)
def test_identical_days_and_seeds(firmgrid, clustering):
    sets = [f"days.clustering={clustering}"]
    assert len(reduced(firmgrid, levels_case([3] * 9), 5, *sets)["days"]) == 5
    case = levels_case(np.random.default_rng(0).uniform(0, 1, 80).tolist())
    assert reduced(firmgrid, case, 9, *sets, "solver.seed=4") == reduced(
        firmgrid, case, 9, *sets, "solver.seed=4"
    )


@pytest.mark.parametrize("clustering", CLUSTERINGS)
@pytest.mark.parametrize(
    "method",
    [
        {"name": "deterministic"},
        {"cvar_weight": 0.5, "cvar_alpha": 0.8},
        {"name": "robust"},
        {"name": "robust", "set": "box", "budget": 1},
        {"name": "wasserstein", "confidence": 0.1},
    ],
    ids=str,
)
def test_every_method_reports_the_error_of_its_reduction(firmgrid, clustering, method):
    case = uncertain_case(160_002, days=12, steps=2) | {"method": method, "limits": {}}
    case["economics"]["value_of_lost_load"] = 3
    full = firmgrid.plan(case)
    assert firmgrid.plan(case, "days.representative=12")["objective"] == close(full["objective"])
    few = firmgrid.plan(case, "days.representative=4", f"days.clustering={clustering}")
    on_all_days = firmgrid.evaluate(case, few["plan"])["objective"]
    assert few["train"]["days"] == 12
    assert few["reduction"]["objective_on_all_days"] == approx(on_all_days, rel=1e-4)
    assert few["reduction"]["error"] == approx(few["objective"] / on_all_days - 1, abs=1e-4)


def test_a_day_that_the_representatives_hid_is_reported(firmgrid):
    case = levels_case([1, 2, 9]) | {"grid": [], "generator": [{"build": {"annual_cost": 1}}]}
    result = firmgrid.plan(case, "days.representative=1")
    assert result["train"]["short_days"] == 1
    assert "load is shed on 1 training days" in result["broken_limits"][0]


def test_more_representatives_than_days(firmgrid):
    message = firmgrid.refusal(random_case(0, days=3), "days.representative=4")
    assert "is 4, but there are only 3 training days" in message
