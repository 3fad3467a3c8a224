"""Every refusal names file, line and cause, and writes nothing."""

import pytest

LOOP = '\n[[line]]\nfrom = "clinic"\nto = "plant"\nr = 1\nx = 1\n'
ISLAND = '\n[[line]]\nfrom = "farm"\nto = "barn"\nr = 1\nx = 1\n'
GRID = '\n[[grid]]\nname = "mains"\nbuy_price = 0.1\nsell_price = 0.2\n'


def line_of(text, marker):
    return 1 + text[: text.rindex(marker)].count("\n")


@pytest.mark.parametrize(
    ("old", "new", "marker", "cause"),
    [
        ("marginal_cost", "marginal_costs", None, 'the nearest known is "marginal_cost"'),
        ("[economics]", "[economy]", None, 'the nearest known is "economics"'),
        ("max = 600", "maxx = 600", None, 'unknown key "maxx" in renewable.solar.build'),
        (
            'bus = "plant"',
            'bus = "plnat"',
            None,
            'unknown bus "plnat"; the nearest known is "plant"',
        ),
        ('bus = "plant"', 'bus = ["plant", "plant"]', None, "listed twice"),
        (
            'profile = "sun"',
            'profile = "son"',
            None,
            'unknown series "son"; the nearest known is "sun"',
        ),
        ("rating = 110", "rating = -110", None, "not negative, but is -110"),
        ("rating = 110", "rating = nan", None, "but is nan"),
        ("rating = 110\n", "", "build = { annual_cost = 60", "nothing to reinforce"),
        ("capacity = 80", 'capacity = "80"', None, 'must be a number, but is "80"'),
        ("capacity = 80", "capacity = 1e300", None, "at most 1e18"),
        ("capacity = 80", "capacity = 80 kW", None, "not valid TOML"),
        ("capacity = 80", "cost_curve = [[0, 0], [10, 5], [20, 6]]", None, "concave"),
        ("capacity = 80", "cost_curve = [[0, 0], [0, 5]]", None, "must rise"),
        ("capacity = 80", "quadratic_cost = -1", None, "concave"),
        ("\ncharge_efficiency = 0.95", "\ncharge_efficiency = 95", "95\ndisch", "at most 1"),
        ("annual_cost = 400", "capex = 400, lifetime = 9", None, "needs economics.discount_rate"),
        ("annual_cost = 400", "capex = 400", None, "lifetime is missing"),
        ("annual_cost = 400", "annual_cost = 400, capex = 9", None, "give it or them"),
        ("max = 600", "min = 700, max = 600", None, "above max"),
        ("max = 600", "min = 500, max = 600, unit = 400", None, "fits its min, max, unit"),
        ('name = "solar"', 'name = "diesel"', None, "already taken"),
        ('name = "solar"', 'name = "a\\u001b[2J"', None, "control character"),
        ('power_unit = "kW"', 'power_unit = "GW"', None, 'one of "kW", "MW"'),
        ("format = 1", "format = 3", None, "only format = 1 or 2"),
        ('physics = "lindistflow"\n', "", "[network]", "network.physics is missing"),
        ("base_kv = 0.4\n", "", "[network]", "network.base_kv is missing"),
        ("v_min = 0.95", "v_min = 1.2", None, "above v_max"),
        ("step_minutes = 480", "step_minutes = 500", None, "not a whole number"),
        ("0.45, 0.05]", "0.45]", None, "not whole days of 3 steps"),
        ("0.45, 0.05]", "0.45, 0.05, 1, 1, 1]", None, 'has 9 values, but "load" has 6'),
        ("[0.05, 0.7,", "[-0.05, 0.7,", None, 'series "sun" is negative here'),
        ("[[generator]]", "[generator]", None, "double brackets"),
        ("", LOOP, "[[line]]", "closes a loop, but lindistflow needs a radial network"),
        ("", ISLAND, 'from = "farm"', "bus farm is cut off"),
        ("", GRID, "[[grid]]", "sells at 0.2 what it buys at 0.1, without limit"),
        ("", '\n[days]\ntrain = "1..3"', "train =", "day 3 is outside the history"),
        ("", '\n[days]\ntrain = "1-2"', "train =", '"1-2" is not a day'),
        ("", '\n[days]\ntrain = "2..1"', "train =", "runs backwards"),
        ("", '\n[days]\ntrain = "1..2/0"', "train =", "every seventh day"),
        ("", '\n[days]\ntrain = "1,2"\ntest = 2', "test =", "day 2 is in both"),
        ("", "\n[days]\ntest = 2019-01-01", "test =", "no series has time stamps"),
        ("", "\n[method]\ncvar_weight = 0.5", "cvar_weight", "needs method.cvar_alpha"),
        ("", "\n[limits]\nstress_shed = 1", "stress_shed", "needs stress days"),
    ],
)
def test_a_slip_in_the_case(firmgrid, tiny3, old, new, marker, cause):
    assert old in tiny3
    text = tiny3.replace(old, new, 1) if old else tiny3 + new
    message = firmgrid.refusal(text)
    assert message.startswith(f"error: case.toml:{line_of(text, marker or new)}: ")
    assert cause in message


