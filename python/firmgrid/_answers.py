"""What the engine gives back. pandas is imported only when a table is asked for."""

from __future__ import annotations

import io
import json
import os
import re
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _core

if TYPE_CHECKING:
    import pandas


class Described:
    def __init__(self, describe: Callable[[], str]) -> None:
        self._describe = describe

    @cached_property
    def data(self) -> dict[str, Any]:
        """Everything, as in the command's JSON."""
        document: dict[str, Any] = json.loads(self._describe())
        return document

    @property
    def warnings(self) -> list[str]:
        return list(self.data["warnings"])


class _Answer(Described):
    def __init__(self, core: _core.Result) -> None:
        super().__init__(core.json)
        self._core = core

    def write(self, folder: str | os.PathLike[str]) -> None:
        """Writes the same files as the command."""
        self._core.write(Path(folder))

    def __repr__(self) -> str:
        return self._core.summary()

    def _repr_html_(self) -> str:
        import html

        page = html.escape(self._core.file("report.html").decode(errors="replace"))
        style = "width:100%;height:800px;border:0"
        return f'<iframe srcdoc="{page}" sandbox="allow-scripts" style="{style}"></iframe>'

    def _table(self, name: str) -> pandas.DataFrame:
        import pandas

        def unguarded(cell: Any) -> Any:
            """The files put an apostrophe before what a spreadsheet would run."""
            return re.sub(r"^'(?=[-=+@\t\r])", "", cell) if isinstance(cell, str) else cell

        content = io.BytesIO(self._core.file(name))
        table = pandas.read_csv(content, keep_default_na=False, na_values=[""], low_memory=False)
        for column in table.select_dtypes(exclude=["number", "bool"]):
            table[column] = table[column].map(unguarded)
        if "time" in table and table["time"].notna().any():
            table["time"] = pandas.to_datetime(table["time"], format="ISO8601")
        return table.rename(columns=unguarded)


class Result(_Answer):
    """A plan with its costs, tests and evidence. A notebook shows its report."""

    @property
    def status(self) -> str:
        return str(self.data["status"])

    @property
    def objective(self) -> float:
        return float(self.data["objective"])

    @property
    def plan(self) -> pandas.DataFrame:
        """New `power` and `energy` by asset, and `charge_power` if any has one."""
        import pandas

        sizes = self.data["plan"]
        index = pandas.Index(list(sizes), name="asset")
        charges = any("charge_power" in size for size in sizes.values())
        columns = ["power", "energy", *["charge_power"] * charges]
        return pandas.DataFrame(list(sizes.values()), index, columns, dtype=float)

    @property
    def costs(self) -> pandas.DataFrame:
        import pandas

        return pandas.DataFrame(self.data["costs"])

    @property
    def dispatch(self) -> pandas.DataFrame:
        """A row for each step of each day."""
        return self._table("dispatch.csv")


class Comparison(_Answer):
    """Several methods' plans, judged on the same unseen days."""

    @property
    def table(self) -> pandas.DataFrame:
        return self._table("comparison.csv").set_index("method")


class Frontier(_Answer):
    """The least operating cost at each of several budgets."""

    @property
    def table(self) -> pandas.DataFrame:
        return self._table("frontier.csv")
