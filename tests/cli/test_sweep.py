"""One case at many settings."""

import csv

import pytest
from pytest import approx
from random_cases import uncertain_case


def sweep(firmgrid, case, *variations, sets=(), flags=()):
    flags = [*flags, *(part for variation in variations for part in ("--vary", variation))]
    return firmgrid.json("sweep", case, *sets, flags=flags)


@pytest.mark.parametrize(
    ("key", "values", "sets"),
    [
        ("limits.budget", ["9e5", "2e5", "5e5"], []),
        ("economics.discount_rate", ["0", "0.3"], []),
        ("generator.engine0.build.max", ["250", "20"], []),
        ("generator.engine0.build.unit", ["10", "35"], []),
        ("method.cvar_weight", ["0", "1", "0.3"], ["method.cvar_alpha=0.8"]),
        ("economics.value_of_lost_load", ["9", "0.2"], []),
        ("series.load.scale", ["1", "0.1", "8"], []),
        ("days.train", ["'1,2'", "3..6"], []),
        ("method.name", ["robust", "deterministic", "moment", "stochastic"], []),
        ("method.radius", ["0.3", "0", "0.1"], ["method.name=wasserstein"]),
        ("limits.budget", ["9e5", "2e5"], ["method.name=robust"]),
    ],
)
@pytest.mark.parametrize("seed", [1, 4])
def test_each_point_is_what_plan_gives(firmgrid, seed, key, values, sets):
    case = uncertain_case(300_000 + seed, days=6, steps=2, curves=False) | {
        "method": {},
        "limits": {},
    }
    case["economics"]["value_of_lost_load"] = 3
    case["series"]["load"]["up"] = 0.2
    case["generator"][0]["build"].pop("min", None)
    sets = [*sets, "solver.strategy=decomposed"]
    points = sweep(firmgrid, case, f"{key}={','.join(values)}", sets=sets)["points"]
    alone = [firmgrid.plan(case, *sets, f"{key}={value}")["objective"] for value in values]
    assert [point["objective"] for point in points] == approx(alone, rel=5e-6)


def test_combinations_and_an_infeasible_point_in_one_table(firmgrid, hand):
    variations = ("load.village.power=100,150", "renewable.solar.build.annual_cost=700,900")
    result = sweep(firmgrid, hand, *variations, sets=["economics={}"], flags=["--out", "out"])
    assert "at load.village.power=150" in result["warnings"][0]
    with open(firmgrid.folder / "out" / "sweep.csv") as file:
        rows = list(csv.DictReader(file))
    assert [(row["status"], row["objective"], row["solar [kW]"]) for row in rows] == [
        ("optimal", "250675", "100"),
        ("optimal", "262800", "0"),
        ("infeasible", "", ""),
        ("infeasible", "", ""),
    ]


@pytest.mark.parametrize(
    ("variation", "status", "cause"),
    [
        ("load.village.power=100,-1", 2, "but is -1"),
        ("load.village.power", 2, "KEY=V1,V2"),
        ("load.village.power=1,,2", 2, "KEY=V1,V2"),
        ("load.village.power=200,300", 3, "no point has a feasible plan"),
    ],
)
def test_refusals(firmgrid, hand, variation, status, cause):
    message = firmgrid.refusal(
        hand, "economics={}", verb="sweep", status=status, flags=["--vary", variation]
    )
    assert cause in message
