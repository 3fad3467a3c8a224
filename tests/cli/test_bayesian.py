"""The bayesian method and its simulators, against optima known by hand."""

import json
import os
import signal
import subprocess
import sys
import time
import tomllib

import pytest

BAYESIAN = "method.name=bayesian"
HEAD = "import json, os, sys, time\nrequest = json.load(sys.stdin)\n"
BOWL = """
size = request["plan"]["solar"]["power"]
print(json.dumps({"cost": 1000 + (size - 320) ** 2}))
"""


def program(firmgrid, text, *words):
    firmgrid.write("simulate.py", HEAD + text)
    command = json.dumps([sys.executable, "-S", "simulate.py", *words])
    return BAYESIAN, f"method.command={command}", "method.evaluations=14"


def costs(result):
    return [evaluation["cost"] for evaluation in result["journal"]["evaluations"]]


def sizes(result, asset):
    return [evaluation["plan"][asset]["power"] for evaluation in result["journal"]["evaluations"]]


def test_it_finds_the_optimum_of_the_hand_case_and_claims_no_proof(firmgrid, hand):
    result = firmgrid.json("plan", hand, BAYESIAN)
    assert (result["status"], result["lower_bound"], result["gap"]) == ("heuristic", None, None)
    assert result["objective"] == pytest.approx(250_675, rel=2e-3)
    assert result["bayesian"]["estimate"] == pytest.approx(result["objective"], rel=1e-5)


@pytest.mark.parametrize("algorithm", ["learnt", "paper", "plain", "swarm"])
def test_an_evaluation_is_the_year_that_one_day_implies(firmgrid, hand, algorithm):
    sets = (f"method.algorithm={algorithm}", "method.sampling=random", "method.evaluations=30")
    result = firmgrid.json("plan", hand, BAYESIAN, *sets)
    drawn = set()
    for size, cost in zip(sizes(result, "solar"), costs(result), strict=True):
        years = [700 * size + 365 * 3.6 * (200 - min(100, sun * size)) for sun in (1, 0.25)]
        drawn.add([cost == pytest.approx(year) for year in years].index(True))
    assert drawn == {0, 1}
    assert result["bayesian"]["simulated_days"] == 30
    assert result["plan"]["solar"]["power"] in sizes(result, "solar")


def test_the_mean_day_gives_the_deterministic_plan(firmgrid, hand):
    result = firmgrid.json("plan", hand, BAYESIAN, "method.sampling=mean", "method.evaluations=30")
    assert result["plan"]["solar"]["power"] == pytest.approx(160, abs=1)


def test_a_convex_start_is_the_first_evaluation(firmgrid, hand):
    result = firmgrid.json("plan", hand, BAYESIAN, "method.start=convex", "method.evaluations=1")
    assert result["objective"] == pytest.approx(250_675, rel=1e-3)


def test_the_error_is_against_the_test_days(firmgrid, hand):
    result = firmgrid.json("plan", hand, BAYESIAN, "days.test=2")
    size, figures = result["plan"]["solar"]["power"], result["bayesian"]
    tested = 700 * size + 365 * 3.6 * (200 - size / 4)
    assert figures["test_cost"] == pytest.approx(tested)
    assert figures["error"] == pytest.approx(figures["estimate"] / tested - 1)


@pytest.mark.parametrize("algorithm", ["learnt", "paper", "swarm"])
def test_every_plan_tried_has_whole_units_within_the_budget(firmgrid, hand, algorithm):
    case = tomllib.loads(hand)
    case["economics"]["discount_rate"] = 0
    case["renewable"][0]["build"] = {"capex": 1000, "lifetime": 10, "unit": 30, "max": 500}
    case["generator"][0] |= {"capacity": 60, "build": {"capex": 500, "lifetime": 10, "max": 100}}
    sets = ("limits.budget=100000", f"method.algorithm={algorithm}", "method.evaluations=25")
    result = firmgrid.json("plan", case, BAYESIAN, *sets)
    for solar, diesel in zip(sizes(result, "solar"), sizes(result, "diesel"), strict=True):
        assert solar == pytest.approx(30 * round(solar / 30))
        assert 1000 * solar + 500 * diesel <= 100_000.01
    if algorithm == "learnt":
        best = firmgrid.plan(case, "limits.budget=100000")
        assert result["objective"] == pytest.approx(best["objective"], rel=0.01)


