"""Tables, and their places in a page."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

Rows = Iterable[Sequence[object]]  # The first holds the titles.


def line_of(cells: Sequence[object]) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def row(*cells: object) -> None:
    print(line_of(cells), flush=True)


def header(*titles: object) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))


def shown(rows: Rows) -> str:
    """The table, which is also printed as its rows arrive."""
    lines: list[str] = []
    for cells in rows:
        (row if lines else header)(*cells)
        lines += [line_of(cells)] if lines else [line_of(cells), line_of(["---"] * len(cells))]
    return "\n".join(lines)


def put_table(page: Path, name: str, table: str) -> None:
    """Replaces the table below the comment `<!-- name -->`, and leaves the prose."""
    place = re.compile(rf"(<!-- {re.escape(name)} -->\n)(?:\n(?:\|.*\n)+)?")
    text, places = place.subn(lambda found: f"{found[1]}\n{table}\n", page.read_text())
    if places != 1:
        raise ValueError(f"{page} must have one <!-- {name} -->")
    draft = page.with_suffix(".partial")
    draft.write_text(text)
    draft.replace(page)
