"""Seeded small cases that use every asset and physics, and their rescalings."""

import copy
import random

PHYSICS = ["copperplate", "dc", "lindistflow", "linear-ac"]
# The second is cheap, and larger than the load that it may cut.
RESPONSES = [{"capacity": 10.0, "price": 0.5}, {"capacity": 90.0, "price": 0.2}]
FACETS = [(0, 0, 150), (0.5, 30, 4), (-0.05, 120, 40), (0.2, 90, 0)]
FACETS_CSV = "capacity,resource,constant\n" + "".join("{},{},{}\n".format(*f) for f in FACETS)


def random_build(rng, annual_cost, most, units):
    build = {"max": most}
    if rng.random() < 0.5:
        build["annual_cost"] = annual_cost * rng.uniform(0.5, 1.5)
    else:
        build |= {"capex": annual_cost * rng.uniform(5, 12), "lifetime": 20, "fixed_om": 5.0}
    if units and rng.random() < 0.5:
        build["unit"] = most / rng.choice([1, 2, 5])
    if rng.random() < 0.1:
        build["min"] = most / 10
    return build


def random_network(rng, physics, buses, units):
    ends = [(rng.randint(1, bus - 1), bus) for bus in range(2, buses + 1)]
    if physics != "lindistflow":
        ends += [(1, buses)] * (buses > 2 and (1, buses) not in ends)
    lines = []
    for pair in ends:
        first, second = rng.sample(pair, 2)
        line = {
            "from": first,
            "to": second,
            "r": rng.uniform(0.02, 0.12),
            "x": rng.uniform(0.01, 0.08),
        }
        if rng.random() < 0.5:
            line["rating"] = rng.uniform(30, 120)
            if rng.random() < 0.6:
                line["build"] = random_build(rng, 60, 100.0, units)
        lines.append(line)
    network = {
        "physics": physics,
        "base_kv": 0.4,
        "slack": rng.randint(1, buses),
        "v_min": 0.95,
        "v_max": 1.05,
    }
    network |= rng.choice([{}, {"rating_shape": "box"}, {"rating_sides": 5}, {"v_slack": 1.02}])
    return network, lines


def random_generator(rng, units, curves):
    generator = {"capacity": rng.choice([0.0, 60.0]), "marginal_cost": rng.uniform(0.15, 0.4)}
    generator["build"] = random_build(rng, 300, 250.0, units)
    extras = [{"ramp": rng.uniform(0.01, 0.1)}, {"fixed_cost": 2.0}, {"reactive_ratio": 0.4}]
    extras += [{"cost_curve": [[10.0, 1.0], [40.0, 2.5], [90.0, 12.0]]}]
    extras += [{"quadratic_cost": rng.uniform(0.0002, 0.003)}] * curves
    for extra in extras:
        generator |= extra if rng.random() < 0.35 else {}
    return generator


def random_storage(rng, units):
    storage = {
        "charge_efficiency": rng.uniform(0.85, 1),
        "discharge_efficiency": rng.uniform(0.85, 1),
    }
    storage |= rng.choice([{}, {"soc_min": 0.1, "soc_max": 0.9}, {"power": 10.0, "energy": 30.0}])
    storage |= rng.choice([{}, {"self_discharge": 0.003}, {"throughput_cost": 0.004}])
    power = random_build(rng, 25, 100.0, units)
    energy = random_build(rng, 25, 800.0, units)
    ties = [{"hours": 6.0, "build": {"power": power}}, {"hours": 4.0, "build": {"energy": energy}}]
    return storage | rng.choice([{"build": {"power": power, "energy": energy}}, *ties])


