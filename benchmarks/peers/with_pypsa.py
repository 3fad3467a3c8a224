"""Plans a case with PyPSA, and prints its optimum as JSON: with_pypsa.py CASE... SOLVER.

Storage that carries over is PyPSA's own cyclic store. Any other is made to cycle each day.
It reads only the keys that the benchmarks' cases use. SOLVER is HiGHS's "simplex" or "ipm".
"""

import json
import logging
import re
import sys
import tomllib
from pathlib import Path
from typing import Any

import numpy
import pandas
import pypsa

Table = dict[str, Any]


class Peer:
    def __init__(self, path: Path) -> None:
        self.case = tomllib.loads(path.read_text())
        series = pandas.DataFrame(
            {
                name: source.get("values")
                or pandas.read_csv(path.parent / source["file"])[source["column"]]
                for name, source in self.case["series"].items()
            }
        )
        first, last = map(int, self.case.get("days", {}).get("train", "1..365").split(".."))
        self.series = series[24 * (first - 1) : 24 * last].reset_index(drop=True)
        self.grid = pypsa.Network(snapshots=self.series.index)
        self.grid.snapshot_weightings["objective"] = 8760 / len(self.series)
        self.efficiencies: dict[str, float] = {}  # Of the stores with one rating for both ways.
        self.carries_over = self.case.get("format", 1) == 2
        if "network" in self.case:
            self.add_network(path.parent)
        else:
            self.add_one_bus()
        self.add_plants()
        for storage in self.case["storage"]:
            for bus in storage.get("bus", [1]):
                self.add_storage(storage, str(bus))

    def add_one_bus(self) -> None:
        demand = self.series[self.case["load"][0]["profile"]]
        price = self.case["economics"]["value_of_lost_load"]
        self.grid.add("Bus", "1")
        self.grid.add("Load", "load", bus="1", p_set=demand)
        self.grid.add("Generator", "shed", bus="1", p_nom=demand.max(), marginal_cost=price)

    def add_network(self, folder: Path) -> None:
        keys = self.case["network"]
        text = (folder / keys["file"]).read_text()

        def rows(name: str) -> Any:
            (body,) = re.findall(rf"mpc\.{name} = \[(.*?)\]", text, re.S)
            return numpy.loadtxt(body.replace(";", "").splitlines())

        for bus, _, demand, *_ in rows("bus"):
            self.grid.add("Bus", f"{bus:g}")
            power = demand * keys["load_scale"] * self.series[keys["load_profile"]]
            self.grid.add("Load", f"{bus:g}", bus=f"{bus:g}", p_set=power)
        for number, (first, second, _, x, _, rating, *_) in enumerate(rows("branch")):
            ends = {"bus0": f"{first:g}", "bus1": f"{second:g}"}
            self.grid.add("Line", str(number), **ends, x=x, s_nom=rating * keys["rating_scale"])

    def buildable(self, build: Table, size: str = "p_nom") -> Table:
        rate = self.case["economics"]["discount_rate"]
        yearly = build["capex"] * rate / (1 - (1 + rate) ** -build["lifetime"])
        cost = yearly + build.get("fixed_om", 0)
        return {f"{size}_extendable": True, f"{size}_max": build["max"], "capital_cost": cost}

    def add_plants(self) -> None:
        for plant in self.case.get("generator", []) + self.case["renewable"]:
            terms = {
                "bus": str(plant.get("bus", 1)),
                "marginal_cost": plant.get("marginal_cost", 0),
                "p_max_pu": self.series[plant["profile"]] if "profile" in plant else 1,
            }
            if "capacity" in plant:
                self.grid.add("Generator", plant["name"], p_nom=plant["capacity"], **terms)
            if "build" in plant:
                self.grid.add(
                    "Generator", f"new {plant['name']}", **terms, **self.buildable(plant["build"])
                )

    def add_storage(self, storage: Table, bus: str) -> None:
        name, wear = f"{storage['name']} {bus}", storage.get("throughput_cost", 0)
        build, out = storage["build"], storage["discharge_efficiency"]
        self.carries_over = storage.get("carry_over", self.carries_over)
        self.grid.add("Bus", name)
        self.grid.add(
            "Store",
            name,
            bus=name,
            e_min_pu=storage.get("soc_min", 0),
            e_max_pu=storage.get("soc_max", 1),
            standing_loss=storage.get("self_discharge", 0),
            e_cyclic=self.carries_over,
            **self.buildable(build["energy"], "e_nom"),
        )
        if "inflow" in storage:
            inflow = self.series[storage["inflow_profile"]]
            self.grid.add("Generator", name, bus=name, p_nom=storage["inflow"], p_max_pu=inflow)
        # A link is rated on what it draws, and Firmgrid's discharge on what it delivers.
        discharging: Table = {"p_nom_extendable": True}
        if "charge_power" in build:
            discharging = self.buildable(build["power"])
            discharging["capital_cost"] *= out
            discharging["p_nom_max"] /= out
        else:
            self.efficiencies[name] = out
        charging = {"efficiency": storage["charge_efficiency"], "marginal_cost": wear}
        self.grid.add(
            "Link",
            f"{name} in",
            bus0=bus,
            bus1=name,
            **charging,
            **self.buildable(build.get("charge_power", build["power"])),
        )
        self.grid.add(
            "Link",
            f"{name} out",
            bus0=name,
            bus1=bus,
            efficiency=out,
            marginal_cost=wear * out,
            **discharging,
        )

    def cycle_each_day(self, model: Any) -> None:
        hours = numpy.arange(len(self.series))
        level = model["Store-e"]
        before = level.isel(snapshot=hours - 1 + 24 * (hours % 24 == 0))
        before = before.assign_coords(snapshot=level.coords["snapshot"])
        model.remove_constraints("Store-energy_balance")
        model.add_constraints(before - level - model["Store-p"] == 0, name="Store-energy_balance")

    def solve(self, solver: str) -> float:
        model = self.grid.optimize.create_model(include_objective_constant=False)
        ratings = model["Link-p_nom"]
        for name, efficiency in self.efficiencies.items():
            rating, other = (ratings.sel(name=f"{name} {way}", drop=True) for way in ("in", "out"))
            model.add_constraints(rating == efficiency * other, name=f"{name} rating")
        if not self.carries_over:
            self.cycle_each_day(model)
        model.solve(
            "highs",
            io_api="direct",
            solver=solver,
            threads=2,
            output_flag=False,
            run_crossover="off",
        )
        return float(model.objective.value)


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    optima = [Peer(Path(case)).solve(sys.argv[-1]) for case in sys.argv[1:-1]]
    print(json.dumps({"objective": optima[0], "objectives": optima}))
