"""The manual says what the product does."""

import math
import re
import shlex
import shutil
import subprocess

import pytest
from conftest import ROOT
from manual import PAGES, blocks


def shows(printed, line):
    """Within the solver's gap, the figures depend on the processor's rounding."""
    number = r"(\d(?:[\d,]*\d)?(?:\.\d+)?)"
    parts = re.split(number, " ".join(line.split()))
    pattern = number.join(re.escape(words) for words in parts[::2])

    def near(found, shown):
        last_digit = 10.0 ** -len(shown.partition(".")[2]) if "." in shown else 0
        a, b = (float(text.replace(",", "")) for text in (found, shown))
        return abs(a - b) <= 1.01 * last_digit + 5e-3 * b or max(a, b) < 0.01

    matches = re.finditer(f"(?={pattern})", printed)
    return any(all(map(near, match.groups(), parts[1::2])) for match in matches)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.name)
def test_every_command_prints_what_the_page_shows(firmgrid, page):
    (firmgrid.folder / "examples").symlink_to(ROOT / "examples")
    firmgrid.write("first.toml", "".join(blocks(page, "toml")))
    for session in "".join(blocks(page, "console")).split("$ build/firmgrid ")[1:]:
        command, *shown = session.splitlines()
        arguments = [firmgrid.command, *shlex.split(command)]
        run = subprocess.run(arguments, cwd=firmgrid.folder, capture_output=True, text=True)
        assert run.returncode == (3 if "no feasible plan" in shown else 0), run.stderr
        printed = " ".join((run.stdout + run.stderr).split())
        for line in shown:
            assert shows(printed, line), f"{line}\n{printed}"


# Stand-ins that keep a page's commands to this machine, and off the build that is being tested.
SHELL = f"""
set -e
firmgrid() {{ build/firmgrid "$@"; }}
mpirun() {{ {ROOT}/scripts/local-mpirun "${{@/#firmgrid/build/firmgrid}}"; }}
make() {{
  if [ "$1" = demo ]; then command make -f {ROOT}/Makefile --old-file build demo
  else command make -C {ROOT} --question "$1" || [ $? = 1 ]; fi
}}
"""


def write_users_files(firmgrid):
    hours = [(day, hour) for day in range(1, 29) for hour in range(24)]
    meter = (f"2023-02-{day:02} {hour:02}:00,{30 + hour}\n" for day, hour in hours)
    firmgrid.write("meter.csv", "time,load [kW]\n" + "".join(meter))
    weather = [
        "LOCATION,Town,-,-,TMYx,1,48.1,11.5,1.0,500\nDATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31\n"
    ]
    for day, hour in hours:
        sun = max(0, -400 * math.cos(hour / 3.82))
        weather += [
            f"2023,2,{day},{hour + 1},60,?,5,1,80,9,0,0,0,{sun:.0f},0,{sun:.0f},0,0,0,0,90,3\n"
        ]
    firmgrid.write("weather.epw", "".join(weather))
    shutil.copy(ROOT / "tests" / "cases" / "hand.toml", firmgrid.folder / "study.toml")


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "sh")], ids=lambda p: p.name)
def test_every_script_runs(firmgrid, page):
    script = "".join(blocks(page, "sh"))
    if "mpirun" in script and shutil.which("mpirun") is None:
        pytest.skip("MPI is not installed")
    (firmgrid.folder / "examples").symlink_to(ROOT / "examples")
    (firmgrid.folder / "build").mkdir()
    (firmgrid.folder / "build" / "firmgrid").symlink_to(firmgrid.command)
    write_users_files(firmgrid)
    run = subprocess.run(["bash", "-c", SHELL + script], cwd=firmgrid.folder, capture_output=True)
    assert run.returncode == 0, run.stderr.decode()
    promised = re.findall(r"# .*writes ([\w/.-]+)", script) or ["study-result/report.html"]
    assert [name for name in promised if not (firmgrid.folder / name).exists()] == []


def test_every_target_named_is_in_the_makefile():
    named = {target for page in PAGES for target in re.findall(r"`make (\w+)", page.read_text())}
    assert named and named <= set(re.findall(r"^(\w+):", (ROOT / "Makefile").read_text(), re.M))


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r'(?:\]\(|src=")(?!https?:|#)([^)#"]+)', page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_architecture_page_lists_the_folders():
    page = (ROOT / "docs" / "architecture.md").read_text()
    (table,) = re.findall(r"\| Folder in `src/`.*?\n\n", page, re.S)
    firsts = " ".join(line.split("|")[1] for line in table.strip().splitlines()[2:])
    folders = [path for path in (ROOT / "src").rglob("*") if path.is_dir()]
    assert set(re.findall(r"`(\w+)`", firsts)) == {
        f.name for f in folders if f.parent.name == "src"
    }
    assert set(re.findall(r"`(\w+)/`", table)) - {"src"} == {
        f.name for f in folders if f.parent.name != "src"
    }
