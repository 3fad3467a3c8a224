"""Plans a case with PyPSA, and prints its optimum as JSON: with_pypsa.py CASE SOLVER.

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
                name: pandas.read_csv(path.parent / source["file"])[source["column"]]
                for name, source in self.case["series"].items()
            }
        )
        first, last = map(int, self.case.get("days", {}).get("train", "1..365").split(".."))
        self.series = series[24 * (first - 1) : 24 * last].reset_index(drop=True)
        self.grid = pypsa.Network(snapshots=self.series.index)
        self.grid.snapshot_weightings["objective"] = 8760 / len(self.series)
        self.efficiencies: dict[str, float] = {}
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
        for plant in self.case["generator"] + self.case["renewable"]:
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
        name, wear = f"store {bus}", storage.get("throughput_cost", 0)
        out = self.efficiencies[name] = storage["discharge_efficiency"]
        levels = {"e_min_pu": storage.get("soc_min", 0), "e_max_pu": storage.get("soc_max", 1)}
        self.grid.add("Bus", name)
        self.grid.add(
            "Store", name, bus=name, **levels, **self.buildable(storage["build"]["energy"], "e_nom")
        )
        charging = {"efficiency": storage["charge_efficiency"], "marginal_cost": wear}
        self.grid.add(
            "Link",
            f"{name} in",
            bus0=bus,
            bus1=name,
            **charging,
            **self.buildable(storage["build"]["power"]),
        )
        self.grid.add(
            "Link",
            f"{name} out",
            bus0=name,
            bus1=bus,
            efficiency=out,
            marginal_cost=wear * out,
            p_nom_extendable=True,
        )

    def solve(self, solver: str) -> float:
        model = self.grid.optimize.create_model(include_objective_constant=False)
        ratings = model["Link-p_nom"]
        for name, efficiency in self.efficiencies.items():
            rating, other = (ratings.sel(name=f"{name} {way}", drop=True) for way in ("in", "out"))
            model.add_constraints(rating == efficiency * other, name=f"{name} rating")
        # PyPSA cycles storage over the whole history; here each day cycles.
        hours = numpy.arange(len(self.series))
        level = model["Store-e"]
        before = level.isel(snapshot=hours - 1 + 24 * (hours % 24 == 0))
        before = before.assign_coords(snapshot=level.coords["snapshot"])
        model.remove_constraints("Store-energy_balance")
        model.add_constraints(before - level - model["Store-p"] == 0, name="Store-energy_balance")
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
    print(json.dumps({"objective": Peer(Path(sys.argv[1])).solve(sys.argv[2])}))
