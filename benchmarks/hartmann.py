"""Hartmann's test function of three variables, with noise. As a program, it is a simulator."""

import json
import math
import random
import sys

LEAST = -3.86278
NOISE = 0.2
FIRST, EVALUATIONS = 8, 40  # Sobol points, and all points.
# Each well's depth, steepness and centre.
WELLS = (
    (1.0, (3, 10, 30), (0.3689, 0.1170, 0.2673)),
    (1.2, (0.1, 10, 35), (0.4699, 0.4387, 0.7470)),
    (3.0, (3, 10, 30), (0.1091, 0.8732, 0.5547)),
    (3.2, (0.1, 10, 35), (0.0381, 0.5743, 0.8828)),
)


def hartmann(point: list[float]) -> float:
    return -sum(
        depth * math.exp(-sum(a * (x - p) ** 2 for a, x, p in zip(steep, point, at, strict=True)))
        for depth, steep, at in WELLS
    )


def observe(point: list[float], seed: int, evaluation: int) -> float:
    return hartmann(point) + random.Random(1000 * seed + evaluation).gauss(0, NOISE)


if __name__ == "__main__":
    request = json.load(sys.stdin)
    sizes = [size["power"] for size in request["plan"].values()]
    print(json.dumps({"cost": observe(sizes, request["seed"], request["evaluation"])}))
