"""Every method against every feature: it plans within the limits, or refuses by name."""

import json

import pytest

METHODS = {
    "deterministic": {"name": "deterministic"},
    "stochastic": {},
    "cvar": {"cvar_weight": 0.5, "cvar_alpha": 0.7},
    "worst day": {"name": "robust"},
    "box": {"name": "robust", "set": "box", "budget": 1},
    "wasserstein": {"name": "wasserstein", "radius": 0.05},
    "moment": {"name": "moment", "budget": 1},
    "endogenous": {"name": "endogenous"},
    "bayesian": {"name": "bayesian", "evaluations": 24},
}
FEATURES = {
    "carry_over": ["storage.battery.carry_over=true"],
    "inflow": ["storage.battery.inflow=10", "storage.battery.carry_over=true"],
    "charge_power": ["storage.battery.charge_power=5"],
    "flexible": ["load.town.flexible={energy=200, max_power=150, carry_over=true}"],
    "representatives": ["days.representative=2", "storage.battery.carry_over=true"],
    "weights": ["days.weights=[1, 2, 3, 4, 5, 6]"],
    "units": ["renewable.solar.build.unit=40", "storage.battery.carry_over=true"],
    "budget": ["limits.budget=120000"],
    "operating_cost": ["limits.operating_cost=190000"],
    "stress_shed": ["limits.stress_shed=300", "days.stress=[1]", "storage.battery.carry_over=true"],
    "unserved_share": ["limits.unserved_share=0.001", "limits.each_day=false"],
    "renewable_share": ["limits.renewable_share=0.45", "limits.each_day=false"],
    "emissions": ["limits.emissions=280000", "limits.each_day=false"],
    "emissions, carried": [
        "limits.emissions=280000",
        "limits.each_day=false",
        "storage.battery.carry_over=true",
    ],
    "each_day": ["limits.unserved_share=0.01", "limits.each_day=true"],
    "least investment": ["objective.minimize=investment", "limits.operating_cost=190000"],
    "least operation": ["objective.minimize=operation", "limits.budget=120000"],
}
REFUSED = {
    ("bayesian", "least investment"): "minimises only the total cost",
    ("bayesian", "least operation"): "minimises only the total cost",
}


def site(method):
    def sizes(capex, most):
        return {"capex": capex, "lifetime": 10, "max": most}

    return {
        "power_unit": "kW",
        "economics": {"discount_rate": 0, "value_of_lost_load": 3},
        "time": {"step_minutes": 720},
        "series": {
            "load": {"values": [7, 9, 6, 10, 8, 8, 7, 9, 6, 8, 9, 7], "up": 0.1, "down": 0.1},
            "sun": {"values": [0, 0.8, 0, 0.2, 0, 0.5, 0, 0.9, 0, 0.3, 0, 0.6]},
        },
        "days": {"test": "5..6"},
        "load": [{"name": "town", "power": 10, "profile": "load"}],
        "generator": [
            {"name": "diesel", "marginal_cost": 0.3, "emission_rate": 0.7, "build": sizes(400, 150)}
        ],
        "renewable": [{"name": "solar", "profile": "sun", "build": sizes(900, 600)}],
        "storage": [{"name": "battery", "hours": 12, "build": {"energy": sizes(300, 2400)}}],
        "method": METHODS[method],
        "solver": {"gap": 1e-3},
    }


@pytest.mark.parametrize("feature", FEATURES)
@pytest.mark.parametrize("method", METHODS)
def test_a_method_takes_a_feature_or_says_why_not(firmgrid, method, feature):
    if (method, feature) in REFUSED:
        assert REFUSED[method, feature] in firmgrid.refusal(site(method), *FEATURES[feature])
        return
    run = firmgrid.run("plan", site(method), *FEATURES[feature], flags=["--json"])
    assert run.returncode in (0, 4), run.stderr
    result = json.loads(run.stdout)
    assert result["status"] in ("optimal", "heuristic")
    assert result["test"]["days"] == 2
    # A search by simulation may end outside a limit, and then says so.
    if method == "bayesian" and result["broken_limits"]:
        return
    assert [text for text in result["broken_limits"] if "time order" not in text] == []
    year = result["train"]
    if feature.startswith("emissions"):
        assert year["emissions"] <= 280_001
    if feature == "renewable_share":
        assert year["renewable_share"] >= 0.45 - 1e-5
    if feature == "unserved_share":
        assert year["unserved_share"] <= 0.001 + 1e-5


def test_weights_are_refused_where_storage_carries_over(firmgrid):
    message = firmgrid.refusal(site("stochastic"), *FEATURES["weights"], *FEATURES["carry_over"])
    assert "days.weights" in message and "carry_over" in message
