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


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
