"""A simulator of one's own for minimum-load.toml: a controller with no forecast at all.

The battery takes any surplus and meets any shortfall that it can. Otherwise the diesel set runs, at
no less than its minimum, and what is left over charges the battery.
"""

import json
import sys

PEAK, MINIMUM, FUEL, EFFICIENCY = 300, 250, 0.2, 0.95


def fuel_cost(loads: list[float], suns: list[float], solar: float, energy: float) -> float:
    """Of one day. It is run twice, so that it starts with the charge that such a day leaves."""
    power, level, cost = energy / 2, 0.0, 0.0
    for _ in range(2):
        cost = 0
        for load, sun in zip(loads, suns, strict=True):
            need = PEAK * load - solar * sun
            if 0 < need <= min(power, level * EFFICIENCY):
                level -= need / EFFICIENCY
                continue
            diesel = max(need, MINIMUM) if need > 0 else 0
            level = min(energy, level + EFFICIENCY * min(power, diesel - need))
            cost += FUEL * diesel
    return cost


request = json.load(sys.stdin)
sizes = request["plan"]["solar"]["power"], request["plan"]["battery"]["energy"]
a_day = sum(
    day["weight"] * fuel_cost(day["series"]["load"], day["series"]["sun"], *sizes)
    for day in request["days"]
)
print(json.dumps({"operating_cost": 365 * a_day}))
