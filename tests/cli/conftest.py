"""Runs the built command on cases that a test writes."""

import csv
import json
import os
import subprocess
from pathlib import Path

import pytest
import tomli_w

ROOT = Path(__file__).parents[2]
COMMAND = Path(os.environ.get("FIRMGRID", ROOT / "build" / "firmgrid")).absolute()
HAND_OPTIMUM = 250675  # Of tests/cases/hand.toml.


class Firmgrid:
    """The command, in a folder of its own. A case is a path, TOML text or a dict."""

    command = COMMAND

    def __init__(self, folder):
        self.folder = folder

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def arguments(self, verb, case, sets=(), flags=()):
        if not isinstance(case, Path):
            case = self.write("case.toml", case if isinstance(case, str) else tomli_w.dumps(case))
            case = case.name
        return [COMMAND, verb, case, *(part for s in sets for part in ("--set", s)), *flags]

    def run(self, verb, case, *sets, flags=(), seconds=600):
        arguments = self.arguments(verb, case, sets, flags)
        return subprocess.run(
            arguments, cwd=self.folder, capture_output=True, text=True, timeout=seconds
        )

    def json(self, verb, case, *sets, flags=()):
        run = self.run(verb, case, *sets, flags=("--json", *flags))
        assert run.returncode == 0, run.stderr
        return json.loads(run.stdout)

    def plan(self, case, *sets, flags=()):
        result = self.json("plan", case, *sets, flags=flags)
        assert result["status"] == "optimal"
        return result

    def evaluate(self, case, plan, *sets, flags=()):
        self.write("plan.json", json.dumps({"plan": plan}, indent=1))
        return self.json("evaluate", case, *sets, flags=("--plan", "plan.json", *flags))

    def command_line(self, *words):
        return subprocess.run(
            [COMMAND, *words], cwd=self.folder, capture_output=True, text=True, timeout=600
        )

    def inspect(self, content, *flags, name="data.csv"):
        run = self.command_line("inspect", self.write(name, content).name, "--json", *flags)
        assert run.returncode == 0, run.stderr
        return json.loads(run.stdout)

    def series(self, content, *sets, time=None, **keys):
        """A series' value at each step, as a plan sees it, and the plan."""
        if content is not None:
            keys["file"] = self.write("data.csv", content).name
        case = {
            "power_unit": "kW",
            "time": time or {},
            "series": {"x": keys},
            "load": [{"profile": "x"}],
            "grid": [{"buy_price": 1}],
            "checks": {"time_order": False, "payback": False},
        }
        result = self.plan(case, *sets, flags=("--out", "out"))
        with open(self.folder / "out" / "dispatch.csv") as file:
            rows = list(csv.DictReader(file))
        result["first_start"] = rows[0].get("time")
        return [float(row["demand [kW]"]) for row in rows], result

    def refusal(self, case, *sets, status=2, verb="plan", flags=()):
        """The error message of a run that must fail and write nothing."""
        run = self.run(verb, case, *sets, flags=("--out", "refused", *flags))
        assert run.returncode == status, run.stdout + run.stderr
        assert run.stdout == ""
        assert not (self.folder / "refused").exists()
        return run.stderr[run.stderr.index("error: ") :]


@pytest.fixture
def firmgrid(tmp_path):
    return Firmgrid(tmp_path)


@pytest.fixture(params=["extensive", "decomposed"])
def strategy(request):
    return f"solver.strategy={request.param}"


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def hand():
    return (ROOT / "tests" / "cases" / "hand.toml").read_text()


@pytest.fixture
def tiny3():
    return (ROOT / "tests" / "cases" / "tiny3.toml").read_text()


@pytest.fixture
def shared():
    folder = ROOT.parent / "shared"
    if not (folder / "cases").is_dir():
        pytest.skip("the reference cases in ../shared are not there")
    return folder


@pytest.fixture(scope="session")
def wheel():
    wheels = list((ROOT / "build-wheel" / "dist").glob("*.whl"))
    if not wheels:
        pytest.skip("there is no wheel; `make wheel` builds it")
    return wheels[0]
