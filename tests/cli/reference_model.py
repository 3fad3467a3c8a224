"""docs/model.md written out plainly for SciPy, in the case's own units, sharing nothing with the
engine. It reads inline cases as `random_cases` makes them."""

import copy
import itertools
import math
from collections import defaultdict

import numpy as np
from random_cases import FACETS
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array


class Sum:
    """A linear expression; its constant is the coefficient of None."""

    def __init__(self, terms=()):
        self.terms = dict(terms)

    def __add__(self, other):
        terms = dict(self.terms)
        for key, value in (other.terms if isinstance(other, Sum) else {None: other}).items():
            terms[key] = terms.get(key, 0) + value
        return Sum(terms)

    def __mul__(self, factor):
        return Sum({key: value * factor for key, value in self.terms.items()})

    def __sub__(self, other):
        return self + other * -1

    __radd__ = __add__
    __rmul__ = __mul__


class Program:
    def __init__(self):
        self.columns = []
        self.rows = []

    def variable(self, low=0, high=math.inf, whole=False):
        self.columns.append((low, high, whole))
        return Sum({len(self.columns) - 1: 1})

    def at_most(self, small, large):
        self.rows.append((Sum() + small - large, -math.inf))

    def equal(self, left, right):
        self.rows.append((Sum() + left - right, 0))

    def between(self, low, high):
        value = self.variable(-math.inf)
        self.at_most(low, value)
        self.at_most(value, high)
        return value

    def minimise(self, objective):
        """None if infeasible."""
        cells = [
            (v, i, k)
            for i, (row, _) in enumerate(self.rows)
            for k, v in row.terms.items()
            if k is not None
        ]
        values, rows, columns = zip(*cells, strict=True)
        matrix = coo_array((values, (rows, columns)), shape=(len(self.rows), len(self.columns)))
        constants = np.array([row.terms.get(None, 0) for row, _ in self.rows])
        low, high, whole = zip(*self.columns, strict=True)
        result = milp(
            [objective.terms.get(j, 0) for j in range(len(self.columns))],
            constraints=LinearConstraint(
                matrix, [side for _, side in self.rows] - constants, -constants
            ),
            bounds=Bounds(low, high),
            integrality=whole,
            options={"mip_rel_gap": 1e-8},
        )
        assert result.status in (0, 2), result.message
        return result.fun + objective.terms.get(None, 0) if result.status == 0 else None


