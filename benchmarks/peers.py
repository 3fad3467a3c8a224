"""Times Firmgrid and PyPSA in turn, as whole processes: peers.py PYTHON_WITH_PYPSA.

PyPSA gets the faster of HiGHS's two solvers. The optima must agree within our gap.
"""

import json
import statistics
import sys

from run import ROOT, Process, header, plain_run, row, run_measured

CASES = (
    ROOT.parent / "shared" / "cases" / "island.toml",
    ROOT / "benchmarks" / "cases" / "wind30-dc.toml",
)
REPEATS = 3


def middle(runs: list[Process]) -> tuple[float, float]:
    return statistics.median(run.seconds for run in runs), statistics.median(
        run.megabytes for run in runs
    )


def compare(case: str, title: str, python: str) -> None:
    sets = plain_run()
    peer = [python, str(ROOT / "benchmarks" / "pypsa_peer.py"), case]
    trials = {solver: run_measured([*peer, solver]) for solver in ("simplex", "ipm")}
    solver = min(trials, key=lambda name: trials[name].seconds)
    ours, theirs = [], [trials[solver]]
    for repeat in range(REPEATS):
        ours.append(run_measured([str(ROOT / "build" / "firmgrid"), "plan", case, "--json", *sets]))
        theirs += [run_measured([*peer, solver])] if repeat < REPEATS - 1 else []
    result = json.loads(ours[0].output)
    optimum = json.loads(theirs[0].output.splitlines()[-1])["objective"]
    if not result["lower_bound"] * (1 - 1e-7) <= optimum <= result["objective"] * (1 + 1e-7):
        sys.exit(f"the optima differ on {title}")
    (time, memory), (peer_time, peer_memory) = middle(ours), middle(theirs)
    row(
        f"`{title}`",
        f"{peer_time:.1f} s, {peer_memory:.0f} MB, {solver}",
        f"{time:.2f} s, {memory:.0f} MB",
        f"{peer_time / time:.0f}",
        f"{peer_memory / memory:.0f}",
    )


if __name__ == "__main__":
    header("Case", "PyPSA", "Firmgrid", "Times faster", "Times smaller")
    for path in CASES:
        compare(str(path), path.stem, sys.argv[1])