def random_case(seed, *, days=None, steps=None, curves=True, units=None):
    """In kW. Without a price of lost load, or with a tight budget, it may have no feasible plan."""
    rng = random.Random(seed)
    physics = PHYSICS[seed % 4]
    buses = 1 if physics == "copperplate" else rng.randint(2, 5)
    steps = steps or rng.choice([1, 2, 3, 4, 6])
    days = days or rng.choice([1, 2, 3, 5, 8, 22])
    units = rng.random() < 0.4 if units is None else units

    def series(low, high):
        return {"values": [max(0.0, rng.uniform(low, high)) for _ in range(days * steps)]}

    def assets(kind, counts, make):
        return [
            {"name": f"{kind}{i}", "bus": rng.randint(1, buses)} | make()
            for i in range(rng.choice(counts))
        ]

    def load():
        return {
            "power": rng.uniform(20, 70),
            "profile": "load",
            "power_factor": rng.choice([1, 0.9]),
        }

    def renewable():
        plant = {
            "profile": rng.choice(["sun", "wind"]),
            "build": random_build(rng, 350, 400.0, units),
        }
        plant |= rng.choice(
            [{}, {"min_power_factor": 0.9}, {"capacity": 30.0}, {"marginal_cost": 0.01}]
        )
        return plant | rng.choice(
            [{}, {}, {"curtailment_cost": 0.03}, {"curtailment_cost": "tariff"}]
        )

    def grid():
        terms = {"buy_price": rng.choice([0.3, "tariff"]), "import_limit": rng.uniform(20, 200)}
        return terms | rng.choice(
            [{}, {"sell_price": 0.04}, {"sell_price": 0.08, "export_limit": 30.0}]
        )

    case = {
        "power_unit": "kW",
        "economics": {"discount_rate": rng.choice([0, 0.06])},
        "time": {"step_minutes": 1440 // steps},
        "series": {
            "load": series(0.3, 1),
            "sun": series(-0.4, 0.9),
            "wind": series(-0.1, 0.7),
            "tariff": series(0.1, 0.5),
        },
        "load": assets("load", [1, 2, 3], load),
        "generator": assets("engine", [1, 1, 2], lambda: random_generator(rng, units, curves)),
        "renewable": assets("plant", [0, 1, 2], renewable),
        "storage": assets("battery", [0, 1, 1, 2], lambda: random_storage(rng, units)),
        "grid": assets("grid", [0, 0, 1], grid),
        "demand_response": assets(
            "flex", [0, 0, 1], lambda: {"profile": "load"} | RESPONSES[seed // 4 % 2]
        ),
        "method": rng.choice([{}, {}, {"cvar_weight": rng.choice([0.4, 1]), "cvar_alpha": 0.7}]),
        "solver": {"gap": 1e-6},
    }
    if buses > 1:
        case["network"], case["line"] = random_network(rng, physics, buses, units)
    if rng.random() < 0.65:
        case["economics"]["value_of_lost_load"] = rng.uniform(1, 10)
    if rng.random() < 0.25:
        case["limits"] = {"budget": rng.uniform(1e5, 6e5)}
    return case


def uncertain_case(seed, **options):
    """A random case in which only the load and the sun vary, and both may deviate."""
    case = random_case(seed, **options)
    rng = random.Random(seed)
    for plant in case["renewable"]:
        plant["profile"] = "sun"
    del case["series"]["wind"]
    for name in ("load", "sun"):
        case["series"][name] |= {"up": rng.choice([0, 0.3]), "down": rng.choice([0, 0.2, 0.6])}
    return case


def limited(case, seed, each_day=False):
    """Adds wakes, a stress day or two, an objective and some limits. It needs `FACETS_CSV`."""
    rng = random.Random(seed)
    for plant in case["renewable"]:
        plant |= rng.choice([{}, {"wake": {"facets": "facets.csv"}}])
    for asset in case["generator"] + case["grid"]:
        asset["emission_rate"] = rng.uniform(0.2, 0.9)
    case["economics"]["emission_price"] = rng.choice([0, 0.05])
    days = len(case["series"]["load"]["values"]) * case["time"]["step_minutes"] // 1440
    case["days"] = {"stress": list(range(1, 1 + min(days - 1, rng.choice([1, 2]))))}
    case["objective"] = {"minimize": rng.choice(["total", "total", "operation", "investment"])}
    year = 8760 * 0.65 * sum(load["power"] for load in case["load"])
    choices = {
        "stress_shed": rng.choice([0, rng.uniform(0, year / 3000)]),
        "operating_cost": year * rng.uniform(0.1, 0.5),
        "unserved_share": rng.choice([0, 0.02, 0.2]),
        "renewable_share": rng.uniform(0.1, 0.8),
        "emissions": year * rng.uniform(0.1, 0.5),
    }
    limits = case.setdefault("limits", {})
    limits |= {name: value for name, value in choices.items() if rng.random() < 0.35}
    limits["each_day"] = each_day or "cvar_weight" in case["method"] or rng.random() < 0.2
    return case


def detailed(case, seed, each_bus=True):
    """Adds the keys that describe an asset or a day more closely, from a stream of its own."""
    rng = random.Random(f"details {seed}")

    def add(table, chance, **keys):
        table |= {key: value for key, value in keys.items() if rng.random() < chance}

    for load in case["load"]:
        add(load, 0.4, value_of_lost_load=rng.choice([0.25, rng.uniform(1, 20)]))
    for generator in case["generator"]:
        add(generator, 0.3, ramp_up=rng.uniform(0, 0.08), ramp_down=rng.uniform(0, 0.08))
        add(generator, 0.3, min_output=rng.choice([0.1, 0.3, 1]))
        add(generator, 0.5, apparent_ratio=rng.choice([1, 1.1]))
    for storage in case["storage"]:
        add(storage, 0.6, reactive_ratio=rng.choice([0.4, 1]))
        add(storage, 0.3, apparent_ratio=1.2)
    days = len(case["series"]["load"]["values"]) * case["time"]["step_minutes"] // 1440
    weights = [rng.choice([1, 7, rng.uniform(1, 100)]) for _ in range(days)]
    add(case.setdefault("days", {}), 0.6, weights=weights)
    for name in ("load", "sun"):
        add(case["series"][name], 0.6 * each_bus, each_bus=True)
    return case


def rescaled(case, factor):
    """The same system with every power times `factor`, and prices and impedances divided by it."""
    powers = {
        "power",
        "energy",
        "capacity",
        "rating",
        "min",
        "max",
        "unit",
        "import_limit",
        "export_limit",
    }
    prices = {
        "annual_cost",
        "capex",
        "fixed_om",
        "marginal_cost",
        "curtailment_cost",
        "throughput_cost",
    }
    prices |= {"buy_price", "sell_price", "price", "value_of_lost_load", "r", "x"}

    def convert(key, value):
        if key == "cost_curve":
            return [[power * factor, cost] for power, cost in value]
        if isinstance(value, dict):
            return {k: convert(k, v) for k, v in value.items()}
        if isinstance(value, list):
            return [convert(None, item) for item in value]
        exponent = (
            1 if key in powers else -1 if key in prices else -2 if key == "quadratic_cost" else 0
        )
        return value * factor**exponent if exponent and not isinstance(value, str) else value

    result = convert(None, case)
    result["series"]["tariff"]["scale"] = case["series"]["tariff"].get("scale", 1) / factor
    return result


def in_megawatts(case):
    result = rescaled(case, 1e-3) | {"power_unit": "MW"}
    for line, original in zip(result.get("line", []), case.get("line", []), strict=True):
        line |= {"r": original["r"], "x": original["x"]}
    return result


def with_flat_steps(case, minutes):
    """Each day held at its first values, in steps of this length."""
    result = copy.deepcopy(case)
    steps = 1440 // case["time"]["step_minutes"]
    result["time"]["step_minutes"] = minutes
    for series in result["series"].values():
        series["values"] = [v for v in series["values"][::steps] for _ in range(1440 // minutes)]
    return result
