"""The tables of keys: the reader, the JSON Schema and the manual's reference agree."""

import copy
import json
import re
import subprocess
import tomllib

import jsonschema
import pytest
from conftest import COMMAND, ROOT
from manual import PAGES

CASES = sorted(
    path
    for folder in ("examples", "tests", "benchmarks/cases")
    for path in (ROOT / folder).rglob("*.toml")
)
REFERENCE = ROOT / "docs" / "case-reference.md"
SCHEMA = json.loads(subprocess.check_output([COMMAND, "schema"]))

# Has each table that the reader always reads in full.
CASE = {
    "power_unit": "kW",
    "economics": {"discount_rate": 0.05},
    "time": {"period_hours": 2},
    "series": {"sun": {"values": [0, 1]}},
    "days": {},
    "network": {"physics": "dc"},
    "line": [{"from": 1, "to": 2, "x": 1}],
    "load": [{}],
    "generator": [{"build": {"max": 5}}],
    "renewable": [{"profile": "sun", "capacity": 1}],
    "storage": [{"power": 1, "energy": 1}],
    "grid": [{}],
    "demand_response": [{"capacity": 1}],
    "objective": {},
    "limits": {},
    "method": {},
    "solver": {},
    "checks": {},
}


def faults(case):
    as_json = json.loads(json.dumps(case, default=str))
    return [error.message for error in jsonschema.Draft7Validator(SCHEMA).iter_errors(as_json)]


def keys_in(part, schema, path=()):
    """The place in the case and the schema of every key that its tables could have."""
    if isinstance(part, list):
        yield from keys_in(part[0], schema["items"], (*path, 0))
    elif "properties" not in schema:
        for name, inner in part.items():
            yield from keys_in(inner, schema["additionalProperties"], (*path, name))
    else:
        for name, key in schema["properties"].items():
            yield (*path, name), key
            inner = part.get(name)
            if isinstance(inner[0] if isinstance(inner, list) else inner, dict):
                yield from keys_in(inner, key, (*path, name))


def with_value(path, value):
    case = table = copy.deepcopy(CASE)
    for step in path[:-1]:
        table = table[step]
    table[path[-1]] = value
    return case


def wrong_values(key):
    """Just outside the key's range or choices."""
    form = key.get("anyOf", [key])[0]
    if form.get("type") == "boolean" or "enum" in form:
        yield "perhaps"
    step = 1 if form.get("type") == "integer" else 1e-6
    for bound, beyond in (
        ("minimum", -step),
        ("maximum", step),
        ("exclusiveMinimum", 0),
        ("exclusiveMaximum", 0),
    ):
        if bound in form:
            yield form[bound] + beyond


def test_the_schema_is_one():
    jsonschema.Draft7Validator.check_schema(SCHEMA)
    ramp = SCHEMA["properties"]["generator"]["items"]["properties"]["ramp"]
    assert (ramp["type"], ramp["minimum"], ramp["x-unit"]) == ("number", 0, "1/h")
    assert SCHEMA["properties"]["solver"]["properties"]["gap"]["default"] == 1e-4


@pytest.mark.parametrize("file", CASES, ids=lambda path: str(path.relative_to(ROOT)))
def test_every_case_fits_the_schema(file):
    assert faults(tomllib.loads(file.read_text())) == []


def test_what_is_out_of_range_is_refused_by_both(firmgrid):
    assert faults(CASE) == [] and firmgrid.run("check", CASE).returncode == 0
    # These are read only for a series from a file, or for a line of a network file.
    unread = {"stamps", "date_order", "trim", "circuit"}
    wrong = [
        (path, value)
        for path, key in keys_in(CASE, SCHEMA)
        for value in wrong_values(key)
        if path[-1] not in unread
    ]
    assert len(wrong) > 100
    for path, value in wrong:
        case = with_value(path, value)
        run = firmgrid.run("check", case)
        assert faults(case) and run.returncode == 2, (path, value)
        assert path[-1] in run.stderr or path[0] == "days"  # Which names the day instead.


def test_every_default_fits_its_own_key():
    defaults = [key for _, key in keys_in(CASE, SCHEMA) if "default" in key]
    assert len(defaults) > 50
    for key in defaults:
        jsonschema.Draft7Validator(key).validate(key["default"])


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("solver", "gapp"), 0.1),
        (("generators",), [{}]),
        (("generator",), {"capacity": 1}),
        (("generator", 0, "build"), 3),
        (("generator", 0, "cost_curve"), [[0, 0], [1, 2, 3]]),
        (("generator", 0, "marginal_cost"), True),
        (("renewable", 0, "wake"), True),
        (("renewable", 0, "wake"), {"rows": 2}),
        (("storage", 0, "build"), {"capex": 1}),
        (("demand_response", 0), {"price": 1}),
        (("load", 0, "bus"), []),
        (("line", 0), {"from": 1, "x": 1}),
        (("series", "sun", "values"), []),
        (("days", "stress"), {}),
        (("solver", "threads"), 1.5),
        (("method", "command"), "python3 simulate.py"),
    ],
    ids=str,
)
def test_a_case_of_the_wrong_shape_is_refused_by_both(firmgrid, path, value):
    case = with_value(path, value)
    assert faults(case) and firmgrid.run("check", case).returncode == 2


def test_the_reference_is_up_to_date(firmgrid):
    printed = firmgrid.command_line("schema", "--markdown").stdout
    assert REFERENCE.read_text() == printed, "run `make reference`"


def test_links_into_the_reference_lead_to_a_heading():
    text = REFERENCE.read_text()
    headings = re.findall(r"^## (.*)", text, re.M)
    anchors = {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in headings}
    links = set(re.findall(r"\]\(#([^)]+)", text))
    for page in PAGES:
        links |= set(re.findall(r"case-reference\.md#([^)]+)", page.read_text()))
    assert links and links <= anchors
