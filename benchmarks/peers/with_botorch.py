"""Minimises Hartmann's function under noise, on one thread: with_botorch.py SEED.

Like Firmgrid, it answers with the point evaluated whose posterior mean is least.
"""

import json
import sys
import time
import warnings

import botorch
import torch
from botorch.acquisition import qLogNoisyExpectedImprovement
from botorch.models import SingleTaskGP
from botorch.optim import optimize_acqf
from gpytorch.mlls import ExactMarginalLogLikelihood
from hartmann import EVALUATIONS, FIRST, hartmann, observe


def search(seed: int) -> dict[str, float]:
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
    seconds = time.perf_counter() - start
    best = points[model.posterior(points).mean.argmax()]
    return {"seconds": seconds, "value": hartmann(best.tolist())}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    torch.set_default_dtype(torch.float64)
    torch.set_num_threads(1)
    print(json.dumps(search(int(sys.argv[1]))))
