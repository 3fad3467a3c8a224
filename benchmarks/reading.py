"""Times the reading of 15-minute data, against pandas.read_csv with date parsing.

Ours is the whole process. pandas is timed once it is imported, and is told the format of the dates.
Run it with .deps/venv/bin/python.
"""

import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from run import ROOT, header, row, run_measured

WRITE = """
import json, sys, numpy, pandas
stamps = pandas.date_range("1930", periods=35064 * int(sys.argv[2]), freq="15min", name="time")
values = numpy.random.default_rng(0).uniform(0, 2000, len(stamps)).round(3)
pandas.Series(values, stamps, name="load").to_csv(sys.argv[1], **json.loads(sys.argv[3]))
"""
READ = """
import json, sys, time, pandas
start = time.perf_counter()
frame = pandas.read_csv(sys.argv[1], parse_dates=["time"], **json.loads(sys.argv[2]))
print(time.perf_counter() - start, frame.load.mean())
"""
ISO = {"date_format": "%Y-%m-%d %H:%M:%S"}
GERMAN = {"date_format": "%d.%m.%Y %H:%M", "sep": ";", "decimal": ","}


def compare(title: str, years: int, spelling: dict[str, str], file: Path) -> None:
    subprocess.run(
        [sys.executable, "-c", WRITE, file, str(years), json.dumps(spelling)], check=True
    )
    ours, theirs = [], []
    for _ in range(5):
        ours.append(
            run_measured([str(ROOT / "build" / "firmgrid"), "inspect", str(file), "--json"])
        )
        output = run_measured([sys.executable, "-c", READ, str(file), json.dumps(spelling)]).output
        seconds, mean = map(float, output.split())
        theirs.append(seconds)
        if abs(json.loads(ours[-1].output)["mean"] / mean - 1) > 1e-9:
            sys.exit(f"the means differ on {title}")
    time = statistics.median(run.seconds for run in ours)
    row(title, f"{time:.3f} s, {ours[0].megabytes:.0f} MB", f"{statistics.median(theirs):.3f} s")


if __name__ == "__main__":
    header("15-minute data", "Firmgrid", "pandas")
    with tempfile.TemporaryDirectory() as folder:
        for years in (1, 10, 100):
            compare(f"{years} years, ISO 8601", years, ISO, Path(folder) / "load.csv")
        compare("10 years, day first, decimal commas", 10, GERMAN, Path(folder) / "load.csv")
