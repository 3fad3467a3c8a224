"""For tests that compare the optima of random cases. FIRMGRID_SEEDS=2000 runs more of them."""

import itertools
import json
import math
import os

import pytest

SEEDS = range(int(os.environ.get("FIRMGRID_SEEDS", "32")))
FEW_SEEDS = SEEDS[: len(SEEDS) // 2]


def outcome(firmgrid, case, *sets):
    """The result, or None if the case has no feasible plan."""
    run = firmgrid.run("plan", case, *sets, flags=["--json"])
    if run.returncode == 3:
        assert "rounding" not in run.stderr
        return None
    assert run.returncode == 0, run.stderr
    result = json.loads(run.stdout)
    assert result["status"] == "optimal"
    assert result["train"]["violated_days"] == 0
    may_shed = {"value_of_lost_load", "unserved_share"} & {
        *case["economics"],
        *case.get("limits", {}),
    }
    assert may_shed or result["train"]["shed"] == 0
    return result


def cost(firmgrid, case, *sets):
    result = outcome(firmgrid, case, *sets)
    return result and result["objective"]


def close(value, rel=5e-6):
    return None if value is None else pytest.approx(value, rel=rel, abs=0.05)


def assert_never_falls(costs):
    costs = [math.inf if value is None else value for value in costs]
    assert all(a <= b + 5e-6 * abs(b) + 0.05 for a, b in itertools.pairwise(costs)), costs