class Model(Program):
    def __init__(self, case):
        super().__init__()
        self.case = case
        self.dt = case["time"]["step_minutes"] / 60
        self.steps = round(24 / self.dt)
        self.investment = Sum()
        self.capital = Sum()
        self.new = {}
        self.limits = case.get("limits", {})
        for kind in ("generator", "renewable", "line"):
            for asset in case.get(kind, []):
                self.new[id(asset)] = self.size(asset.get("build"))
        for storage in case.get("storage", []):
            power, energy = (
                self.size(storage.get("build", {}).get(key)) for key in ("power", "energy")
            )
            if "hours" in storage and "power" in storage["build"]:
                energy = power * storage["hours"]
            elif "hours" in storage:
                power = energy * (1 / storage["hours"])
            self.new[id(storage)] = power, energy
        if "budget" in case.get("limits", {}):
            self.at_most(self.capital, case["limits"]["budget"])

    def size(self, build):
        if build is None:
            return Sum()
        size = self.variable(build.get("min", 0), build["max"])
        if "unit" in build:
            self.equal(size, self.variable(whole=True) * build["unit"])
        annual = build.get("annual_cost", 0)
        if "capex" in build:
            rate = self.case["economics"]["discount_rate"]
            present_value = sum((1 + rate) ** -(year + 1) for year in range(build["lifetime"]))
            annual = build["capex"] / present_value + build["fixed_om"]
            self.capital += size * build["capex"]
        self.investment += size * annual
        return size

    def history(self):
        """Each day as {series: values}."""
        series = {
            name: np.reshape(s["values"], (-1, self.steps))
            for name, s in self.case["series"].items()
        }
        return [
            {name: table[d] for name, table in series.items()} for d in range(len(series["load"]))
        ]

    def day(self, data, stress=False):
        """Writes one day, and returns its cost. Its energies are left in `self.sums`."""
        self.data = data
        self.stress = stress
        self.sums = defaultdict(Sum)
        self.active = defaultdict(Sum)
        self.reactive = defaultdict(Sum)
        self.cuttable = defaultdict(Sum)
        cost = Sum()
        for kind in ("load", "generator", "renewable", "storage", "grid", "demand_response"):
            for asset in self.case.get(kind, []):
                cost += sum(getattr(self, kind)(asset)) * self.dt
        for t in range(self.steps):
            self.network(t)
        if not stress and self.limits.get("each_day", self.case["method"].get("name") == "robust"):
            self.keep_quotas([self.sums], [1])
        return cost + self.sums["emissions"] * self.case["economics"].get("emission_price", 0)

    def tally(self, name, power):
        self.sums[name] += power * self.dt

    def keep_quotas(self, days, shares):
        mean = defaultdict(Sum)
        for sums, share in zip(days, shares, strict=True):
            for name, total in sums.items():
                mean[name] += total * share
        if "emissions" in self.limits:
            self.at_most(mean["emissions"] * 365, self.limits["emissions"])
        if "unserved_share" in self.limits:
            self.at_most(mean["shed"], mean["demand"] * self.limits["unserved_share"])
        if "renewable_share" in self.limits:
            served = mean["demand"] - mean["shed"] - mean["cut"] + mean["sold"]
            self.at_most(mean["nonrenewable"], served * (1 - self.limits["renewable_share"]))

    def training_numbers(self):
        stress = self.case.get("days", {}).get("stress", [])
        return [d for d in range(1, len(self.history()) + 1) if d not in stress]

    def training_days(self):
        history = self.history()
        return [history[d - 1] for d in self.training_numbers()]

    def shares(self, numbers):
        """Of these days, each in their mean."""
        weights = self.case.get("days", {}).get("weights")
        own = [weights[d - 1] if weights else 1 for d in numbers]
        return [weight / sum(own) for weight in own]

    def mean(self, figures, numbers=None):
        shares = self.shares(numbers or self.training_numbers())
        return sum(figure * share for figure, share in zip(figures, shares, strict=True))

    def solve(self, risk):
        """Adds the stress days and the limits, and minimises what the case asks."""
        sheds = []
        for d in self.case["days"]["stress"] if "stress_shed" in self.limits else []:
            self.day(self.history()[d - 1], stress=True)
            sheds.append(self.sums["shed"])
        if sheds and self.case["method"].get("name") != "robust":
            sheds = [self.mean(sheds, self.case["days"]["stress"])]
        for shed in sheds:
            self.at_most(shed, self.limits["stress_shed"])
        if "operating_cost" in self.limits:
            self.at_most(risk * 365, self.limits["operating_cost"])
        aims = {
            "total": self.investment + risk * 365,
            "operation": risk * 365,
            "investment": self.capital,
        }
        return self.minimise(aims[self.case.get("objective", {}).get("minimize", "total")])

    def value(self, asset, key, t, default=0):
        value = asset.get(key, default)
        return float(self.data[value][t]) if isinstance(value, str) else value

    # Each asset yields its cost an hour at every step.
    def load(self, load):
        price = load.get("value_of_lost_load", self.case["economics"].get("value_of_lost_load"))
        for t in range(self.steps):
            demand = load["power"] * self.value(load, "profile", t, 1)
            may_shed = price is not None or self.stress or "unserved_share" in self.limits
            shed = self.variable(0, demand if may_shed else 0)
            self.tally("demand", demand)
            self.tally("shed", shed)
            self.cuttable[load["bus"], t] += shed * -1 + demand
            self.active[load["bus"], t] += shed - demand
            self.reactive[load["bus"], t] += (shed - demand) * math.sqrt(
                load.get("power_factor", 1) ** -2 - 1
            )
            yield shed * self.value({"price": price or 0}, "price", t)

    def within_octagon(self, p, q, rating):
        """As a mixture of its corners."""
        shares = [self.variable() for _ in range(8)]
        self.at_most(sum(shares), rating)
        for value, along in ((p, math.cos), (q, math.sin)):
            self.equal(
                value, sum(s * round(along(k * math.pi / 4), 15) for k, s in enumerate(shares))
            )

    def generator(self, unit):
        assert "quadratic_cost" not in unit
        capacity = self.new[id(unit)] + unit.get("capacity", 0)
        output = [
            self.between(capacity * unit.get("min_output", 0), capacity) for _ in range(self.steps)
        ]
        for t, p in enumerate(output):
            swing = capacity * unit.get("reactive_ratio", 0.75)
            self.active[unit["bus"], t] += p
            self.tally("nonrenewable", p)
            self.tally("emissions", p * unit.get("emission_rate", 0))
            q = self.between(swing * -1, swing)
            self.reactive[unit["bus"], t] += q
            if "apparent_ratio" in unit:
                self.within_octagon(p, q, capacity * unit["apparent_ratio"])
            for key, change in (("ramp_up", p - output[t - 1]), ("ramp_down", output[t - 1] - p)):
                if (ramp := unit.get(key, unit.get("ramp"))) is not None:
                    self.at_most(change, capacity * (ramp * self.dt))
            points = unit.get("cost_curve", [[0, 0], [1, 0]])
            curve = self.variable(-math.inf)
            for (x0, y0), (x1, y1) in zip(points, points[1:], strict=False):
                self.at_most((p - x0) * ((y1 - y0) / (x1 - x0)) + y0, curve)
            yield p * self.value(unit, "marginal_cost", t) + curve + unit.get("fixed_cost", 0)

    def renewable(self, plant):
        for t in range(self.steps):
            capacity = self.new[id(plant)] + plant.get("capacity", 0)
            profile = self.value(plant, "profile", t)
            available = capacity * profile
            p = self.between(0, available)
            for a, b, c in FACETS if "wake" in plant else []:
                self.at_most(p, capacity * a + b * profile + c)
            swing = available * math.sqrt(plant.get("min_power_factor", 1) ** -2 - 1)
            self.active[plant["bus"], t] += p
            self.reactive[plant["bus"], t] += self.between(swing * -1, swing)
            yield p * self.value(plant, "marginal_cost", t) + (available - p) * self.value(
                plant, "curtailment_cost", t
            )

    def storage(self, store):
        power, energy = self.new[id(store)]
        power, energy = power + store.get("power", 0), energy + store.get("energy", 0)
        start = level = self.variable()
        for t in range(self.steps):
            charge, discharge = self.between(0, power), self.between(0, power)
            gain = charge * store.get("charge_efficiency", 1) - discharge * (
                1 / store.get("discharge_efficiency", 1)
            )
            level = level * (1 - store.get("self_discharge", 0)) ** self.dt + gain * self.dt
            self.at_most(energy * store.get("soc_min", 0), level)
            self.at_most(level, energy * store.get("soc_max", 1))
            self.active[store["bus"], t] += discharge - charge
            if "reactive_ratio" in store:
                swing = power * store["reactive_ratio"]
                q = self.between(swing * -1, swing)
                self.reactive[store["bus"], t] += q
                self.within_octagon(discharge - charge, q, power * store.get("apparent_ratio", 1))
            yield (charge + discharge) * store.get("throughput_cost", 0)
        self.equal(level, start)

    def grid(self, grid):
        for t in range(self.steps):
            buy = self.variable(0, grid.get("import_limit", math.inf))
            sell = self.variable(
                0, grid.get("export_limit", math.inf) if "sell_price" in grid else 0
            )
            self.active[grid["bus"], t] += buy - sell
            self.tally("nonrenewable", buy)
            self.tally("sold", sell)
            self.tally("emissions", buy * grid.get("emission_rate", 0))
            self.reactive[grid["bus"], t] += self.variable(-math.inf)
            yield buy * self.value(grid, "buy_price", t) - sell * self.value(grid, "sell_price", t)

    def demand_response(self, response):
        for t in range(self.steps):
            cut = self.variable(0, response["capacity"] * self.value(response, "profile", t, 1))
            self.active[response["bus"], t] += cut
            self.tally("cut", cut)
            self.cuttable[response["bus"], t] -= cut
            self.at_most(0, self.cuttable[response["bus"], t])
            yield cut * response["price"]

    def network(self, t):
        network = self.case.get("network", {"physics": "copperplate"})
        lines = self.case.get("line", [])
        buses = {line[end] for line in lines for end in ("from", "to")} or {1}
        ac = network["physics"] in ("lindistflow", "linear-ac")
        n = 2 if network["physics"] == "lindistflow" else 1  # The voltage variable is V^n.
        angle = {bus: self.variable(-math.inf) for bus in buses}
        voltage = {
            bus: self.variable(network.get("v_min", 0) ** n, network.get("v_max", 2) ** n)
            for bus in buses
        }
        voltage[network.get("slack")] = Sum() + network.get("v_slack", 1) ** n
        for line in lines:
            i, j = line["from"], line["to"]
            p, q = self.variable(-math.inf), self.variable(-math.inf)
            for balance, flow in ((self.active, p), (self.reactive, q)):
                balance[i, t] -= flow
                balance[j, t] += flow
            base = 1000 * network["base_kv"] ** 2  # Ohms times kW, over this, is per unit.
            if ac:
                self.equal((voltage[i] - voltage[j]) * base, (p * line["r"] + q * line["x"]) * n)
            if n == 1:
                self.equal(angle[i] - angle[j], p * line["x"] - q * (line["r"] if ac else 0))
            if "rating" in line:
                self.rate(network, p, q if ac else None, self.new[id(line)] + line["rating"])
        for bus in buses:
            self.equal(self.active[bus, t], 0)
            if ac:
                self.equal(self.reactive[bus, t], 0)

    def rate(self, network, p, q, rating):
        if q is None or network.get("rating_shape") == "box":
            for flow in (p, q or p):
                self.at_most(flow, rating)
                self.at_most(flow * -1, rating)
            return
        sides = network.get("rating_sides", 8)
        for k in range(sides):
            a = (2 * k + 1) * math.pi / sides
            self.at_most(p * math.cos(a) + q * math.sin(a), rating * math.cos(math.pi / sides))


