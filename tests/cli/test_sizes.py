"""Small inputs that would unfold beyond memory are refused by a limit that the manual states."""

import json
import resource
import subprocess

import pytest
from conftest import COMMAND
from test_tables import archive

GENERATOR = '[[generator]]\nname = "g{}"\nbus = {}\n{}\n'
BUILD = "build = { annual_cost = 1 }"


def capped(firmgrid, *words):
    """With 2 GB of address space, unless a sanitizer needs more to start at all."""

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))

    starts = subprocess.run([COMMAND, "--version"], preexec_fn=cap, capture_output=True)
    return subprocess.run(
        [COMMAND, *words],
        cwd=firmgrid.folder,
        preexec_fn=cap if starts.returncode == 0 else None,
        capture_output=True,
        text=True,
    )


def book(rows, strings="", sheets=1):
    return archive(
        **{
            "xl/workbook.xml": "<workbook>" + '<sheet name="a" id="1"/>' * sheets + "</workbook>",
            "xl/_rels/workbook.xml.rels": '<Relationship Id="1" Target="a.xml"/>',
            "xl/sharedStrings.xml": f"<sst><si><t>{strings}</t></si></sst>",
            "xl/a.xml": f"<sheetData>{rows}</sheetData>",
        }
    )


SHARED = '<c t="s"><v>0</v></c>'
GAP = "".join(
    f"{t}{',1' * 20}\n" for t in ("2000-01-01 00:00", "2000-01-01 00:01", "2015-01-01 00:00")
)
TABLES = {
    "a shared text in every row": (
        lambda: book(f"<row>{SHARED}</row>" * 10**4, "a" * 10**6),
        "256 MB",
    ),
    "a shared text in every column": (
        lambda: book(f"<row>{SHARED * 10**4}</row>", "a" * 10**6),
        "4 MB",
    ),
    "a long tag": (lambda: book(f'<row r="{"1" * 5 * 10**6}"/>'), "4 MB"),
    "many names": (lambda: book("".join(f"<a{i:01500}/>" for i in range(10**5))), "128 MB"),
    "many sheets": (lambda: book("", sheets=10001), "10000 sheets"),
    "many files": (lambda: archive(**{str(i): "" for i in range(10001)}), "10000 files"),
    "a long title": (lambda: archive(a="a b " * 2 * 10**6 + "\n1\n2\n"), "4 MB"),
    "empty texts": (lambda: archive(a="[" + '"",' * 10**7 + "0]"), "10000000 keys"),
    "bare numbers": (lambda: archive(a="[" + "0," * 16 * 10**6 + "0]"), "16000000 values"),
    "records with keys of their own": (
        lambda: json.dumps([{f"k{i}": 1} for i in range(15000)]),
        "100000000 cells",
    ),
    "a long gap in many columns": (lambda: GAP, "100000000 cells"),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_table(firmgrid, name):
    content, limit = TABLES[name]
    run = capped(firmgrid, "inspect", firmgrid.write("data", content()).name)
    assert run.returncode == 2 and f"the limit of {limit}" in run.stderr


def feeder(buses=1000):
    lines = "".join(f"[[line]]\nfrom = {i}\nto = {i + 1}\nr = 1\nx = 1\n" for i in range(buses))
    return 'network = { physics = "dc", base_kv = 1, slack = 0 }\n' + lines


def everywhere(tables, keys, buses='"all"'):
    return feeder() + "".join(GENERATOR.format(i, buses, keys) for i in range(tables))


def long_series(values, minutes, name="long"):
    return f"series.{name} = {{ values = {[1] * values}, step_minutes = {minutes} }}\n"


YEAR = 365 * 1440
MINUTES = "time.step_minutes = 1\n"
CURVE = f"cost_curve = {[[i, i * i] for i in range(20000)]}"
TARIFFS = "".join(f"series.t{i}.tariff = [{{ price = 1 }}]\n" for i in range(200))
CASES = {
    "candidates at all buses": (everywhere(1000, BUILD), "50000 candidates"),
    "candidates at listed buses": (everywhere(51, BUILD, list(range(1000))), "50000 candidates"),
    "candidates in tables": (
        "".join(GENERATOR.format(i, 1, BUILD) for i in range(50001)),
        "50000 candidates",
    ),
    "assets": (everywhere(1000, "capacity = 1"), "300000 assets"),
    "a long curve at all buses": (everywhere(1, CURVE), "10000000 in all"),
    "a long name at all buses": (
        feeder() + GENERATOR.format("x" * 10**4, '"all"', ""),
        "500 bytes",
    ),
    "assets times steps": (
        MINUTES + "time.period_hours = 8760\n" + everywhere(1, BUILD),
        "5000000 for one period",
    ),
    "assets times steps times days": (long_series(9, YEAR) + everywhere(20, BUILD), "1000000000;"),
    "coarse series in fine steps": (
        MINUTES + long_series(60, YEAR) + long_series(60, YEAR, "b"),
        "50000000 values",
    ),
    "tariffs": (MINUTES + "time.start = 2020-01-01\n" + TARIFFS, "50000000 values"),
    "days": (long_series(3000, YEAR), "1000000 days"),
    "a typical year": (
        long_series(30, YEAR)
        + "time.start = 2020-01-01\n"
        + long_series(1440, 1, "b").replace(" }", ", typical_year = true }"),
        "10000000 intervals",
    ),
    "days to generate": (
        MINUTES
        + "days.generated = 20000\n"
        + "".join(long_series(3, 1440, f"s{i}") for i in range(9)),
        "50000000 values",
    ),
    "series to learn from": (
        "days.generated = 5\n" + "".join(long_series(3, 1440, f"s{i}") for i in range(500)),
        "200 series",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_case(firmgrid, name):
    text, limit = CASES[name]
    run = capped(firmgrid, "plan", firmgrid.write("case.toml", 'power_unit = "kW"\n' + text).name)
    assert run.returncode == 2 and f"the limit of {limit}" in run.stderr
    assert run.stderr.startswith("error: case.toml")


@pytest.mark.parametrize(
    ("item", "times", "limit"),
    [
        (GENERATOR.format(1, 1, BUILD), 300_000, "2000000 keys"),
        ("0,", 8_000_001, "8000000 values"),
        ("\n", 10_000_001, "10000000 lines"),
    ],
    ids=["tables", "values", "lines"],
)
def test_a_case_is_measured_before_it_is_parsed(firmgrid, item, times, limit):
    run = capped(firmgrid, "check", firmgrid.write("case.toml", item * times).name)
    assert run.returncode == 2 and f"the limit of {limit}" in run.stderr
