"""The Python module, from the wheel."""

import html
import importlib
import json
import os
import re
import signal
import sys
import threading
import tomllib
import zipfile

import numpy as np
import pandapower.networks
import pandas as pd
import pytest
from pytest import approx


@pytest.fixture(scope="module")
def fg(wheel, tmp_path_factory):
    folder = tmp_path_factory.mktemp("unpacked")
    zipfile.ZipFile(wheel).extractall(folder)
    sys.path.insert(0, str(folder))
    return importlib.import_module("firmgrid")


def test_a_file_and_a_dict_plan_as_the_command_does(fg, firmgrid, tiny3):
    expected = firmgrid.plan(tiny3, "solver.gap=1e-6")
    for source in (firmgrid.folder / "case.toml", tomllib.loads(tiny3)):
        result = fg.Case(source, {"solver.gap": np.float64(1e-6)}).plan()
        assert (result.status, result.objective) == ("optimal", expected["objective"])
        assert result.plan.stack().dropna().to_dict() == {
            (asset, size): amount
            for asset, sizes in expected["plan"].items()
            for size, amount in sizes.items()
        }
    assert result.costs.operating_cost.sum() == approx(expected["operating_cost"])


def test_pandas_series_keep_their_times_and_names_stay_text(fg):
    times = pd.date_range("2019-03-30", periods=3 * 96, freq="15min", tz="Europe/Paris")
    load = pd.Series(np.arange(len(times)) // 4, times, dtype=float)
    load.iloc[9] = np.nan
    case = {
        "power_unit": "kW",
        "series": {
            "load": {"values": load, "fill": "interpolate"},
            "flat": np.ones(24),
            "price": {"tariff": [{"price": 0}, {"price": 1, "hours": "12-13"}]},
        },
        "load": [{"profile": "load"}],
        "grid": [{"name": "=SUM(A1)", "buy_price": "price"}],
    }
    result = fg.Case(case).plan()
    assert result.objective == approx(365 * (12 + 35 + 59) / 3)
    assert list(result.dispatch.time) == list(times[::4])
    assert list(result.dispatch["=SUM(A1) buy [kW]"]) == approx(list(range(72)))
    assert result.data["filled"] == {"load": 1}


def test_a_pandapower_network(fg):
    network = {"file": pandapower.networks.case33bw(), "physics": "lindistflow"}
    result = fg.Case({"power_unit": "MW", "network": network}).plan()
    assert result.objective == approx(20 * 3.715 * 8760)
    assert result.data["ac_check"]["losses"] == approx(0.202677 * 8760, rel=1e-4)


def test_evaluations_comparisons_and_frontiers(fg, root):
    sets = {"days": {"train": "1..365/40", "test": "2..365/40"}, "checks.time_order": False}
    case = fg.Case(root / "examples" / "village.toml", sets)
    result = case.plan()
    for plan in (result, result.plan, result.data["plan"]):
        assert case.evaluate(plan).objective == approx(result.objective)
    assert list(case.compare(["deterministic", "stochastic"]).table.index) == [
        "deterministic",
        "stochastic",
    ]
    assert case.frontier(3).table.capital_cost.is_monotonic_increasing


def test_a_notebook_gets_the_report_in_a_frame(fg, hand, tmp_path):
    result = fg.Case(tomllib.loads(hand)).plan()
    result.write(tmp_path)
    shown = re.fullmatch(r'<iframe srcdoc="([^"]*)"[^>]*></iframe>', result._repr_html_())
    assert html.unescape(shown[1]) == (tmp_path / "report.html").read_text()


def test_errors_carry_the_commands_message(fg, firmgrid, hand):
    for change, error, status in (
        (("power_unit", "power_unti"), fg.InputError, 2),
        (("value_of_lost_load", "# "), fg.InfeasibleError, 3),
    ):
        path = firmgrid.write("case.toml", hand.replace(*change))
        sets = {"generator": []} if status == 3 else {}
        with pytest.raises(error) as raised:
            fg.Case(path, sets).plan()
        assert f"error: {raised.value}\n" == firmgrid.refusal(
            path, *(f"{k}=[]" for k in sets), status=status
        )


@pytest.mark.parametrize(
    ("series", "cause"),
    [
        (pd.Series([1.0] * 23 + [None]), '<series x>:25: a gap in series "x"'),
        (pd.Series([1.0, "some", 2.0]), '"some" in column "value" is not a plain number'),
        (pd.Series([1], ["noon"]), "the index must be times or numbers"),
        (pd.Series([], dtype=float), "no rows"),
        ([float("nan")] * 24, "must be a finite number"),
        ({"values": object()}, "series.x.values: a case cannot hold"),
    ],
)
def test_bad_series_raise(fg, series, cause):
    with pytest.raises(fg.InputError, match=re.escape(cause)):
        fg.Case({"power_unit": "kW", "series": {"x": series}})


def test_an_unwritable_folder_raises(fg, hand, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(OSError, match="cannot write"):
        fg.Case(tomllib.loads(hand)).plan().write(tmp_path / "file" / "out")


def test_an_input_is_not_written_over(fg, hand, tmp_path, monkeypatch):
    (tmp_path / "costs.csv").write_text("sun\n0\n1\n0\n0.25\n")
    monkeypatch.chdir(tmp_path)
    result = fg.Case(tomllib.loads(hand), {"series.sun": {"file": "costs.csv"}}).plan()
    monkeypatch.chdir("/")
    with pytest.raises(fg.InputError, match="an input of this run"):
        result.write(tmp_path)


def test_overrides_reach_default_names_and_have_a_nesting_limit(fg):
    assert fg.Case(ONE_SIZE, {"load.load.power": 3}).data["demand"]["peak"] == 3
    deep = 1
    for _ in range(50_000):
        deep = [deep]
    for overrides in ({"name": deep}, {"a." * 50_000 + "a": 1}):
        with pytest.raises(fg.InputError, match="deeper than the limit of 100"):
            fg.Case(ONE_SIZE, overrides)


def test_a_confined_case_runs_no_program_and_writes_only_in_its_folder(fg, tmp_path, capfd):
    program = {"method.name": "bayesian", "method.command": ["echo", '{"cost": 1}']}
    with pytest.raises(fg.InputError, match="does not run method.command"):
        fg.Case(ONE_SIZE, program, confine_to=tmp_path).plan()
    few = {"method.evaluations": 2}
    fg.Case(ONE_SIZE, program | few).plan()
    assert "running method.command: echo" in capfd.readouterr().err

    case = fg.Case(ONE_SIZE, few, simulator=lambda request: 1, confine_to=tmp_path / "out")
    result = case.plan()
    assert len(result.dispatch) > 0
    result.write(tmp_path / "out")
    for outside in (lambda: result.write(tmp_path), lambda: case.plan(checkpoint=tmp_path / "c")):
        with pytest.raises(fg.InputError, match="confined to"):
            outside()
    assert [path.name for path in tmp_path.iterdir()] == ["out"]


ONE_SIZE = {
    "power_unit": "kW",
    "load": [{}],
    "grid": [{}],
    "generator": [{"name": "unit", "build": {"annual_cost": 1, "max": 10}}],
}


def test_a_function_is_the_simulator(fg):
    def bowl(request):
        return 100 + (request["plan"]["unit"]["power"] - 3) ** 2

    assert fg.Case(ONE_SIZE, simulator=bowl).plan().plan.power["unit"] == approx(3, abs=0.1)


def test_a_simulator_that_raises_keeps_the_evaluations_so_far(fg):
    result = fg.Case(ONE_SIZE, simulator=lambda request: 1 / (4 - request["evaluation"])).plan()
    assert (result.status, result.data["bayesian"]["evaluations"]) == ("simulator_failed", 3)
    assert "raised ZeroDivisionError" in result.warnings[-1]


@pytest.fixture
def ctrl_c():
    """A shell's background job inherits an ignored SIGINT, and Python then sets no handler."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


def test_ctrl_c_stops_a_search_while_other_threads_run(fg, root, ctrl_c):
    """The search would take far longer, so the timer fires only if the lock is released."""
    sets = {"method.name": "bayesian", "method.evaluations": 2000, "days.test": None}
    case = fg.Case(root / "examples" / "village.toml", sets)
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(fg.Interrupted) as raised:
        case.plan()
    assert raised.value.result.status == "interrupted"


def test_the_manuals_python_runs(fg, root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(
        "\n".join(
            re.findall(r"```python\n(.*?)```", (root / "docs" / "python.md").read_text(), re.S)
        ),
        names,
    )
    assert names["result"].status == "heuristic"


def test_the_schema_is_the_commands(fg, firmgrid):
    assert fg.schema() == json.loads(firmgrid.command_line("schema").stdout)
