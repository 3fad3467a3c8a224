"""Ways to give a random case a figure of extreme size, each with a plain twin of the same optimum.

Each takes the case and its twin, which start equal.
"""

from degenerate_cases import builds


def huge(rng):
    return 10.0 ** rng.choice([8, 10, 12, 12, 15, 18])


def pick(rng, options, twins):
    """One of the options and its twin, or two tables that belong to no case."""
    pairs = list(zip(options, twins, strict=True))
    return rng.choice(pairs) if pairs else ({}, {})


def with_a_forbidden_build(case, twin, rng):
    for _ in range(rng.choice([1, 1, 3])):
        build, plain = pick(rng, builds(case), builds(twin))
        build["capex" if "capex" in build else "annual_cost"] = huge(rng)
        build.pop("min", None)
        plain.pop("min", None)
        plain["max"] = 0.0


def with_a_forbidden_supply(case, twin, rng):
    kind, price, limit = rng.choice(
        [("grid", "buy_price", "import_limit"), ("demand_response", "price", "capacity")]
    )
    added = {"name": "dear", "bus": case["load"][0]["bus"], price: huge(rng), limit: 500.0}
    case[kind].append(added)
    twin[kind].append(added | {price: 1.0, limit: 0.0})


def with_a_forbidden_generator(case, twin, rng):
    price = huge(rng)
    costs = [{"marginal_cost": price}, {"cost_curve": [[0.0, 0.0], [1.0, price]]}]
    added = {"name": "dear", "bus": case["load"][0]["bus"], "capacity": 500.0}
    case["generator"].append(added | {"reactive_ratio": 0} | rng.choice(costs))


def with_forbidden_shedding(case, twin, rng):
    case["economics"]["value_of_lost_load"] = huge(rng)
    twin["economics"].pop("value_of_lost_load", None)


def with_forbidden_hours(case, twin, rng):
    """The twin may buy only in the other hours, from a plant that is there only then."""
    open_hours = [float(rng.random() < 0.5) for _ in case["series"]["load"]["values"]]
    dear, bus = huge(rng), case["load"][0]["bus"]
    plant = {"name": "by the hour", "bus": bus, "capacity": 40.0}
    case["series"]["dear"] = {"values": [0.2 if is_open else dear for is_open in open_hours]}
    case["generator"].append(plant | {"marginal_cost": "dear", "reactive_ratio": 0})
    twin["series"]["open"] = {"values": open_hours}
    twin["renewable"].append(plant | {"marginal_cost": 0.2, "profile": "open"})


def with_a_tiny_unit(case, twin, rng):
    for build, plain in zip(builds(case), builds(twin), strict=True):
        if rng.random() < 0.5:
            build["unit"] = 10.0 ** -rng.choice([4, 5, 7, 9, 12])
            plain.pop("unit", None)


def with_a_huge_unit(case, twin, rng):
    build, plain = pick(rng, builds(case), builds(twin))
    build |= {"unit": huge(rng), "max": 1e18, "min": 0.0}
    plain |= {"max": 0.0, "min": 0.0}


def with_huge_bounds(case, twin, rng):
    for kind, key in (("grid", "import_limit"), ("line", "rating"), ("generator", "capacity")):
        for asset, plain in zip(case.get(kind, []), twin.get(kind, []), strict=False):
            if rng.random() < 0.5 and asset.get("name") not in ("dear", "by the hour"):
                asset[key], plain[key] = huge(rng), 1e5
    for build, plain in zip(builds(case), builds(twin), strict=True):
        if rng.random() < 0.5 and plain["max"] > 0:
            build["max"], plain["max"] = huge(rng), 1e6


def with_huge_limits(case, twin, rng):
    for name in rng.sample(["budget", "operating_cost"], rng.choice([1, 2])):
        case.setdefault("limits", {})[name] = max(huge(rng), 1e10)
        twin.get("limits", {}).pop(name, None)


def with_tiny_prices(case, twin, rng):
    for kind, key in (("generator", "marginal_cost"), ("storage", "throughput_cost")):
        for asset, plain in zip(case[kind], twin[kind], strict=False):
            if rng.random() < 0.7:
                asset[key], plain[key] = 1 / huge(rng), 0.0


EXTREMES = [function for name, function in dict(globals()).items() if name.startswith("with_")]
