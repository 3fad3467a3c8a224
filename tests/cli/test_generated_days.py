"""Days drawn from the mixture density network, as a simulator of one's own receives them."""

import json
import sys

import numpy as np
import pytest

RECORD = """
import sys
open("request-%d.json" % len(__import__("glob").glob("request-*")), "w").write(sys.stdin.read())
print('{"cost": 1}')
"""
SHORT = ("days.train=1..366/8", "days.generated=500")


def handed_over(firmgrid, root, *sets):
    """The training days and the test days, each by day, series and hour."""
    for old in firmgrid.folder.glob("request-*"):
        old.unlink()
    history = str(root / "examples" / "data" / "germany-2016.csv")
    case = {
        "power_unit": "kW",
        "series": {name: {"file": history, "column": name} for name in ("load", "solar", "wind")},
        "days": {"test": "2..366/8"},
        "load": [{"profile": "load"}],
        "grid": [{"buy_price": 1}],
        "renewable": [{"name": name, "profile": name, "capacity": 1} for name in ("solar", "wind")],
        "checks": {"time_order": False, "payback": False},
        "method": {
            "name": "bayesian",
            "command": [sys.executable, "-c", RECORD],
            "days_per_evaluation": 1000,
        },
    }
    firmgrid.json("plan", case, *sets)
    requests = [json.loads((firmgrid.folder / f"request-{n}.json").read_text()) for n in (0, 1)]
    return [np.array([list(day["series"].values()) for day in r["days"]]) for r in requests]


def correlations(days):
    """Between series' daily means, and of each series at noon with itself 1 and 3 hours on."""
    between = np.corrcoef(days.mean(axis=2).T)[np.triu_indices(3, 1)]
    lagged = [
        np.corrcoef(days[:, series, 12], days[:, series, 12 + lag])[0, 1]
        for series in range(3)
        for lag in (1, 3)
    ]
    return [*between, *lagged]


def test_generated_days_are_new_and_like_the_real_ones(firmgrid, root):
    real, real_test = handed_over(firmgrid, root, SHORT[0])
    train, test = handed_over(firmgrid, root, *SHORT)
    assert np.array_equal(test, real_test)
    assert np.array_equal(train[: len(real)], real)
    made = train[len(real) :]
    assert len(np.unique(train, axis=0)) == len(real) + 500
    assert (made >= real.min(axis=0)).all()
    assert (made <= real.max(axis=0)).all()
    assert not made[:, 1, :4].any()
    assert made.mean(axis=0) == pytest.approx(real.mean(axis=0), abs=0.01)
    assert correlations(made) == pytest.approx(correlations(real), abs=0.04)
    assert np.array_equal(handed_over(firmgrid, root, *SHORT)[0], train)


@pytest.mark.parametrize("method", ["stochastic", "deterministic", "robust", "wasserstein"])
def test_any_method_trains_on_them(firmgrid, hand, method):
    sets = ("series.sun.values=[0, 1, 0, 0.25, 0, 0.5, 0, 0.7]", "days.test=4")
    dial = ["method.radius=0.01"] if method == "wasserstein" else []
    result = firmgrid.plan(hand, *sets, "days.generated=20", f"method.name={method}", *dial)
    assert result["train"]["generated_days"] == 20
    assert result["train"]["days"] == (1 if method == "deterministic" else 23)
    assert result["test"]["days"] == 1


def test_too_few_days_are_refused(firmgrid, hand):
    assert "at least three" in firmgrid.refusal(hand, "days.generated=20")