def test_a_seed_repeats_and_a_resumed_search_is_the_unbroken_one(firmgrid, hand):
    def search(evaluations, *sets):
        terms = (BAYESIAN, "method.sampling=random", f"method.evaluations={evaluations}")
        return firmgrid.json("plan", hand, *terms, *sets)

    whole = search(16)
    assert search(16, "solver.threads=1")["journal"] == whole["journal"]
    assert costs(search(16, "solver.seed=5")) != costs(whole)
    firmgrid.write("first.json", json.dumps(search(9)))
    resumed = search(16, "method.resume=first.json")
    assert resumed["bayesian"]["resumed"] == 9
    assert costs(resumed) == pytest.approx(costs(whole), rel=1e-6)


def test_a_journal_of_another_case_or_a_damaged_one_is_refused_and_kept(firmgrid, hand):
    sets = (BAYESIAN, "method.journal=kept.json", "method.evaluations=5")
    firmgrid.json("plan", hand, *sets)
    kept = (firmgrid.folder / "kept.json").read_text()
    message = firmgrid.refusal(hand, *sets, "generator.diesel.marginal_cost=0.5")
    assert "kept.json: these evaluations are of another case" in message
    firmgrid.write("kept.json", kept[:-40])
    assert "kept.json: this is not a whole journal" in firmgrid.refusal(hand, *sets)
    assert (firmgrid.folder / "kept.json").read_text() == kept[:-40]


def test_a_program_is_minimised_and_its_words_meet_no_shell(firmgrid, hand):
    word = "$HOME; touch made *"
    sets = program(firmgrid, f"assert sys.argv[1] == {word!r}" + BOWL, word)
    result = firmgrid.json("plan", hand, *sets)
    assert result["plan"]["solar"]["power"] == pytest.approx(320, abs=5)
    assert not (firmgrid.folder / "made").exists()


def test_a_program_gets_the_days_and_may_leave_out_the_investment(firmgrid, hand):
    text = 'print(json.dumps({"operating_cost": request["days"][0]["series"]["sun"][1]}))'
    result = firmgrid.json("plan", hand, *program(firmgrid, text))
    pairs = zip(sizes(result, "solar"), costs(result), strict=True)
    assert {round(cost - 700 * size, 4) for size, cost in pairs} == {1, 0.25}


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("sys.exit('no licence')", "exited with status 1; it last said: no licence"),
        ("os.abort()", "was killed by signal 6"),
        ("time.sleep(100)", "gave no answer within method.command_time_limit"),
        ("print('{\"cost\": NaN}'); sys.exit()", "which is not"),
        ('print(\'{"cost": "3"}\'); sys.exit()', "which is not"),
        ("sys.exit()", 'printed "", which is not'),
        ("print('x' * 50_000_000)", "printed far more than an answer"),
    ],
)
def test_a_program_that_fails_is_reported_and_the_search_goes_on_later(
    firmgrid, hand, fault, words
):
    sets = program(firmgrid, f"if request['evaluation'] == 6: {fault}" + BOWL)
    run = firmgrid.run("plan", hand, *sets, "method.command_time_limit=3", flags=["--out", "out"])
    assert run.returncode == 4
    assert "at evaluation 6, the simulator" in run.stderr
    assert words in run.stderr
    result = json.loads((firmgrid.folder / "out" / "result.json").read_text())
    assert (result["status"], len(costs(result))) == ("simulator_failed", 5)
    mended = firmgrid.json("plan", hand, *program(firmgrid, BOWL), "method.resume=out/result.json")
    assert costs(mended)[:5] == costs(result)


def test_a_program_that_cannot_start_is_named(firmgrid, hand):
    run = firmgrid.run("plan", hand, BAYESIAN, 'method.command=["./absent"]')
    assert run.returncode != 0
    assert "the simulator ./absent could not be started" in run.stderr


