"""The decomposition against Firmgrid's own extensive form, for what no peer can express."""

from measuring import Bench, require_same_optimum
from tables import Rows

PATIENCE = 900  # Seconds, for an extensive form.
CASES = {
    "`island`, 365 days": ("island",),
    "`feeder33`, 29 days": ("feeder33", "days.train=1..730/26", "days.test="),
    "`siting33`, stochastic, 5 days, 1% gap": ("siting33", "method.name=stochastic", "days.test="),
    "`cigre18`, 12-hour steps, 1% gap": ("cigre18", "solver.gap=0.01", "time.step_minutes=720"),
    "`wind30`, 72 + 24 stress days, 265 test days": ("wind30",),
    "`wind118`, 36 + 12 stress days": ("wind118",),
}


def strategies(bench: Bench) -> Rows:
    yield "Case", "Extensive form", "Decomposed", "Times faster"
    for title, case in CASES.items():
        ours, whole = bench.in_turn(
            bench.plan(*case, "solver.strategy=decomposed"),
            bench.plan(*case, "solver.strategy=extensive", f"solver.time_limit={PATIENCE}"),
        )
        if whole.seconds >= PATIENCE:
            yield (
                title,
                f"unfinished after {PATIENCE} s",
                ours,
                f"over {PATIENCE // ours.seconds:.0f}",
            )
        else:
            require_same_optimum(title, ours, whole)
            yield title, whole, ours, f"{whole.seconds / ours.seconds:.0f}"
