"""Times a year of AC solutions of the 33-bus feeder, against pandapower in a loop.

Run it with .deps/venv/bin/python, after installing numba there, without which pandapower is slower.
"""

import csv
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandapower
from pandapower.networks import case33bw
from run import ROOT, header, row

DATA = ROOT.parent / "shared" / "data"
HISTORY = DATA / "histories" / "germany-2017-2019.csv"
CASE = f"""
power_unit = "MW"
solver = {{ threads = 1 }}
checks = {{ time_order = false }}
days = {{ train = "1..365" }}
series.load = {{ file = "{HISTORY}", column = "load" }}
grid = [{{ buy_price = 1 }}]
[network]
file = "{DATA / "networks" / "case33bw.m"}"
physics = "lindistflow"
use_generators = false
load_profile = "load"
"""


def ours(folder: Path) -> tuple[float, float, list[float], list[float]]:
    """The seconds of the process and of its AC check; each hour's load, and its least voltage."""
    (folder / "case.toml").write_text(CASE)
    command = [f"{ROOT}/build/firmgrid", "plan", "case.toml", "--json", "--out", "."]
    start = time.perf_counter()
    run = subprocess.run(command, cwd=folder, capture_output=True, check=True)
    seconds = time.perf_counter() - start

    def column(name: str, title: str) -> list[float]:
        with open(folder / name) as file:
            return [float(line[title]) for line in csv.DictReader(file)]

    ac_seconds = json.loads(run.stdout)["solver"]["ac_seconds"]
    return (
        seconds,
        ac_seconds,
        column("dispatch.csv", "demand [MW]"),
        column("ac_check.csv", "v_min"),
    )


def theirs(loads: list[float]) -> tuple[float, list[float]]:
    net = case33bw()
    peak = net.load.p_mw.sum()
    pandapower.runpp(net)  # Compiles it.
    recycle = {"bus_pq": True, "trafo": False, "gen": False}
    voltages = []
    start = time.perf_counter()
    for load in loads:
        net.load["scaling"] = load / peak
        pandapower.runpp(net, recycle=recycle)
        voltages.append(net.res_bus.vm_pu.min())
    return time.perf_counter() - start, voltages


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        process, check, loads, voltages = ours(Path(folder))
    peer, peer_voltages = theirs(loads)
    difference = max(abs(a - b) for a, b in zip(voltages, peer_voltages, strict=True))
    if difference > 1e-6:
        sys.exit(f"the voltages differ by {difference}")
    header(f"{len(loads):,} solutions, one thread", "Time", "Times faster")
    row(f"pandapower {pandapower.__version__}, the loop alone", f"{peer:.1f} s", "")
    row("Firmgrid, the AC check alone", f"{check:.3f} s", f"{peer / check:.0f}")
    row(
        "Firmgrid, the whole process with its plan and files",
        f"{process:.2f} s",
        f"{peer / process:.0f}",
    )


if __name__ == "__main__":
    main()
