"""The moment method for a one-bus case, written in RSOME, which derives the counterpart itself."""

import numpy as np
from rsome import lpg_solver, ro


def rule_optimum(case, solver=lpg_solver):
    """The case has one load, diesel, solar plant and battery, and series `load` and `sun`."""
    dt = case["time"]["step_minutes"] / 60
    steps = round(24 / dt)
    method, series = case["method"], case["series"]
    (load,), (diesel,), (solar,), (battery,) = (
        case[k] for k in ("load", "generator", "renewable", "storage")
    )
    builds = [
        diesel["build"],
        solar["build"],
        battery["build"]["power"],
        battery["build"]["energy"],
    ]
    history = np.reshape([series[name]["values"] for name in ("load", "sun")], (2, -1, steps))
    up, down = (
        np.array([[series[name][way]] for name in ("load", "sun")]) for way in ("up", "down")
    )

    model = ro.Model()
    sizes = model.dvar(4)
    costs = model.dvar(history.shape[1])
    # One vector, by step: the rises of load and sun, then their falls.
    z = model.rvar((4, steps))
    box = (z >= 0, z <= 1, z.sum(axis=0) <= method["budget"])
    model.min(
        np.array([b["annual_cost"] for b in builds]) @ sizes
        + 365 * costs.sum() * (1 / history.shape[1])
    )
    model.st(sizes >= 0, sizes <= np.array([b["max"] for b in builds]))
    capacity = sizes[0] + diesel["capacity"]

    def always(*constraints):
        for constraint in constraints:
            model.st(constraint.forall(box))

    for day in range(history.shape[1]):
        rules = [model.ldr(steps) for _ in range(5)]
        for rule in rules:
            for t in range(steps):
                rule[t].adapt(z[:, max(0, t - method.get("memory", steps)) : t + 1])
        output, sun, charge, discharge, shed = rules
        start = level = model.dvar()
        for t in range(steps):
            value = [
                history[s, day, t] * (1 + up[s, 0] * z[s, t] - down[s, 0] * z[2 + s, t])
                for s in (0, 1)
            ]
            demand = load["power"] * value[0]
            supply = output[t] + sun[t] + discharge[t] - charge[t] + shed[t]
            always(*(rule[t] >= 0 for rule in rules), supply - demand <= 0, supply - demand >= 0)
            always(
                output[t] - capacity <= 0, sun[t] - value[1] * sizes[1] <= 0, shed[t] - demand <= 0
            )
            always(charge[t] - sizes[2] <= 0, discharge[t] - sizes[2] <= 0)
            for sign in (1, -1):
                always(sign * (output[t] - output[t - 1]) - diesel["ramp"] * dt * capacity <= 0)
            level = level + dt * (battery["charge_efficiency"] * charge[t] - discharge[t])
            always(level >= 0, level - sizes[3] <= 0)
        always(level - start <= 0, level - start >= 0)
        cost = dt * (
            diesel["marginal_cost"] * output.sum()
            + case["economics"]["value_of_lost_load"] * shed.sum()
        )
        model.st((cost - costs[day] <= 0).forall(*box, up * z[:2] == down * z[2:]))
    model.solve(solver, display=False)
    return model.get()
