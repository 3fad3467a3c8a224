"""Plans wind30 as Xie, Wei and Chen do, and prints our rows of the tables in docs/wind.md."""

import json
import subprocess
from typing import Any

from measuring import ROOT
from tables import header, row

CASE = ROOT.parent / "shared" / "cases" / "wind30.toml"
ENDOGENOUS = "method.name=endogenous"
LEAST_CAPITAL = (ENDOGENOUS, "objective.minimize=investment", "limits.operating_cost=113.15e8")
A_DAY = 365e8


def show(title: str, *sets: str) -> None:
    overrides = [part for assignment in sets for part in ("--set", assignment)]
    arguments = [f"{ROOT}/build/firmgrid", "plan", str(CASE), "--json", *overrides]
    result: dict[str, Any] = json.loads(
        subprocess.run(arguments, capture_output=True, check=True).stdout
    )

    def sizes(prefix: str, key: str) -> str:
        plan = result["plan"].items()
        return ", ".join(f"{size[key]:.0f}" for name, size in plan if name.startswith(prefix))

    row(
        title,
        sizes("wind", "power"),
        sizes("battery", "power"),
        sizes("battery", "energy"),
        f"{result['capital_cost'] / 1e8:.2f}",
        f"{result['operating_cost'] / A_DAY:.4f}",
        f"{result['test']['operating_cost'] / A_DAY:.4f}",
        f"{result['stress_test']['shed_per_day']:.0f}",
    )


def table(title: str) -> None:
    header(title, "Wind", "Storage, MW", "Storage, MWh", "Capital", "Cost", "Tested", "Shed")


def main() -> None:
    table("Method")
    show("DRO", ENDOGENOUS)
    show("SP1", "renewable.wind_13.wake=false", "renewable.wind_27.wake=false")
    show("SP2")
    show("RO", "method.name=robust")
    table("epsilon")
    for epsilon in (0.01, 0.02, 0.05, 0.08):
        show(str(epsilon), *LEAST_CAPITAL, f"method.epsilon={epsilon}")
    table("stress_shed")
    for shed in (150, 220, 290, 360):
        show(str(shed), *LEAST_CAPITAL, f"limits.stress_shed={shed}")
    table("Storage price")
    for factor in (0.6, 0.8, 1.0, 1.2):
        prices = (("power", 1e6), ("energy", 1.2e6))
        show(
            str(factor),
            *LEAST_CAPITAL,
            *(f"storage.battery.build.{k}.capex={factor * v:.0f}" for k, v in prices),
        )


if __name__ == "__main__":
    main()
