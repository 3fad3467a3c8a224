"""Times threads, ranks and Python on feeder33, and prints the model of docs/cluster.md.

Run it with a Python that has the package installed.
"""

import json
import math
import statistics
import sys

from run import NO_EVIDENCE, ROOT, Process, header, plain_run, row, run_measured

CASE = str(ROOT.parent / "shared" / "cases" / "feeder33.toml")
SETS = plain_run()
PLAN = [str(ROOT / "build" / "firmgrid"), "plan", CASE, "--json", *SETS]
MPIRUN = ["mpirun", "--allow-run-as-root", "--mca", "btl", "self,vader", "--mca", "pml", "ob1"]
IN_PYTHON = f"""
import firmgrid, json
sets = {{key.partition("=")[0]: False for key in {NO_EVIDENCE}}}
print(json.dumps(firmgrid.Case({CASE!r}, sets).plan().data))
"""
WAYS = {
    "One thread": [*PLAN, "--set", "solver.threads=1"],
    "Two threads": PLAN,
    "Two ranks": [*MPIRUN, "-n", "2", *PLAN],
    "Two threads, from Python": [sys.executable, "-c", IN_PYTHON],
}


def print_model(alone: Process) -> None:
    """The passes are of several sizes; each is taken as of their mean."""
    solver = json.loads(alone.output)["solver"]
    serial = alone.seconds - solver["pass_seconds"]
    task = solver["pass_seconds"] / solver["pass_tasks"]
    passes, days = solver["passes"], solver["pass_tasks"] / solver["passes"]
    print(f"\nSerial {serial:.2f} s; {passes} passes of {days:.0f} days; {1e3 * task:.2f} ms a day")
    header("Ranks", "Modelled time", "Speed-up")
    for ranks in (1, 2, 8, 32, 128, 512):
        seconds = serial + passes * math.ceil(days / ranks) * task
        row(str(ranks), f"{seconds:.2f} s", f"{alone.seconds / seconds:.1f}")


if __name__ == "__main__":
    rounds = [{way: run_measured(words) for way, words in WAYS.items()} for _ in range(5)]
    if len({json.loads(run.output)["objective"] for one in rounds for run in one.values()}) > 1:
        sys.exit("the objectives differ")
    times = {way: statistics.median(one[way].seconds for one in rounds) for way in WAYS}
    header("`feeder33`", "Time", "Speed-up")
    for way, seconds in times.items():
        row(way, f"{seconds:.2f} s", f"{times['One thread'] / seconds:.2f}")
    print_model(sorted((one["One thread"] for one in rounds), key=lambda run: run.seconds)[2])
