"""Runs the benchmarks, and writes their tables into docs/benchmarks.md.

`hedge`, which runs only if it is named, writes the tables of docs/robust-planning.md instead.

`make benchmark` installs the peers first. A table fails if its optima disagree.
"""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

import against_extensive
import against_peers
import carried_storage
import growth
import hedge_study
import own_runs
from measuring import ROOT, Bench
from tables import Rows, put_table, shown

PAGE = ROOT / "docs" / "benchmarks.md"
TABLES: dict[str, Callable[[Bench], Rows]] = {
    "machine": own_runs.machine,
    "carried": carried_storage.against_pypsa,
    "agreement": carried_storage.agreement,
    "carried-growth": carried_storage.growth,
    "pypsa": against_peers.pypsa,
    "rsome": against_peers.rsome,
    "botorch": against_peers.botorch,
    "pandapower": against_peers.pandapower,
    "pandas": against_peers.pandas,
    "strategies": against_extensive.strategies,
    "growth": growth.growth,
    "scaling": own_runs.scaling,
    "wasserstein": own_runs.wasserstein,
    "moment": own_runs.moment,
    "wind": own_runs.wind,
    "threads": own_runs.threads,
    "ranks": own_runs.ranks,
    "profile": own_runs.profile,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "tables", nargs="*", help=f"of {', '.join(TABLES)}; by default all; or hedge"
    )
    parser.add_argument("--command", type=Path, default=ROOT / "build" / "firmgrid")
    parser.add_argument("--cases", type=Path, default=ROOT.parent / "shared" / "cases")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--page", type=Path, help="in place of the manual's")
    options = parser.parse_args()
    if not options.cases.is_dir():
        parser.error(
            f"the reference cases are not in {options.cases}; name their folder with --cases"
        )
    if unknown := set(options.tables) - {*TABLES, "hedge"}:
        parser.error(f"unknown table: {', '.join(sorted(unknown))}")
    command, cases = options.command.absolute(), options.cases.absolute()
    for name in options.tables or TABLES:
        with tempfile.TemporaryDirectory() as folder:
            bench = Bench(command, cases, options.repeats, Path(folder))
            if name == "hedge":
                hedge_study.write_tables(bench, options.page or hedge_study.PAGE)
            else:
                put_table(options.page or PAGE, name, shown(TABLES[name](bench)))


if __name__ == "__main__":
    main()
