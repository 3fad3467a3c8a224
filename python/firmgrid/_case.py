from __future__ import annotations

import json
import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _core, _sources
from ._answers import Comparison, Described, Frontier, Result
from ._running import run

if TYPE_CHECKING:
    import pandas

Simulator = Callable[[dict[str, Any]], float | Mapping[str, float]]


def example(name: str = "village", folder: str | os.PathLike[str] = ".") -> Path:
    """The path of a bundled example, which is written with its data unless it is there."""
    path = Path(folder) / f"{name}.toml"
    if not path.exists():
        _core.write_example(path, name)
    return path


def schema() -> dict[str, Any]:
    """The keys of a case as a JSON Schema, for editors and forms."""
    return dict(json.loads(_core.schema()))


def _as_program(simulator: Simulator) -> Callable[[str], str | tuple[str]]:
    def program(request: str) -> str | tuple[str]:
        try:
            cost = simulator(json.loads(request))
            reply = cost if isinstance(cost, Mapping) else {"cost": cost}
            return json.dumps(dict(reply), default=float)
        except BaseException as error:
            return (f"raised {error!r}",)

    return program


class Case(Described):
    """A study, read and checked. Bad input raises `InputError`, with the command's message.

    `source` is a TOML file, or a dict of the same keys, whose paths are from the current folder.
    In a dict, a series may be a pandas Series, and `network.file` a pandapower network.
    `overrides` are as for `--set`: `{"solver.gap": 1e-3}`.
    A `simulator` chooses the `bayesian` method. It takes what a simulator's program would read, and
    returns a year's whole cost, or `{"operating_cost": ...}`.
    With `confine_to`, running `method.command` or writing outside that folder raises `InputError`.
    """

    def __init__(
        self,
        source: str | os.PathLike[str] | Mapping[str, Any],
        overrides: Mapping[str, Any] | None = None,
        *,
        simulator: Simulator | None = None,
        confine_to: str | os.PathLike[str] | None = None,
    ) -> None:
        settings = dict(overrides or {})
        self._program = None if simulator is None else _as_program(simulator)
        if simulator is not None:
            name = getattr(simulator, "__name__", "function")
            own = {
                "method.name": "bayesian",
                "method.simulator": "program",
                "method.command": [name],
            }
            settings = own | settings
        assignments = [_sources.override(key, value) for key, value in settings.items()]
        if isinstance(source, Mapping):
            document, files = _sources.detach(source)
            file, text = Path("case"), _sources.toml_text(document)
        else:
            file, text, files = Path(source), None, {}
        folder = None if confine_to is None else os.fspath(confine_to)
        self._core = _core.load_case(file, text, assignments, files, self._program, folder)
        super().__init__(self._core.json)

    def __repr__(self) -> str:
        return self._core.summary() + "".join(f"warning: {text}\n" for text in self.warnings)

    def plan(
        self, *, checkpoint: str | os.PathLike[str] | None = None, resume: bool = False
    ) -> Result:
        """Raises `InfeasibleError` if there is none, and `Interrupted` after Ctrl-C."""
        file = None if checkpoint is None else Path(checkpoint)
        return run(lambda stop: Result(self._core.plan(stop, file, resume)))

    def evaluate(
        self, plan: Result | pandas.DataFrame | Mapping[str, Mapping[str, float]]
    ) -> Result:
        """Prices and tests given sizes, such as `{"solar": {"power": 600}}`."""
        import tempfile

        if isinstance(plan, Result):
            document = plan.data
        elif isinstance(plan, Mapping):
            document = {"plan": _sources.plain(plan, "plan")}
        else:
            document = {"plan": {asset: row.dropna().to_dict() for asset, row in plan.iterrows()}}

        def price(_: _core.StopFlag) -> Result:
            with tempfile.TemporaryDirectory() as folder:
                file = Path(folder) / "plan.json"
                file.write_text(json.dumps(document, indent=1))
                return Result(self._core.evaluate(file))

        return run(price, finishes_early=False)

    def compare(self, methods: Sequence[str] = ()) -> Comparison:
        """By these methods, or by every one that applies."""
        names = [methods] if isinstance(methods, str) else list(methods)
        return run(lambda stop: Comparison(self._core.compare(stop, names)))

    def frontier(self, points: int = 20, *, test: bool = False) -> Frontier:
        return run(lambda stop: Frontier(self._core.frontier(stop, points, test)))
