"""Plans examples/siting.toml in several ways, and prints the tables of docs/robust-planning.md."""

import json
import subprocess
from typing import Any

from measuring import ROOT
from tables import header, row

COLUMNS = ("Turbines at", "Wind at", "Lines", "Promised", "Test cost", "Test shed, MWh")


def show(title: str, *sets: str) -> None:
    arguments = [f"{ROOT}/build/firmgrid", "plan", f"{ROOT}/examples/siting.toml", "--json"]
    overrides = [part for assignment in sets for part in ("--set", assignment)]
    run = subprocess.run([*arguments, *overrides], capture_output=True, check=True)
    result: dict[str, Any] = json.loads(run.stdout)
    built = [name for name, size in result["plan"].items() if size["power"] > 0]

    def sites(prefix: str) -> str:
        return ", ".join(n.removeprefix(prefix) for n in built if n.startswith(prefix)) or "none"

    tested = result["investment_cost"] + result["test"]["operating_cost"]
    figures = (f"{result['objective']:,.0f}", f"{tested:,.0f}", f"{result['test']['shed']:.1f}")
    row(title, sites("turbine@"), sites("wind@"), sites("line:"), *figures)


def main() -> None:
    header("Method", *COLUMNS)
    show("Deterministic", "method.name=deterministic")
    show("Stochastic", "method.name=stochastic")
    show("Wasserstein")
    show("Robust, box", "method.name=robust", "method.set=box")

    header("Confidence", *COLUMNS)
    for confidence in ("0.0001", "0.001", "0.01", "0.05", "0.5", "0.95"):
        show(confidence, f"method.confidence={confidence}")

    header("Training days", *COLUMNS)
    for days, chosen in ((5, "37..366/72"), (10, "37..366/36"), (19, "37..366/18")):
        show(str(days), f"days.train={chosen}")


if __name__ == "__main__":
    main()