def test_the_journal_outlives_a_kill(firmgrid, hand):
    pause = """if request["evaluation"] == 4:
    open("waiting", "w").close()
    parent = os.getppid()
    while os.getppid() == parent: time.sleep(0.01)"""
    sets = (*program(firmgrid, pause + BOWL), "method.journal=journal.json")
    with subprocess.Popen(firmgrid.arguments("plan", hand, sets), cwd=firmgrid.folder) as process:
        while not (firmgrid.folder / "waiting").exists():
            assert process.poll() is None
            time.sleep(0.01)
        time.sleep(0.1)
        os.kill(process.pid, signal.SIGKILL)
    program(firmgrid, BOWL)
    assert firmgrid.json("plan", hand, *sets)["bayesian"]["resumed"] == 3


def test_the_replay_builds_what_a_minimum_load_makes_worthwhile(firmgrid, hand):
    """The set burns for 80 kW whenever it runs. So solar saves little until it stops the set on
    the dull day too, at 400 kW, when only the nights are left: 365 * 12 * 100 * 0.30."""
    case = tomllib.loads(hand)
    case["generator"][0]["min_load"] = 0.8
    case["renewable"][0]["build"] |= {"annual_cost": 170, "unit": 50}
    convex = firmgrid.plan(case)
    sets = (BAYESIAN, "method.simulator=replay")
    result = firmgrid.json("plan", case, *sets)
    assert (convex["plan"]["solar"]["power"], result["plan"]["solar"]["power"]) == (100, 400)
    assert result["bayesian"]["estimate"] == pytest.approx(170 * 400 + 131_400)


@pytest.mark.parametrize(
    ("assignment", "words"),
    [
        ("method.command=python3 simulate.py", "write it as a list of words"),
        ("method.simulator=program", "command"),
        ("renewable.solar.build={annual_cost=700}", 'the power of "solar" needs a max'),
        ("economics={}", "needs economics.value_of_lost_load"),
        ("method.evaluations=0", "evaluations"),
    ],
)
def test_refusals(firmgrid, hand, assignment, words):
    assert words in firmgrid.refusal(hand, BAYESIAN, assignment)


# Of the 876,000 kWh a year, 100 kW of solar give 273,750, and each further kW 365 * 1.5.
@pytest.mark.parametrize(
    ("limit", "solar"),
    [
        ("renewable_share=0.4", 240),
        ("emissions=525600", 240),
        ("operating_cost=157680", 240),
    ],
)
@pytest.mark.parametrize("simulator", ["convex", "replay"])
def test_a_yearly_limit_holds_at_about_its_least_cost(firmgrid, hand, simulator, limit, solar):
    sets = (f"limits.{limit}", "generator.diesel.emission_rate=1", f"method.simulator={simulator}")
    result = firmgrid.json("plan", hand, BAYESIAN, *sets)
    assert solar - 0.02 <= result["plan"]["solar"]["power"] <= 1.02 * solar
    (reading,) = result["bayesian"]["limits"].values()
    assert reading["kept"] and reading["value"] == pytest.approx(reading["limit"], rel=0.01)
    assert result["broken_limits"] == []
    assert result["bayesian"]["estimate"] == pytest.approx(result["objective"], rel=1e-4)


@pytest.mark.parametrize(
    ("sets", "solar"),
    [
        # The diesel leaves 40 kW short: all night, and by day what the sun does not give.
        (("limits.unserved_share=0.21", "economics={}"), 144),
        (("limits.unserved_share=0.21", "economics={}", "limits.each_day=true"), 152),
        (("limits.stress_shed=540", "days={train='1..2', stress=2}"), 140),
    ],
)
def test_limits_on_shed_energy(firmgrid, hand, sets, solar):
    sets = (*sets, "generator.diesel.capacity=60", "renewable.solar.build.annual_cost=5000")
    assert firmgrid.plan(hand, *sets)["plan"]["solar"]["power"] == pytest.approx(solar, abs=0.1)
    result = firmgrid.json("plan", hand, BAYESIAN, *sets)
    assert solar - 0.02 <= result["plan"]["solar"]["power"] <= 1.02 * solar
    assert result["broken_limits"] == []


def test_a_limit_that_no_plan_keeps_is_reported_as_broken(firmgrid, hand):
    sets = (BAYESIAN, "method.simulator=replay", "limits.renewable_share=0.6")
    result = firmgrid.json("plan", hand, *sets)
    assert result["bayesian"]["limits"]["renewable_share"] == {
        "limit": 0.6,
        "value": pytest.approx(0.5),  # The nights are the diesel's.
        "kept": False,
    }
    broken = "by the simulator, renewable_share is 0.5, below its limit of 0.6"
    assert result["broken_limits"] == [broken]
    assert any("the best plan found breaks a limit" in text for text in result["warnings"])


