"""The command line, and the files that it writes."""

import csv
import json
import resource
import signal
import subprocess

import highspy
import pytest
from pytest import approx
from random_cases import random_case


def read_table(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def total(rows, column):
    return sum(float(row[column]) for row in rows)


def test_help_version_and_misuse(firmgrid):
    def run(*arguments):
        return subprocess.run([firmgrid.command, *arguments], capture_output=True, text=True)

    assert run("--version").stdout.startswith("firmgrid 0.")
    assert "Exit status" in run("--help").stdout
    assert "--write-mps" in run("plan", "--help").stdout
    for misuse in ([], ["plot"], ["plan"], ["plan", "a.toml", "--what"], ["evaluate", "a.toml"]):
        assert run(*misuse).returncode == 2


def test_json_alone_writes_nothing_and_a_summary_names_its_folder(firmgrid, hand):
    run = firmgrid.run("plan", hand, flags=["--json"])
    assert json.loads(run.stdout)["format"] == 1
    assert "lower bound" in run.stderr
    assert [path.name for path in firmgrid.folder.iterdir()] == ["case.toml"]

    summary = firmgrid.run("plan", hand).stdout
    for phrase in ("costs 250,675 USD a year", "solar  100  kW", "untested", "case-result"):
        assert phrase in summary
    names = {path.name for path in (firmgrid.folder / "case-result").iterdir()}
    assert names == {
        "result.json",
        "plan.csv",
        "costs.csv",
        "dispatch.csv",
        "shed.csv",
        "worst_days.csv",
        "ac_check.csv",
        "time_order.csv",
        "report.html",
    }


def test_check_shows_span_peak_and_yearly_energy(firmgrid, hand):
    run = firmgrid.run("check", hand)
    assert run.returncode == 0
    assert ["sun", "2", "days", "0", "0.3125", "1", "2,738"] in [
        line.split() for line in run.stdout.splitlines()
    ]
    assert "peak 100 kW, mean 100 kW, 876,000 kWh a year" in run.stdout
    assert "times its capacity" in firmgrid.run("check", hand, "series.sun.scale=1000").stderr


def test_costs_add_up_and_follow_from_the_dispatch(firmgrid, tiny3, strategy):
    sets = ("method.cvar_weight=0.3", "method.cvar_alpha=0.5", "economics.value_of_lost_load=0.35")
    result = firmgrid.plan(
        tiny3, strategy, *sets, "storage.battery.build.energy.max=100", flags=["--out", "out"]
    )
    out = firmgrid.folder / "out"
    assert json.loads((out / "result.json").read_text()) == result
    dispatch = read_table(out / "dispatch.csv")
    hours = 8 * 365 / 2
    throughput = total(dispatch, "battery charge [kW]") + total(dispatch, "battery discharge [kW]")
    expected = {
        "diesel": 0.3 * hours * total(dispatch, "diesel output [kW]"),
        "battery": 0.002 * hours * throughput,
        "lost load": 0.35 * hours * total(read_table(out / "shed.csv"), "shed [kW]"),
    }
    assert min(expected.values()) > 0
    assert {
        c["name"]: c["operating_cost"] for c in result["costs"] if c["operating_cost"]
    } == approx(expected)
    assert sum(expected.values()) + result["risk_premium"] == approx(result["operating_cost"])
    costs = read_table(out / "costs.csv")
    assert total(costs, "investment_cost") + total(costs, "operating_cost") == approx(
        result["objective"]
    )
    assert total(read_table(out / "plan.csv"), "investment_cost") == approx(
        result["investment_cost"]
    )
    for row in dispatch:
        sources = ("diesel output", "solar output", "battery discharge", "shed")
        supply = sum(float(row[f"{source} [kW]"]) for source in sources)
        assert supply == approx(float(row["demand [kW]"]) + float(row["battery charge [kW]"]))


def test_charging_while_discharging_is_reported_only_where_it_pays(firmgrid, hand, strategy):
    battery = "storage=[{ name = 'b', power = 50, energy = 60, charge_efficiency = 0.5 }]"
    sets = (strategy, battery, "renewable.solar.capacity=500")
    assert firmgrid.plan(hand, *sets)["train"]["simultaneous_charge"]["steps"] == 0
    result = firmgrid.plan(hand, *sets, "renewable.solar.curtailment_cost=0.1")
    assert result["train"]["simultaneous_charge"]["steps"] == 2
    assert "charges and discharges at once" in result["warnings"][0]
    assert '"b" on day 1 at step 2' in result["warnings"][0]


def test_evaluate_reports_limits_instead_of_enforcing_them(firmgrid, hand):
    build = "renewable.solar.build={ capex = 700, lifetime = 1, max = 500, unit = 250 }"
    sets = (
        build,
        "economics={ discount_rate = 0 }",
        "limits.budget=1000",
        "generator.diesel.capacity=90",
    )
    result = firmgrid.evaluate(hand, {"solar": {"power": 600}}, *sets)
    assert result["status"] == "evaluated"
    assert result["objective"] == approx(600 * 700 + 365 * 12 * 90 * 0.3)
    assert result["train"]["shed"] == approx(365 * 12 * 10)
    faults = ("above its max", "not a multiple", "above the budget", "load is shed on 2")
    assert all(fault in text for fault, text in zip(faults, result["broken_limits"], strict=True))


def test_names_stay_text_in_a_spreadsheet(firmgrid, hand):
    name = '=SUM(A1), "x"'
    result = firmgrid.plan(hand.replace('"solar"', f"'{name}'"), flags=["--out", "out"])
    assert list(result["plan"]) == [name]
    assert read_table(firmgrid.folder / "out" / "plan.csv")[0]["name"] == f"'{name}"
    assert f"'{name} output [kW]" in read_table(firmgrid.folder / "out" / "dispatch.csv")[0]


@pytest.mark.parametrize("seed", range(8))
def test_the_mps_file_has_the_same_optimum_in_another_program(firmgrid, seed):
    case = random_case(90_000 + seed, days=3) | {"limits": {}}
    case["economics"]["value_of_lost_load"] = 5
    case["generator"][0]["name"] = "a name with spaces"
    result = firmgrid.plan(case, "solver.strategy=decomposed", flags=["--write-mps", "form.mps"])
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("mip_rel_gap", 1e-7)
    assert solver.readModel(str(firmgrid.folder / "form.mps")) == highspy.HighsStatus.kOk
    solver.run()
    assert solver.getObjectiveValue() == approx(result["objective"], rel=1e-5)


@pytest.mark.parametrize("sets", [[], ["economics={ discount_rate = 0.06 }"]])
def test_a_time_limit_still_writes_a_plan_with_true_bounds(firmgrid, root, strategy, sets):
    case = root / "examples" / "village.toml"
    sets = [*sets, "days.train=1..365/8"]
    run = firmgrid.run("plan", case, *sets, strategy, "solver.time_limit=0", flags=["--out", "out"])
    assert run.returncode == 4
    assert "time limit" in run.stdout
    result = json.loads((firmgrid.folder / "out" / "result.json").read_text())
    assert result["status"] == "time_limit"
    assert result["lower_bound"] <= firmgrid.plan(case, *sets)["objective"] <= result["objective"]
    assert result["gap"] == approx(1 - result["lower_bound"] / result["objective"])
    assert firmgrid.evaluate(case, result["plan"], *sets)["broken_limits"] == []


def test_ctrl_c_still_writes_a_plan(firmgrid, root):
    arguments = firmgrid.arguments(
        "plan", root / "examples" / "feeder.toml", ["solver.gap=0"], ["--out", "out"]
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(arguments, cwd=firmgrid.folder, text=True, **pipes) as process:
        assert "lower bound" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        summary, _ = process.communicate()
    assert process.returncode == 4
    assert "interrupted" in summary
    result = json.loads((firmgrid.folder / "out" / "result.json").read_text())
    assert (result["status"], result["gap"] > 0) == ("interrupted", True)


def test_a_failed_write_leaves_the_earlier_result_whole(firmgrid, tiny3):
    firmgrid.plan(tiny3, flags=["--out", "out"])
    out = firmgrid.folder / "out"
    before = {path.name: path.read_bytes() for path in out.iterdir()}

    def allow_small_files():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (1200, 1200))

    for flags in (["--out", "out"], ["--write-mps", "out/form.mps"]):
        arguments = firmgrid.arguments("plan", tiny3, ["load.clinic.power=20"], flags)
        run = subprocess.run(
            arguments,
            cwd=firmgrid.folder,
            capture_output=True,
            text=True,
            preexec_fn=allow_small_files,
        )
        assert run.returncode == 1
        assert "cannot write" in run.stderr
        assert {path.name: path.read_bytes() for path in out.iterdir()} == before


def test_an_output_folder_that_cannot_be_made_is_refused_before_solving(firmgrid, hand):
    run = firmgrid.run("plan", hand, flags=["--out", "case.toml/out"])
    assert run.returncode == 2
    assert "lower bound" not in run.stderr


def test_a_stored_result_of_format_1_still_opens(firmgrid, root, tiny3):
    stored = ["--plan", root / "tests" / "cases" / "tiny3-result-format1.json"]
    result = firmgrid.json("evaluate", tiny3, "method.name=moment", "method.budget=1", flags=stored)
    assert result["objective"] == approx(139_185.493, rel=1e-4)
    assert (result["rule_check"]["saved_rules"], result["rule_check"]["violations"]) == (True, 0)
