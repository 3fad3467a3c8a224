"""The reference model with its days in time order, as docs/storage.md states it."""

import math
import random
from collections import defaultdict

from reference_model import Model, Sum, box_deviations, support_deviations

QUOTAS = ("emissions", "unserved_share", "renewable_share")


def joined(case, seed):
    """Carries most stores over, and adds ratings for charging, inflows and flexible loads."""
    rng = random.Random(f"joined {seed}")
    case.get("days", {}).pop("weights", None)
    if not case["storage"] and case["load"]:
        tank = {"name": "tank", "bus": case["load"][0]["bus"], "power": 25.0}
        case["storage"].append(tank | {"build": {"energy": {"annual_cost": 2.0, "max": 5000.0}}})
    for number, store in enumerate(case["storage"]):
        store["carry_over"] = number == 0 or rng.random() < 0.7
        if rng.random() < 0.3:
            store["charge_power"] = rng.choice([0.0, 5.0])
            store.setdefault("build", {})["charge_power"] = {
                "annual_cost": rng.uniform(5, 40),
                "max": 150.0,
            }
        if rng.random() < 0.25:
            store |= {"inflow": rng.uniform(2, 30), "inflow_profile": "sun"}
    for load in case["load"]:
        if rng.random() < 0.25:
            load["flexible"] = {
                "energy": load["power"] * rng.choice([3, 40]),
                "max_power": load["power"] * rng.choice([1.4, 3]),
                "carry_over": rng.random() < 0.7,
            } | rng.choice([{}, {"available": "load"}])
    return case


class JoinedModel(Model):
    """`position` is that of the day being written, among the training days."""

    def __init__(self, case):
        super().__init__(case)
        self.days = len(self.training_days())
        self.midnights = defaultdict(lambda: [self.variable() for _ in range(self.days)])
        self.position = 0
        self.deviates = False
        self.penalty = Sum()
        for store in case["storage"]:
            self.new[id(store), "charge"] = self.size(store.get("build", {}).get("charge_power"))

    def ends(self, owner, carries, least, most):
        """The level that the day starts from, and the one that it must reach."""
        if not carries or self.stress:
            return (self.variable(),) * 2
        levels = self.midnights[id(owner)]
        self.at_most(least, levels[self.position])
        self.at_most(levels[self.position], most)
        return levels[self.position], levels[(self.position + 1) % self.days]

    def finish(self, level, end, carries, efficiency=1):
        price = self.case["economics"].get("value_of_lost_load")
        if not (carries and self.deviates and not self.stress):
            return self.equal(level, end)
        soft = price is not None and not self.has_allowances()
        lacking = self.variable(0, math.inf if soft else 0)
        self.at_most(end, level + lacking)
        self.penalty += lacking * (1.01 * (price or 0) * efficiency)

    def has_allowances(self):
        each_day = self.limits.get("each_day", self.case["method"].get("name") == "robust")
        return not each_day and any(name in self.limits for name in QUOTAS)

    def storage(self, store):
        power, energy = self.new[id(store)]
        power, energy = power + store.get("power", 0), energy + store.get("energy", 0)
        rating = power
        if "charge_power" in store:
            rating = self.new[id(store), "charge"] + store["charge_power"]
        least, most = energy * store.get("soc_min", 0), energy * store.get("soc_max", 1)
        level, end = self.ends(store, store.get("carry_over"), least, most)
        delivered = store.get("discharge_efficiency", 1)
        for t in range(self.steps):
            charge, discharge = self.between(0, rating), self.between(0, power)
            inflow = store.get("inflow", 0) * self.value(store, "inflow_profile", t, 1)
            gain = charge * store.get("charge_efficiency", 1) - discharge * (1 / delivered)
            gain += self.variable(0, inflow)
            level = level * (1 - store.get("self_discharge", 0)) ** self.dt + gain * self.dt
            self.at_most(least, level)
            self.at_most(level, most)
            self.active[store["bus"], t] += discharge - charge
            yield (charge + discharge) * store.get("throughput_cost", 0)
        self.finish(level, end, store.get("carry_over"), delivered)

    def load(self, load):
        if "flexible" not in load:
            yield from super().load(load)
            return
        terms, bus = load["flexible"], load["bus"]
        price = self.case["economics"].get("value_of_lost_load")
        may_shed = price is not None or self.stress or "unserved_share" in self.limits
        level, end = self.ends(load, terms["carry_over"], 0, terms["energy"])
        for t in range(self.steps):
            use = load["power"] * self.value(load, "profile", t, 1)
            shed = self.variable(0, use if may_shed else 0)
            drawn = self.variable(0, terms["max_power"] * self.value(terms, "available", t, 1))
            level = level + (drawn + shed - use) * self.dt
            self.at_most(0, level)
            self.at_most(level, terms["energy"])
            self.tally("demand", use)
            self.tally("shed", shed)
            self.cuttable[bus, t] += drawn
            self.active[bus, t] -= drawn
            self.reactive[bus, t] -= drawn * math.sqrt(load.get("power_factor", 1) ** -2 - 1)
            yield shed * (price or 0)
        self.finish(level, end, terms["carry_over"])

    def day_at(self, position, data):
        self.position, self.penalty = position, Sum()
        cost = self.day(data)
        return cost + self.penalty

    def against(self, name):
        """At most 0 where the day just written is within the mean allowance."""
        sums, limit = self.sums, self.limits[name]
        if name == "emissions":
            return sums["emissions"] - limit / 365
        if name == "unserved_share":
            return sums["shed"] - sums["demand"] * limit
        served = sums["demand"] - sums["shed"] - sums["cut"] + sums["sold"]
        return sums["nonrenewable"] - served * (1 - limit)


def joined_optimum(case):
    """Of `stochastic`, `robust` or `wasserstein`; None if no plan is feasible."""
    model = JoinedModel(case)
    history, method = model.training_days(), case["method"]
    name = method.get("name", "stochastic")
    model.deviates = name == "wasserstein" or method.get("set") == "box"
    yearly = [quota for quota in QUOTAS if quota in model.limits and model.has_allowances()]
    allowances = {quota: [model.variable(-math.inf) for _ in history] for quota in yearly}
    for by_day in allowances.values():
        model.at_most(sum(by_day), 0)
    price = model.variable(0, math.inf if name == "wasserstein" else 0)
    costs = [model.variable(-math.inf) for _ in history]
    for d, day in enumerate(history):
        deviations = [day]
        if model.deviates:
            in_box = name == "robust"
            deviations = (
                box_deviations(case, day) if in_box else support_deviations(case, day, history)
            )
        for other in deviations:
            distance = float(sum(abs(other[series] - day[series]).sum() for series in day))
            model.at_most(model.day_at(d, other) - price * distance, costs[d])
            for quota in yearly:
                model.at_most(model.against(quota), allowances[quota][d])
    weight, share = method.get("cvar_weight", 0), 1 - method.get("cvar_alpha", 0)
    if name == "robust" and not model.deviates:
        weight, share = 1, 1 / len(history)
    threshold = model.variable(-math.inf)
    risk = model.mean(costs) * (1 - weight) + threshold * weight + price * method.get("radius", 0)
    for cost in costs:
        excess = model.variable()
        model.at_most(cost - threshold, excess)
        risk += excess * (weight / share / len(history))
    return model.solve(risk)
