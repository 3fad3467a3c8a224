"""What must hold for any case."""

import copy
import json
import random

import pytest
from comparing import FEW_SEEDS, SEEDS, close, cost, outcome
from random_cases import in_megawatts, random_case, rescaled, with_flat_steps
from reference_model import optimum


@pytest.mark.parametrize("seed", SEEDS)
def test_both_strategies_agree(firmgrid, seed):
    case = random_case(seed)
    extensive = cost(firmgrid, case, "solver.strategy=extensive")
    assert cost(firmgrid, case, "solver.strategy=decomposed") == close(extensive)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_optimum_is_that_of_an_independent_model(firmgrid, seed):
    case = random_case(10_000 + seed, curves=False)
    assert cost(firmgrid, case, "solver.strategy=decomposed") == close(optimum(case))


@pytest.mark.parametrize("seed", FEW_SEEDS)
def test_the_bounds_hold_the_optimum_at_a_loose_gap(firmgrid, seed, strategy):
    case = random_case(20_000 + seed)
    exact = cost(firmgrid, case, "solver.strategy=extensive")
    rough = outcome(firmgrid, case, strategy, "solver.gap=0.05")
    assert (rough is None) == (exact is None)
    if rough:
        slack = 2e-6 * abs(exact)
        assert rough["lower_bound"] - slack <= exact <= rough["objective"] + slack
        assert rough["gap"] <= 0.05


@pytest.mark.parametrize("seed", FEW_SEEDS)
def test_kilowatts_and_megawatts_agree(firmgrid, seed, strategy):
    case = random_case(30_000 + seed)
    assert cost(firmgrid, in_megawatts(case), strategy) == close(cost(firmgrid, case, strategy))


@pytest.mark.parametrize("factor", [1e-5, 1e6])
@pytest.mark.parametrize("seed", SEEDS[::9])
def test_watts_and_gigawatts_agree(firmgrid, seed, factor, strategy):
    case = random_case(40_000 + seed)
    assert cost(firmgrid, rescaled(case, factor), strategy) == close(cost(firmgrid, case, strategy))


@pytest.mark.parametrize("seed", FEW_SEEDS)
def test_quarter_hours_and_hours_agree_on_flat_data(firmgrid, seed):
    case = random_case(50_000 + seed, days=2)
    for storage in case["storage"]:
        storage.pop("self_discharge", None)  # It compounds by the step.
    hourly = cost(firmgrid, with_flat_steps(case, 60))
    assert cost(firmgrid, with_flat_steps(case, 15)) == close(hourly)


@pytest.mark.parametrize("seed", FEW_SEEDS)
def test_more_candidates_never_raise_the_optimum(firmgrid, seed, strategy):
    case = random_case(60_000 + seed)
    more = copy.deepcopy(case)
    build = {"annual_cost": 200, "max": 100}
    more["renewable"].append({"name": "extra", "profile": "wind", "build": build})
    more["storage"].append({"name": "spare", "hours": 8, "build": {"power": build | {"unit": 20}}})
    before, after = cost(firmgrid, case, strategy), cost(firmgrid, more, strategy)
    assert before is None or after <= before + 5e-6 * abs(before)


@pytest.mark.parametrize("seed", SEEDS[::5])
def test_the_answer_does_not_depend_on_the_threads(firmgrid, seed):
    case = random_case(70_000 + seed, days=110) | {"days": {"test": "41..110"}}
    case["economics"]["value_of_lost_load"] = 5
    case.pop("limits", None)
    answers = set()
    for threads in (1, 2, 5):
        sets = ("solver.strategy=decomposed", f"solver.threads={threads}")
        result = firmgrid.plan(case, *sets, flags=["--out", "out"])
        assert result.pop("solver")["threads"] == threads
        answers.add((json.dumps(result), (firmgrid.folder / "out" / "dispatch.csv").read_text()))
    assert len(answers) == 1


@pytest.mark.parametrize("seed", FEW_SEEDS)
def test_a_plan_evaluates_to_its_own_cost(firmgrid, seed):
    case = random_case(80_000 + seed)
    case["economics"].setdefault("value_of_lost_load", 5)
    case.pop("limits", None)
    planned = firmgrid.plan(case, "solver.strategy=decomposed")
    evaluated = firmgrid.evaluate(case, planned["plan"])
    assert evaluated["objective"] == close(planned["objective"])
    assert evaluated["broken_limits"] == []


@pytest.mark.parametrize(("days", "steps", "laterals"), [(2, 2, 10), (1, 24, 24)])
def test_a_feeder_on_which_many_limits_bind_agrees_with_an_independent_model(
    firmgrid, days, steps, laterals
):
    """Laterals on one trunk, each of which must shed load to hold its voltage."""
    rng = random.Random(0)
    case = random_case(2, days=days, steps=steps, curves=False, units=False)
    case["series"]["load"]["values"] = [rng.uniform(0.7, 1) for _ in range(days * steps)]
    parents = {bus: 2 if bus % 9 == 3 else bus - 1 for bus in range(2, 3 + 9 * laterals)}
    case["line"] = [
        {"from": parent, "to": bus, "r": rng.uniform(0.1, 0.2) / (1 if bus > 2 else 50), "x": 0.01}
        for bus, parent in parents.items()
    ]
    case["network"] = {"physics": "lindistflow", "base_kv": 0.4, "slack": 1, "v_min": 0.95}
    case["load"] = [
        {"name": f"load{bus}", "bus": bus, "power": rng.uniform(2, 6), "profile": "load"}
        for bus in parents
    ]
    case["grid"] = [{"name": "grid", "bus": 1, "buy_price": 0.2}]
    case["economics"]["value_of_lost_load"] = 2
    case.pop("limits", None)
    result = firmgrid.plan(case, "solver.strategy=decomposed")
    assert result["train"]["shed"] > 0
    assert result["objective"] == close(optimum(case))
