"""Ways to put a random case on an edge: ties, zeros, and too little to serve the load."""

import copy


def builds(case):
    for kind in ("generator", "renewable", "storage", "line"):
        for asset in case.get(kind, []):
            build = asset.get("build", {})
            yield from build.values() if kind == "storage" else [build] if build else []


def with_twins(case, rng):
    for kind in ("generator", "renewable", "storage"):
        case[kind] += [copy.deepcopy(one) | {"name": f"twin {kind}"} for one in case[kind][:1]]


def with_equal_days(case, rng):
    steps = 1440 // case["time"]["step_minutes"]
    for series in case["series"].values():
        series["values"] = series["values"][:steps] * (len(series["values"]) // steps)


def with_a_flat_series(case, rng):
    series = case["series"][rng.choice(sorted(case["series"]))]
    series["values"] = [series["values"][0]] * len(series["values"])


def with_zeros(case, rng):
    series = case["series"][rng.choice(["load", "sun"])]
    share = rng.choice([0.5, 1])
    series["values"] = [0 if rng.random() < share else value for value in series["values"]]


def with_a_spike(case, rng):
    values = case["series"]["load"]["values"]
    values[rng.randrange(len(values))] *= rng.choice([1e-6, 50])


def with_free_builds(case, rng):
    for build in builds(case):
        if rng.random() < 0.5:
            build |= {key: 0 for key in ("annual_cost", "capex", "fixed_om") if key in build}


def with_fixed_builds(case, rng):
    for build in builds(case):
        if rng.random() < 0.5:
            build["min"] = build["max"]


def with_equal_prices(case, rng):
    price = rng.choice([0, 0.3])
    for generator in case["generator"]:
        generator["marginal_cost"] = price
    for grid in case["grid"]:
        grid |= {"buy_price": price, "sell_price": price, "export_limit": 30.0}
    if price and "value_of_lost_load" in case["economics"]:
        case["economics"]["value_of_lost_load"] = price


def with_lossless_storage(case, rng):
    for storage in case["storage"]:
        storage |= {"charge_efficiency": 1, "discharge_efficiency": 1, "throughput_cost": 0}
        storage.pop("self_discharge", None)


def with_uneven_lines(case, rng):
    for line in case.get("line", []):
        factor = rng.choice([1e-4, 1, 10])
        line |= {"r": line["r"] * factor, "x": line["x"] * factor}


def with_no_shedding(case, rng):
    case["economics"].pop("value_of_lost_load", None)
    for load in case["load"]:
        load["power"] *= rng.choice([1, 4])


EDGES = [function for name, function in dict(globals()).items() if name.startswith("with_")]
