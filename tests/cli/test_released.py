"""What release 0.1.0 wrote, in tests/released, still means the same and still opens."""

import json
import shutil

import pytest
from conftest import ROOT
from pytest import approx

RELEASED = ROOT / "tests" / "released"
TWO_DAYS = "days.train=1..2"
SEARCH = (
    "method={name='bayesian', simulator='replay', start='convex', sampling='common', "
    "days_per_evaluation=2}"
)
PLANS = {
    "site": ("site",),
    "feeder": ("feeder",),
    "cvar": ("site", "method.cvar_weight=0.5", "method.cvar_alpha=0.75"),
    "box": ("site", "method.name=robust", "method.set=box", "method.budget=1", TWO_DAYS),
    "ball": ("site", "method.name=wasserstein", "method.radius=0.1", TWO_DAYS),
    "moment": ("site", "method.name=moment", "method.budget=1", "method.memory=0", TWO_DAYS),
    "endogenous": (
        "mesh",
        "method.name=endogenous",
        "method.epsilon=0.001",
        "method.stress_lipschitz=6",
    ),
    "reduced": ("site", "days.representative=4", "days.clustering=k-medoids"),
}


def stored(name):
    return json.loads((RELEASED / "results" / f"{name}.json").read_text())


def paths(node, path=""):
    if isinstance(node, dict):
        return {p for key, value in node.items() for p in {path + key, *paths(value, path + key)}}
    return {p for item in node for p in paths(item, path)} if isinstance(node, list) else set()


@pytest.mark.parametrize("name", PLANS)
def test_a_case_gives_its_old_answer_and_its_result_opens(firmgrid, name):
    case, *sets = PLANS[name]
    case, old = RELEASED / "cases" / f"{case}.toml", stored(name)
    new = firmgrid.json("plan", case, *sets)
    assert (new["status"], new["objective"]) == (old["status"], approx(old["objective"], rel=2e-4))
    assert paths(old) <= paths(new)
    plan = ("--plan", RELEASED / "results" / f"{name}.json")
    again = firmgrid.json("evaluate", case, *sets, flags=plan)
    assert again["capital_cost"] == approx(old["capital_cost"])


def test_a_checkpoint_is_resumed(firmgrid):
    shutil.copy(RELEASED / "results" / "feeder-checkpoint.bin", firmgrid.folder / "old.bin")
    flags = ("--resume", "--checkpoint", "old.bin")
    result = firmgrid.plan(RELEASED / "cases" / "feeder.toml", flags=flags)
    assert result["solver"]["resumed"]
    assert result["objective"] == approx(stored("feeder")["objective"], rel=2e-4)


def test_a_search_goes_on_from_its_journal(firmgrid):
    shutil.copytree(RELEASED / "cases", firmgrid.folder, dirs_exist_ok=True)
    shutil.copy(RELEASED / "results" / "bayesian.json", firmgrid.folder / "old.json")
    sets = (SEARCH, "method.evaluations=9", "method.resume=old.json")
    assert firmgrid.json("plan", firmgrid.folder / "site.toml", *sets)["bayesian"]["resumed"] == 8