def optimum(case):
    """Of the stochastic method; None if no plan is feasible."""
    model = Model(case)
    costs, sums = zip(
        *((model.day(data), model.sums) for data in model.training_days()), strict=True
    )
    shares = model.shares(model.training_numbers())
    model.keep_quotas(sums, shares)
    weight = case["method"].get("cvar_weight", 0)
    threshold = model.variable(-math.inf)
    risk = model.mean(costs) * (1 - weight) + threshold * weight
    for cost, share in zip(costs, shares, strict=True):
        excess = model.variable()
        model.at_most(cost - threshold, excess)
        risk += excess * (weight * share / (1 - case["method"].get("cvar_alpha", 0)))
    return model.solve(risk)


def every_deviation(day, choices_at):
    """`choices_at(t)` lists the {series: value} that step t may take."""
    steps = len(day["load"])
    for combination in itertools.product(*(choices_at(t) for t in range(steps))):
        yield day | {name: np.array([c[name] for c in combination]) for name in combination[0]}


def box_deviations(case, day):
    moving = {name: s for name, s in case["series"].items() if "up" in s}
    budget = case["method"].get("budget", 99)
    shares = {0, 1, -1, budget % 1, -(budget % 1)}

    def choices_at(t):
        for choice in itertools.product(shares, repeat=len(moving)):
            if sum(map(abs, choice)) <= budget + 1e-9:
                pairs = zip(moving.items(), choice, strict=True)
                yield {n: day[n][t] * (1 + c * s["up" if c > 0 else "down"]) for (n, s), c in pairs}

    return every_deviation(day, choices_at)


