"""The commands in the manual's prose, as typed, on a copy of the checkout.

They build the project several times over, so they run only with FIRMGRID_SLOW=1.
"""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest
from conftest import HAND_OPTIMUM, ROOT
from manual import commands_in_prose

slow = pytest.mark.skipif("FIRMGRID_SLOW" not in os.environ, reason="slow; set FIRMGRID_SLOW=1")
STUDIES = {
    f"python3 benchmarks/{name}_study.py": page
    for name, page in (
        ("bayesian", "bayesian"),
        ("hedge", "robust-planning"),
        ("siting", "robust-planning"),
        ("wind", "wind"),
    )
}
RUN_HERE = set()
RUN_ELSEWHERE = {
    "firmgrid schema",  # test_keys.py
    "make reference",  # test_keys.py
    "firmgrid powerflow NETWORK",  # test_power_flow.py
    "pip install git+file:///path/to/checkout",  # test_packages.py
}


class Checkout:
    """A copy of the files that git knows, beside the reference cases, with a Python of its own."""

    def __init__(self, folder):
        self.path = folder / "firmgrid"
        listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
        for name in subprocess.check_output(listing, cwd=ROOT, text=True).split("\0")[:-1]:
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, self.path / name)
        (folder / "shared").symlink_to(ROOT.parent / "shared")
        subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
        inherited = ("FIRMGRID", "PYTEST", "MAKE")
        self.environment = {k: v for k, v in os.environ.items() if not k.startswith(inherited)}
        self.environment["PATH"] = f"{folder}/venv/bin:{os.environ['PATH']}"

    def run(self, command):
        done = subprocess.run(
            command, shell=True, cwd=self.path, env=self.environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
        return done.stdout + done.stderr

    def assert_plans(self, program):
        printed = self.run(f"{program} plan tests/cases/hand.toml --json 2>/dev/null")
        assert json.loads(printed)["objective"] == pytest.approx(HAND_OPTIMUM)


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    return Checkout(tmp_path_factory.mktemp("checkout"))


def runs(*commands):
    """Marks a test as slow, and as the one that answers for these commands."""
    RUN_HERE.update(commands)
    return slow


def test_every_command_has_a_test():
    assert commands_in_prose() == RUN_HERE | RUN_ELSEWHERE


@runs("scripts/install-packages", "scripts/install-packages libopenmpi-dev openmpi-bin")
def test_the_packages_install_once(checkout):
    checkout.run("scripts/install-packages libopenmpi-dev openmpi-bin")
    assert "Open MPI" in checkout.run("mpirun --version")
    assert checkout.run("scripts/install-packages") == ""


@runs("make build")
def test_the_command_builds(checkout):
    checkout.run("make build")
    checkout.assert_plans("build/firmgrid")


@runs("make all", "cmake --install build --prefix DIR")
def test_it_installs_in_a_prefix(checkout):
    checkout.run("make all && cmake --install build --prefix ../prefix")
    checkout.assert_plans("../prefix/bin/firmgrid")


@runs("make deb")
def test_the_debian_package_builds(checkout):
    checkout.run("make deb && dpkg-deb --extract build/firmgrid_*.deb ../unpacked")
    checkout.assert_plans("../unpacked/usr/bin/firmgrid")


@runs("make wheel", "pip install .")
@pytest.mark.parametrize("package", ["build-wheel/dist/*.whl", "."])
def test_pip_installs_it(checkout, package):
    checkout.run(f"make wheel && pip uninstall --yes firmgrid && pip install {package}")
    checkout.assert_plans("../venv/bin/firmgrid")


@runs("make format")
@pytest.mark.parametrize("name", ["src/lp/solver.cpp", "benchmarks/run.py"])
def test_formatting_restores_a_file(checkout, name):
    file = checkout.path / name
    tidy = file.read_text()
    file.write_text(tidy.replace(" = ", "   =   ", 1))
    assert file.read_text() != tidy
    checkout.run("make format")
    assert file.read_text() == tidy


@runs(".ci/run", "make test", "make lint")
def test_the_tests_and_linters_pass(checkout):
    printed = checkout.run(".ci/run")
    assert "100% tests passed" in printed and "Success: no issues found" in printed


@runs("make fuzz SECONDS=600")
def test_the_readers_survive_a_short_fuzz(checkout):
    assert re.search(r"Done [1-9]\d* runs", checkout.run("make fuzz SECONDS=60"))


def tables_written(checkout, command):
    """The names of the benchmarks' tables that the command fills, and of all."""
    page = checkout.path / "docs" / "benchmarks.md"
    page.write_text(re.sub(r"^(\|.*\n)+\n", "", page.read_text(), flags=re.M))
    checkout.run(command)
    text = page.read_text()
    return re.findall(r"<!-- (\w+) -->\n\n\|", text), re.findall(r"<!-- (\w+) -->", text)


@runs('make benchmark TABLES="pypsa growth"')
def test_the_benchmarks_write_the_tables_named(checkout, shared):
    written, _ = tables_written(checkout, 'make benchmark TABLES="pypsa growth"')
    assert written == ["pypsa", "growth"]


@runs("make benchmark")
def test_the_benchmarks_write_every_table(checkout, shared):
    written, every = tables_written(checkout, "make benchmark")
    assert written == every != []


@runs(*STUDIES)
@pytest.mark.parametrize("command", STUDIES)
def test_every_study_prints_the_tables_of_its_page(checkout, shared, command):
    page = (ROOT / "docs" / f"{STUDIES[command]}.md").read_text()
    titles = re.findall(r"^(\|.*)\n\| ---", checkout.run(f"make build && {command}"), re.M)
    assert titles and [line for line in titles if line not in page] == []


@runs("python3 scripts/make_example_history.py")
def test_the_example_history_is_what_its_script_derives(checkout):
    name = "examples/data/germany-2016.csv"
    (checkout.path / name).unlink()
    checkout.run("python3 scripts/make_example_history.py")
    assert (checkout.path / name).read_text() == (ROOT / name).read_text()
