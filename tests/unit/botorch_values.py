"""Prints the figures that bayes_test.cpp expects. It needs botorch, which the tests do not."""

import torch
from botorch.acquisition import LogExpectedImprovement, qLogNoisyExpectedImprovement
from botorch.models import SingleTaskGP
from botorch.sampling import SobolQMCNormalSampler
from gpytorch.kernels import MaternKernel, ScaleKernel

torch.set_default_dtype(torch.float64)
POINTS = torch.tensor([[0.1, 0.2], [0.4, 0.9], [0.5, 0.5], [0.8, 0.3], [0.9, 0.8], [0.3, 0.6]])
# Botorch maximises.
VALUES = -torch.tensor([[1.2], [0.3], [-0.8], [-0.5], [0.9], [-0.6]])
PROBES = torch.tensor([[[0.6, 0.4]], [[0.2, 0.7]], [[1.0, 0.0]]])

for nu in (0.5, 1.5, 2.5):
    kernel = ScaleKernel(MaternKernel(nu=nu, ard_num_dims=2))
    kernel.outputscale, kernel.base_kernel.lengthscale = 1.5, torch.tensor([0.4, 0.7])
    noise = torch.full_like(VALUES, 0.09)
    model = SingleTaskGP(POINTS, VALUES, noise, covar_module=kernel, outcome_transform=None)
    model.mean_module.constant = -0.2
    posterior = model.posterior(PROBES)
    sampler = SobolQMCNormalSampler(torch.Size([65536]), seed=0)
    noisy = qLogNoisyExpectedImprovement(model, POINTS, sampler, prune_baseline=False)
    plain = LogExpectedImprovement(model, best_f=VALUES.max())
    for figures in zip(
        -posterior.mean, posterior.variance, plain(PROBES), noisy(PROBES), strict=True
    ):
        print("{" + ", ".join(f"{figure.item():.9f}" for figure in figures) + "},")
