"""The manual says what the product does."""

import re
import shlex
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.S)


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
            assert " ".join(line.split()) in printed


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
