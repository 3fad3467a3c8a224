"""The benchmark command, on a table that needs no peer and no reference case."""

import runpy
import subprocess
import sys

import pytest


@pytest.fixture
def measuring(root):
    return runpy.run_path(str(root / "benchmarks" / "measuring.py"))


@pytest.mark.parametrize("old", ["| old |\n| --- |\n\n", ""])
def test_it_rewrites_a_table_and_keeps_the_prose(firmgrid, root, old):
    page = firmgrid.write("page.md", f"Above\n\n<!-- machine -->\n\n{old}Below\n")
    flags = ["--command", firmgrid.command, "--cases", firmgrid.folder, "--page", page]
    subprocess.run(
        [sys.executable, "-B", root / "benchmarks" / "run.py", "machine", *flags], check=True
    )
    above, marker, table, below = page.read_text().split("\n\n")
    assert (above, marker, below) == ("Above", "<!-- machine -->", "Below\n")
    assert table.startswith("| Processor |") and len(table.splitlines()) == 3


def test_optima_that_differ_end_the_run(measuring):
    def check(*results):
        runs = (measuring["Run"](1, 1, result) for result in results)
        measuring["require_same_optimum"]("a case", *runs)

    ours = {"lower_bound": 99, "objective": 100}
    check(ours, {"objective": 99.5})
    for theirs in (98, 101):
        with pytest.raises(SystemExit, match="the optima of a case differ"):
            check(ours, {"objective": theirs})
