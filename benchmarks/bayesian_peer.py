"""Minimises Hartmann's function of three variables under noise, in turn with botorch.

Run it with a Python that has botorch. Both have one thread, 8 Sobol points and then 32 iterations,
and answer with the point evaluated whose posterior mean is least.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import botorch
import torch
from botorch.acquisition import qLogNoisyExpectedImprovement
from botorch.models import SingleTaskGP
from botorch.optim import optimize_acqf
from gpytorch.mlls import ExactMarginalLogLikelihood
from hartmann import LEAST, hartmann, observe
from run import ROOT, header, row

SEEDS, FIRST, EVALUATIONS = 10, 8, 40
COMMAND = os.environ.get("FIRMGRID", f"{ROOT}/build/firmgrid")
CASE = f"""
power_unit = "MW"
series.flat.values = {[1] * 24}
generator = [{{ name = "x", bus = [1, 2, 3], build = {{ annual_cost = 1, max = 1 }} }}]
line = [{{ from = 1, to = 2, x = 1 }}, {{ from = 2, to = 3, x = 1 }}]
load = [{{ bus = 1, profile = "flat" }}]
grid = [{{ bus = 1, buy_price = 1 }}]
network = {{ physics = "dc", base_kv = 10 }}
solver.threads = 1
[method]
name = "bayesian"
evaluations = {EVALUATIONS}
command = {json.dumps([sys.executable, "-S", str(ROOT / "benchmarks" / "hartmann.py")])}
"""

Run = tuple[float, float]  # Seconds an iteration, and regret.


def ours(seed: int, case: Path) -> tuple[Run, float]:
    """With its peak megabytes, from GNU time: a child of this process would count torch's."""
    command = [COMMAND, "plan", str(case), "--json", "--set", f"solver.seed={seed}"]
    run = subprocess.run(["time", "-f", "%M", *command], capture_output=True, check=True)
    result = json.loads(run.stdout)
    regret = hartmann([size["power"] for size in result["plan"].values()]) - LEAST
    seconds = result["solver"]["search_seconds"] / (EVALUATIONS - FIRST)
    return (seconds, regret), int(run.stderr.split()[-1]) / 1024


def theirs(seed: int) -> Run:
    torch.manual_seed(seed)
    points = torch.quasirandom.SobolEngine(3, scramble=True, seed=seed).draw(FIRST).double()
    values = [-observe(point.tolist(), seed, n + 1) for n, point in enumerate(points)]
    bounds = torch.tensor([[0.0] * 3, [1.0] * 3])
    start = time.perf_counter()
    while True:
        model = SingleTaskGP(points, torch.tensor(values).unsqueeze(1))
        botorch.fit_gpytorch_mll(ExactMarginalLogLikelihood(model.likelihood, model))
        if len(values) == EVALUATIONS:
            break
        acquisition = qLogNoisyExpectedImprovement(model, points)
        point, _ = optimize_acqf(acquisition, bounds, q=1, num_restarts=5, raw_samples=256)
        points = torch.cat([points, point])
        values.append(-observe(point[0].tolist(), seed, len(points)))
    seconds = (time.perf_counter() - start) / (EVALUATIONS - FIRST)
    return seconds, hartmann(points[model.posterior(points).mean.argmax()].tolist()) - LEAST


def main() -> None:
    warnings.simplefilter("ignore")
    torch.set_default_dtype(torch.float64)
    torch.set_num_threads(1)
    with tempfile.TemporaryDirectory() as folder:
        case = Path(folder) / "case.toml"
        case.write_text(CASE)
        pairs = [(ours(seed, case), theirs(seed)) for seed in range(SEEDS)]
    header(f"{SEEDS} seeds", "An iteration", "Median regret", "Mean regret", "Worst regret")
    for title, runs in (
        (f"botorch {botorch.__version__}", [peer for _, peer in pairs]),
        (f"Firmgrid, {max(own[1] for own, _ in pairs):.0f} MB", [own[0] for own, _ in pairs]),
    ):
        seconds, regrets = zip(*runs, strict=True)
        figures = (f"{of(regrets):.4f}" for of in (statistics.median, statistics.mean, max))
        row(title, f"{1000 * statistics.median(seconds):.1f} ms", *figures)


if __name__ == "__main__":
    main()
