"""The moment method and its operating rules."""

import json
import random

import pytest
from comparing import SEEDS, assert_never_falls, cost, outcome
from pytest import approx
from random_cases import uncertain_case
from rsome_model import rule_optimum

MOMENT = "method.name=moment"


def small_case(seed, **method):
    rng = random.Random(seed)
    battery = {"power": {"annual_cost": 20, "max": 200}, "energy": {"annual_cost": 25, "max": 900}}
    diesel = {"name": "diesel", "capacity": 60, "marginal_cost": 0.3, "ramp": 0.06}
    return {
        "power_unit": "kW",
        "time": {"step_minutes": 360},
        "economics": {"value_of_lost_load": 2},
        "series": {
            "load": {"values": [rng.uniform(0.4, 1) for _ in range(8)], "up": 0.3, "down": 0.1},
            "sun": {
                "values": [v * rng.uniform(0.4, 1) for v in (0, 0.7, 0.9, 0.1) * 2],
                "up": 0.2,
                "down": 0.5,
            },
        },
        "load": [{"name": "town", "power": 100, "profile": "load"}],
        "generator": [diesel | {"build": {"annual_cost": 300, "max": 100}}],
        "renewable": [
            {"name": "solar", "profile": "sun", "build": {"annual_cost": 250, "max": 600}}
        ],
        "storage": [{"name": "battery", "charge_efficiency": 0.9, "build": battery}],
        "method": {"name": "moment"} | method,
        "solver": {"gap": 1e-6},
    }