def support_deviations(case, day, history):
    moving = {name: s for name, s in case["series"].items() if "up" in s}

    def choices_at(t):
        seen = {name: [other[name][t] for other in history] for name in moving}
        levels = [
            {(1 - s["down"]) * min(seen[n]), day[n][t], (1 + s["up"]) * max(seen[n])}
            for n, s in moving.items()
        ]
        return [dict(zip(moving, choice, strict=True)) for choice in itertools.product(*levels)]

    return every_deviation(day, choices_at)


def written_out(case):
    """The case with a series of its own for each bus that follows one with `each_bus`."""
    case = copy.deepcopy(case)
    shared = {name: s for name, s in case["series"].items() if s.pop("each_bus", False)}
    for kind in ("load", "renewable", "demand_response"):
        for asset in case.get(kind, []):
            if (name := asset.get("profile")) in shared:
                asset["profile"] = f"{name} at {asset['bus']}"
                case["series"][asset["profile"]] = dict(shared[name])
                case["series"][name] = {"values": shared[name]["values"]}
    return case


def worst_case_optimum(case):
    """Of `robust` or `wasserstein`, with every corner of every day written out."""
    case = written_out(case)
    model = Model(case)
    history = model.training_days()
    method = case["method"]
    price = model.variable(0, math.inf if method["name"] == "wasserstein" else 0)
    worst_day = method["name"] == "robust" and method.get("set") != "box"
    worst = [model.variable(-math.inf) for _ in history]
    for day, cost in zip(history, worst, strict=True):
        if worst_day:
            deviations = history
        elif method["name"] == "robust":
            deviations = box_deviations(case, day)
        else:
            deviations = support_deviations(case, day, history)
        for other in deviations:
            distance = float(sum(abs(other[name] - day[name]).sum() for name in day))
            model.at_most(model.day(other) - price * distance, cost)
    risk = model.mean(worst) + price * method.get("radius", 0)
    return model.solve(risk)
