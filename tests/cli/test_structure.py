"""The order of the folders: code includes only its own folder and those before it."""

import re

from conftest import ROOT


def folders_in_order():
    """As the architecture page lists them."""
    page = (ROOT / "docs" / "architecture.md").read_text()
    table = page[page.index("| Folder in `src/`") :].split("\n\n")[0]
    return [
        name for row in table.splitlines()[2:] for name in re.findall(r"`(\w+)`", row.split("|")[1])
    ]


def test_includes_point_one_way():
    order = folders_in_order()
    upward = [
        f"{file.relative_to(ROOT)} includes {folder}"
        for file in (ROOT / "src").rglob("*.[ch]pp")
        for folder in re.findall(r'#include "(\w+)/', file.read_text())
        if folder != "firmgrid"
        and order.index(folder) > order.index(file.relative_to(ROOT / "src").parts[0])
    ]
    assert upward == []
