"""The manual's pages, and the commands in them."""

import re

from conftest import ROOT

PAGES = [
    ROOT / "README.md",
    *sorted((ROOT / "docs").glob("*.md")),
    ROOT / "examples" / "data" / "README.md",
]
PROGRAMS = r"(?:make|cmake|pip|python3|(?:build/)?firmgrid) |scripts/|\.ci/"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.S)


def commands_in_prose():
    pattern = rf"`((?:{PROGRAMS})[^`\n]*)`"
    return {command for page in PAGES for command in re.findall(pattern, page.read_text())}