def moment_case(seed, **options):
    case = uncertain_case(seed, days=2, **options)
    case["series"]["load"]["up"] = 0.2
    return case | {"method": {"name": "moment", "budget": [0.6, 1, 1.5, 9][seed // 4 % 4]}}


@pytest.mark.parametrize(
    "method",
    [
        {"budget": 1},
        {"budget": 1.5},
        {"budget": 0.4},
        {"budget": 3, "memory": 1},
        {"budget": 2, "memory": 0},
    ],
    ids=str,
)
def test_a_small_case_agrees_with_rsome(firmgrid, strategy, method):
    case = small_case(len(str(method)), **method)
    assert firmgrid.plan(case, strategy)["objective"] == approx(rule_optimum(case), rel=1e-5)


def sunny_case(seed):
    """A store that the midday surplus about fills, so that deviations of the sun cost something."""
    rng = random.Random(seed)
    case = small_case(seed, budget=[1, 1.5, 4][seed % 3])
    case["time"]["step_minutes"] = 180
    case["series"]["load"] |= {"up": 0.1, "down": [0.1, 0.05][seed % 2]}
    sun = [v * rng.uniform(0.8, 1) for v in (0, 0, 0.5, 0.9, 0.9, 0.5, 0, 0)]
    case["series"]["sun"] = {"values": sun, "up": 0.3, "down": [0.3, 0.2][seed // 2 % 2]}
    case["generator"][0] |= {"capacity": 150, "ramp": 1}
    return case


@pytest.mark.parametrize("seed", range(6))
def test_pairs_of_days_bound_the_rules_of_full_memory(firmgrid, seed):
    case = sunny_case(seed)
    optimum = cost(firmgrid, case, "solver.strategy=extensive")
    foresight = cost(firmgrid, case, "method.name=stochastic")
    result = firmgrid.plan(case, "solver.gap=0.05")
    assert result["rules"]["memory"] == 0
    assert foresight < result["lower_bound"] <= optimum * (1 + 1e-6)


@pytest.mark.parametrize(
    ("budget", "objective"), [(1, 139_185.493), (1.5, 141_969.763), (2, 144_685.164)]
)
def test_three_buses_against_known_optima(firmgrid, tiny3, strategy, budget, objective):
    result = firmgrid.plan(tiny3, strategy, MOMENT, f"method.budget={budget}")
    assert result["objective"] == approx(objective, rel=1e-4)


@pytest.mark.parametrize("seed", SEEDS[: len(SEEDS) // 3])
def test_the_plain_counterpart_agrees_and_the_rules_hold(firmgrid, seed):
    case = moment_case(200_000 + seed, steps=3)
    case["solver"]["gap"] = 1e-4
    result = outcome(firmgrid, case)
    plain = cost(firmgrid, case, "solver.strategy=extensive")
    assert plain == (result and approx(result["objective"], rel=2e-4))
    if result:
        assert result["lower_bound"] <= plain + 1e-6 * abs(plain)
        assert (result["rule_check"]["violations"], result["rule_check"]["broken_limits"]) == (
            0,
            [],
        )


@pytest.mark.parametrize("seed", SEEDS[::7])
def test_cost_rises_from_stochastic_with_the_budget_and_with_less_memory(firmgrid, seed):
    case = moment_case(210_000 + seed, steps=3, curves=False)
    by_budget = [cost(firmgrid, case, f"method.budget={budget}") for budget in (0, 0.5, 1, 2.5)]
    stochastic = cost(firmgrid, case, "method.name=stochastic")
    assert by_budget[0] == (stochastic and approx(stochastic, rel=5e-6))
    assert_never_falls(by_budget)
    assert_never_falls([cost(firmgrid, case, f"method.memory={memory}") for memory in (9, 1, 0)])


def follow(rules, day, shares):
    """Each decision's values, from the saved rules alone."""
    values = {}
    for decision in (d for d in rules["decisions"] if d["day"] == day):
        own = values[decision["asset"], decision["decision"]] = list(decision["constants"])
        for step, series, direction, seen, coefficient in decision["terms"]:
            own[step - 1] += coefficient * shares.get((series, direction, seen), 0)
    return lambda asset, name: values.get((asset, name), [0] * 4)


@pytest.mark.parametrize("memory", [1, 9])
def test_saved_rules_keep_every_limit_and_never_look_ahead(firmgrid, memory):
    case = small_case(1, budget=1.5, memory=memory)
    result = firmgrid.plan(case)
    lags = {t[0] - t[3] for d in result["rules"]["decisions"] for t in d["terms"]}
    assert min(lags) == 0 < max(lags) == result["rules"]["memory"] <= memory
    plan, rng, slack = result["plan"], random.Random(0), 1e-4
    capacity = 60 + plan["diesel"]["power"]
    for trial in range(3000):
        day, shares, moved = trial % 2, {}, {}
        for t in range(4):
            amounts = [1, 0.5] if trial < 1500 else [rng.uniform(0, 1), rng.uniform(0, 0.5)]
            for name, amount in zip(rng.sample(["load", "sun"], 2), amounts, strict=True):
                way, series = rng.choice(["up", "down"]), case["series"][name]
                shares[name, way, t + 1] = amount
                moved[name, t] = series["values"][4 * day + t] * (
                    1 + amount * series[way] * (1 if way == "up" else -1)
                )
        run = follow(result["rules"], str(day + 1), shares)
        diesel, solar, shed = run("diesel", "output"), run("solar", "output"), run("town", "shed")
        charge, discharge, level = (
            run("battery", name) for name in ("charge", "discharge", "level")
        )
        assert level[3] == follow(result["rules"], str(day + 1), {})("battery", "level")[3]
        for t in range(4):
            assert min(diesel[t], solar[t], shed[t], charge[t], discharge[t], level[t]) >= -slack
            assert diesel[t] + solar[t] + shed[t] + discharge[t] - charge[t] == approx(
                100 * moved["load", t]
            )
            assert level[t] == approx(
                level[t - 1] + 6 * (0.9 * charge[t] - discharge[t]), abs=slack
            )
            assert diesel[t] <= capacity + slack
            assert abs(diesel[t] - diesel[t - 1]) <= 0.36 * capacity + slack
            assert solar[t] <= plan["solar"]["power"] * moved["sun", t] + slack
            assert max(charge[t], discharge[t]) <= plan["battery"]["power"] + slack
            assert level[t] <= plan["battery"]["energy"] + slack


def test_evaluate_runs_the_saved_rules(firmgrid, tiny3):
    planned = firmgrid.plan(tiny3, MOMENT, "method.budget=1", flags=["--out", "out"])
    saved = ["--plan", "out/result.json"]
    same = firmgrid.json("evaluate", tiny3, MOMENT, "method.budget=1", flags=saved)
    assert same["objective"] == approx(planned["objective"], rel=1e-5)
    assert same["rule_check"]["saved_rules"]
    assert same["rule_check"]["violations"] == 0
    assert same["rule_check"]["mean_cost"] == approx(planned["rule_check"]["mean_cost"])

    wider = firmgrid.json("evaluate", tiny3, MOMENT, "method.budget=2", flags=saved)["rule_check"]
    assert wider["violations"] > 0
    assert "a deviation breaks" in wider["broken_limits"][0]
    other_days = firmgrid.json("evaluate", tiny3, MOMENT, "days.train=1", flags=saved)
    assert not other_days["rule_check"]["saved_rules"]
    assert "other days" in other_days["warnings"][0]

    next(d for d in planned["rules"]["decisions"] if d["terms"])["terms"][0][3] = 9
    firmgrid.write("out/result.json", json.dumps(planned))
    assert "cannot see step 9" in firmgrid.refusal(tiny3, MOMENT, verb="evaluate", flags=saved)


def test_whole_load_shedding_drops_a_load_entirely(firmgrid, hand, strategy):
    # At its highest, 110 kW, the night load is above the diesel's 105. Shedding a share would do.
    load = ("series.load={ values = [1, 0, 1, 0], up = 0.1 }", "load.village.profile=load")
    sets = (strategy, MOMENT, *load, "generator.diesel.capacity=105")
    assert firmgrid.plan(hand, *sets)["objective"] == approx(365 * 12 * 100 * 0.3)
    whole = firmgrid.plan(hand, *sets, "method.whole_load_shedding=true")
    assert whole["objective"] == approx(365 * 12 * 100 * 5)


def test_the_switch_keeps_storage_from_burning_a_surplus(firmgrid, hand, strategy):
    battery = "storage=[{ name = 'b', power = 50, charge_efficiency = 0.5 }]"
    solar = "renewable=[{ profile = 'sun', capacity = 500, curtailment_cost = 0.1 }]"
    sets = (strategy, MOMENT, "series.sun.down=0.1", "days.train=1", battery, solar)
    night, spill = 365 * 12 * 30, 365 * 12 * 0.1
    assert firmgrid.plan(hand, *sets)["objective"] == approx(night + spill * (400 - 25))
    assert firmgrid.plan(hand, *sets, "method.charge_switch=true")["objective"] == approx(
        night + spill * 400
    )


def test_a_time_limit_gives_feasible_rules_and_an_honest_gap(firmgrid, strategy):
    case = small_case(2, budget=1)
    run = firmgrid.run("plan", case, strategy, "solver.time_limit=0", flags=["--json"])
    result = json.loads(run.stdout)
    assert (run.returncode, result["status"]) == (4, "time_limit")
    assert result["rule_check"]["violations"] == 0
    assert result["lower_bound"] <= firmgrid.plan(case)["objective"] <= result["objective"]


def long_case(days):
    """Of 16 steps, so that its rules are large enough for the interior-point method."""
    rng = random.Random(days)
    case = small_case(0, budget=1) | {"time": {"step_minutes": 90}, "solver": {}}
    case["series"]["load"]["values"] = [rng.uniform(0.4, 1) for _ in range(16 * days)]
    sun = [max(0.01, 1 - abs(t % 16 - 8) / 5) * rng.uniform(0.5, 1) for t in range(16 * days)]
    case["series"]["sun"]["values"] = sun
    case["generator"][0]["ramp"] = 0.3
    return case


def test_large_rules_agree_with_the_plain_counterpart(firmgrid):
    case = long_case(1)
    result = firmgrid.plan(case)
    plain = cost(firmgrid, case, "solver.strategy=extensive")
    assert (result["rules"]["memory"], result["solver"]["strategy"]) == (15, "decomposed")
    assert (result["objective"], result["lower_bound"]) == approx((plain, plain), rel=1e-6)
    assert (result["rule_check"]["violations"], result["rule_check"]["broken_limits"]) == (0, [])


@pytest.mark.parametrize("seed", range(4))
def test_rules_with_a_store_that_carries_over(firmgrid, seed):
    case = small_case(seed, budget=[1, 1.5][seed % 2])
    case["storage"][0]["carry_over"] = True
    if seed >= 2:
        case["renewable"][0]["build"]["unit"] = 50
    result = firmgrid.plan(case, "solver.gap=1e-5")
    assert result["objective"] == approx(cost(firmgrid, case, "solver.strategy=extensive"), 2e-5)
    assert (result["rule_check"]["violations"], result["rule_check"]["broken_limits"]) == (0, [])


def test_a_gap_that_stands_still_ends_the_search_alike_on_any_threads(firmgrid):
    case = small_case(2, budget=1)
    case["renewable"][0]["build"]["unit"] = 50
    runs = [
        firmgrid.run("plan", case, "method.proof_effort=1e-6", threads, flags=["--json"])
        for threads in ("solver.threads=1", "solver.threads=3")
    ]
    one, three = (json.loads(run.stdout) | {"solver": None} for run in runs)
    assert one == three
    assert (runs[0].returncode, one["status"]) == (4, "stalled")
    assert one["rule_check"]["violations"] == 0
    assert one["lower_bound"] <= firmgrid.plan(case)["objective"] < one["objective"]


def test_representative_days_and_threads(firmgrid):
    case = uncertain_case(220_001, days=9, steps=2) | {"limits": {}, "days": {"representative": 3}}
    case["economics"]["value_of_lost_load"] = 3
    case["series"]["load"]["up"] = 0.2
    one, three = (
        firmgrid.plan(case, MOMENT, "solver.gap=1e-4", f"solver.threads={n}") | {"solver": None}
        for n in (1, 3)
    )
    assert one == three
    assert (len(one["rules"]["days"]), one["train"]["days"]) == (3, 9)


def test_refusals(firmgrid, hand, strategy):
    assert "no series can deviate" in firmgrid.refusal(hand, MOMENT)
    assert "not negative, but is -1" in firmgrid.refusal(hand, MOMENT, "method.budget=-1")
    load = ("series.load={ values = [1, 1, 1, 1], up = 0.1 }", "load.village.profile=load")
    message = firmgrid.refusal(hand, strategy, MOMENT, *load, "economics={}", status=3)
    assert "no rules keep every limit" in message
    assert "step 1 (00:00)" in message
    assert "by 10 kW" in message