@pytest.mark.parametrize(
    ("assignment", "cause"),
    [
        ("solver.gapp=1", 'the nearest known is "gap"'),
        ("solver.threads=0", "from 1 to"),
        ("method.name=stochastc", '"stochastic"'),
        ("renewable.solr.capacity=1", 'unknown renewable "solr"; the nearest known is "solar"'),
        ("renewable.capacity=1", "name the renewable too"),
        ("name.first=1", "not a table"),
        ("time.zone=Europe/Pariss", '"Europe/Paris"'),
        ("gap", "KEY=VALUE"),
    ],
)
def test_a_slip_in_an_override(firmgrid, tiny3, assignment, cause):
    message = firmgrid.refusal(tiny3, assignment)
    assert message.startswith(f"error: --set {assignment}: ")
    assert cause in message


def test_a_missing_file(firmgrid, hand):
    assert "No such file" in firmgrid.refusal(firmgrid.folder / "absent.toml")
    assert "cannot read x.csv" in firmgrid.refusal(hand, 'series.sun={ file = "x.csv" }')


def test_a_profit_without_end_asks_for_a_max(firmgrid, hand, strategy):
    case = hand.replace(", max = 500", "") + "[[grid]]\nbuy_price = 1\nsell_price = 0.5"
    message = firmgrid.refusal(case, strategy)
    assert f"case.toml:{line_of(case, 'build =')}: the profit has no end" in message
    assert '"solar"' in message


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"plan": {\n"sollar": {"power": 1}}}', 'plan.json:2: unknown asset "sollar"'),
        ('{"plan": {\n"solar": {"power": -1}}}', "plan.json:2: the power"),
        ('{"plan": {\n"solar": {"power": "1"}}}', "plan.json:2: the power"),
        ('{"plan": {\n"solar": {"powr": 1}}}', 'plan.json:2: unknown key "powr"'),
        ('{"plan": {\n"solar": 1}}', "plan.json:2: write the size"),
        ('{"plan": {\n"diesel": {"power": 1}}}', "plan.json:2: the case has no build table"),
        ('{"plan": {"solar": {},\n"solar": {}}}', 'plan.json:2: "solar" is given twice'),
        ('{"plan": {},\n"power_unit": "MW"}', 'plan.json:2: this plan is in "MW"'),
        ('{"plan":\n{,}}', "plan.json:2: this is not valid JSON"),
        ('{"solar": {"power": 1}}', "plan.json:1: a plan is written"),
    ],
)
def test_a_slip_in_a_plan(firmgrid, hand, text, cause):
    firmgrid.write("plan.json", text)
    assert cause in firmgrid.refusal(hand, verb="evaluate", flags=["--plan", "plan.json"])


def test_too_little_supply_names_day_step_bus_and_amount(firmgrid, hand, strategy):
    load = ("series.load={ values = [1, 1, 1.3, 1] }", "load.village.profile=load")
    message = firmgrid.refusal(hand, strategy, "economics={}", *load, status=3)
    assert "fails on 1 of 2 training days" in message
    assert (
        'day 2: at step 1 (00:00), 30 kW of load cannot be served (30 of "village" at bus 1)'
        in message
    )


@pytest.mark.parametrize(
    ("sets", "cause"),
    [
        (["line.market-clinic.rating=40", "network.v_min=0.5"], "the rating of line:market-clinic"),
        (["network.v_min=0.97"], "v_min = 0.97 at bus clinic"),
    ],
)
def test_a_limit_that_blocks_supply_is_named(firmgrid, tiny3, strategy, sets, cause):
    nothing_local = ("renewable=[]", "storage=[]", "economics={}")
    assert cause in firmgrid.refusal(tiny3, strategy, *nothing_local, *sets, status=3)


def test_a_limit_that_no_shedding_keeps_is_named(firmgrid, tiny3, strategy):
    message = firmgrid.refusal(
        tiny3, strategy, "renewable=[]", "storage=[]", "network.v_min=1.02", status=3
    )
    assert "v_min = 1.02 at bus market is broken by 0.02 per unit" in message


def test_a_budget_too_small_is_named(firmgrid, hand, strategy):
    diesel = "generator.diesel.build={ capex = 100, lifetime = 10 }"
    sets = (
        strategy,
        "economics={ discount_rate = 0 }",
        "load.village.power=150",
        diesel,
        "limits.budget=3000",
    )
    message = firmgrid.refusal(hand, *sets, status=3)
    assert "within the budget of 3000" in message
    assert "20 kW of load" in message
    message = firmgrid.refusal(hand, *sets, "generator.diesel.build.min=50", status=3)
    assert "2000 more than limits.budget" in message