def test_a_limit_kept_only_on_the_days_simulated_is_reported_as_broken(firmgrid, hand):
    sets = ("method.sampling=mean", "limits.operating_cost=160000")
    result = firmgrid.json("plan", hand, BAYESIAN, *sets, "method.evaluations=20")
    assert not result["bayesian"]["limits"]["operating_cost"]["kept"]
    assert "above limits.operating_cost" in result["broken_limits"][0]


def test_a_program_gives_its_own_figure_for_a_limit(firmgrid, hand):
    sets = ("limits.emissions=600", "generator.diesel.emission_rate=1e-6")
    text = BOWL.replace('"cost"', '"emissions": 1000 - size, "cost"')
    result = firmgrid.json("plan", hand, *program(firmgrid, text), *sets, "method.evaluations=25")
    assert 399.99 <= result["plan"]["solar"]["power"] <= 405
    run = firmgrid.run("plan", hand, *program(firmgrid, BOWL), *sets)
    assert run.returncode != 0 and 'limits.emissions needs "emissions": a number' in run.stderr
    message = firmgrid.refusal(hand, *program(firmgrid, BOWL), *sets, "limits.each_day=true")
    assert "limits.each_day does not go with a program" in message


def test_a_search_under_limits_resumes_but_not_under_others(firmgrid, hand):
    sets = (BAYESIAN, "limits.operating_cost=157680")
    whole = firmgrid.json("plan", hand, *sets, "method.evaluations=16")
    firmgrid.write(
        "first.json", json.dumps(firmgrid.json("plan", hand, *sets, "method.evaluations=7"))
    )
    sets = (*sets, "method.evaluations=16", "method.resume=first.json")
    resumed = firmgrid.json("plan", hand, *sets)
    assert resumed["bayesian"]["resumed"] == 7
    assert costs(resumed) == pytest.approx(costs(whole), rel=1e-6)
    assert "of another case" in firmgrid.refusal(hand, *sets, "limits.operating_cost=2e5")


def test_storage_carries_over_if_all_days_are_simulated(firmgrid, hand):
    case = tomllib.loads(hand) | {"storage": [{"power": 50, "energy": 5000, "carry_over": True}]}
    best = firmgrid.plan(case, "limits.renewable_share=0.6")
    result = firmgrid.json("plan", case, BAYESIAN, "limits.renewable_share=0.6")
    assert result["objective"] == pytest.approx(best["objective"], rel=0.01)
    assert result["bayesian"]["estimate"] == pytest.approx(result["objective"], rel=1e-4)
    assert result["broken_limits"] == []
    some = firmgrid.json(
        "plan", case, BAYESIAN, "method.days_per_evaluation=1", "method.evaluations=3"
    )
    assert "does not see what storage carries over" in some["warnings"][0]


def test_days_drawn_afresh_cannot_judge_a_limit(firmgrid, hand):
    message = firmgrid.refusal(hand, BAYESIAN, "method.sampling=random", "limits.unserved_share=0")
    assert 'with sampling = "random" the bayesian method keeps no limit but' in message


def test_it_builds_no_minimum_output_that_has_nowhere_to_go(firmgrid, hand):
    case = tomllib.loads(hand) | {"renewable": []}
    case["generator"] = [
        {"name": "hydro", "min_output": 1, "marginal_cost": -1, "build": {"max": 300}}
    ]
    case["grid"] = [{"buy_price": 0.3}]
    result = firmgrid.json("plan", case, BAYESIAN)
    assert 95 <= result["plan"]["hydro"]["power"] <= 100.01
    assert result["train"]["violated_days"] == 0


def test_adn33_is_within_a_percent_in_a_year_of_simulated_days(firmgrid, shared):
    sets = (BAYESIAN, "days.test=", "checks.ac=false", "checks.time_order=false")
    result = firmgrid.json("plan", shared / "cases" / "adn33.toml", *sets, "checks.payback=false")
    assert result["bayesian"]["simulated_days"] <= 365
    assert 1_588_400 < result["objective"] < 1.01 * 1_588_455
