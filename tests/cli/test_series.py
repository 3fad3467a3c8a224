"""Series files, time stamps and sets of days."""

import csv
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from pytest import approx

CASE = """power_unit = "kW"
series.load = { file = "load.csv", column = "load" }
load = [{ profile = "load" }]
grid = [{ buy_price = 1 }]
"""
START = datetime(2019, 3, 1)


def table(rows=48, minutes=60, start=START, stamp=datetime.isoformat):
    """The load of each row is its number, from 0."""
    lines = (f"{stamp(start + timedelta(minutes=minutes * i))},{i}\n" for i in range(rows))
    return "time,load\n" + "".join(lines)


def dispatch(firmgrid, content, *sets):
    firmgrid.write("load.csv", content)
    firmgrid.plan(CASE, *sets, flags=["--out", "out"])
    with open(firmgrid.folder / "out" / "dispatch.csv") as file:
        return list(csv.DictReader(file))


def demand(rows):
    return [float(row["demand [kW]"]) for row in rows]


@pytest.mark.parametrize(
    "content",
    [
        table(),
        table().replace("\n", "\r\n").encode("utf-8-sig"),
        table().replace("\n", "\r"),
        table().replace(",", "\t").encode("utf-16"),
        table().replace(",", ";"),
        table().replace("T", " ").replace(",", " , "),
        table().replace("time,load", '"Time","LOAD"'),
        table().replace("T", ",").replace("time", "date,time"),
        table().replace("\n", ",\n"),
        "\n" + table().replace(",7\n", ",7\n\n") + "\n,\n",
        "load\n" + "".join(f"{i}\n" for i in range(48)),
    ],
)
def test_plain_spellings_of_one_table(firmgrid, content):
    assert demand(dispatch(firmgrid, content)) == list(range(48))


def test_a_bare_column_keeps_its_first_number(firmgrid):
    rows = dispatch(
        firmgrid, "".join(f"{i}\n" for i in range(24)), "series.load={ file = 'load.csv' }"
    )
    assert demand(rows) == list(range(24))


def test_finer_data_is_averaged_and_coarser_data_is_held(firmgrid):
    assert demand(dispatch(firmgrid, table(96, 15))) == [4 * i + 1.5 for i in range(24)]
    assert demand(dispatch(firmgrid, table(24), "time.step_minutes=30")) == [
        i // 2 for i in range(48)
    ]


def test_normalize_then_scale(firmgrid):
    rows = dispatch(firmgrid, table(24), "series.load.normalize=peak", "series.load.scale=46")
    assert demand(rows) == approx([2 * i for i in range(24)])


def test_days_start_at_the_first_midnight_and_the_rest_is_reported(firmgrid):
    rows = dispatch(firmgrid, table(60, start=START - timedelta(hours=5)))
    assert (rows[0]["time"], demand(rows)) == ("2019-03-01T00:00", list(range(5, 53)))
    assert "5 hours before and 7 after" in firmgrid.json("check", CASE)["warnings"][0]


def test_series_are_aligned_by_time_in_the_zone_of_the_first(firmgrid):
    firmgrid.write("price.csv", table(72, stamp=lambda t: f"{t.isoformat()}Z"))
    price = ("series.a_price={ file = 'price.csv' }", "grid=[{ buy_price = 'a_price' }]")
    firmgrid.write("load.csv", table(48, stamp=lambda t: f"{t.isoformat()}+02:00"))
    # The first shared local midnight is 22:00 UTC: row 24 of the load, and row 22 of the price.
    expected = 365 * sum((24 + i) * (22 + i) for i in range(24))
    assert firmgrid.plan(CASE, *price)["objective"] == approx(expected)


def test_a_named_zone_reads_the_hour_that_its_clocks_repeat(firmgrid):
    def berlin(time):
        return f"{time.astimezone(ZoneInfo('Europe/Berlin')):%Y-%m-%d %H:%M}"

    content = table(48, start=datetime(2019, 10, 26, 22, tzinfo=UTC), stamp=berlin)
    rows = dispatch(firmgrid, content, "time.zone=Europe/Berlin")
    assert (rows[0]["time"], demand(rows)) == ("2019-10-27T00:00+02:00", list(range(48)))
    assert "load.csv:5: 2019-10-27T02:00 repeats" in firmgrid.refusal(CASE)


def test_one_day_of_values_is_repeated(firmgrid):
    firmgrid.write("load.csv", table())
    sets = (f"series.tariff.values={[1] + [0] * 23}", "grid=[{ buy_price = 'tariff' }]")
    assert firmgrid.plan(CASE, *sets)["objective"] == approx(365 * (0 + 24) / 2)


@pytest.mark.parametrize(
    ("days", "expected"),
    [
        ("7", [7]),
        ("2..4, 9", [2, 3, 4, 9]),
        ("1..10/4", [1, 5, 9]),
        ("2019-03-02", [2]),
        ("2019-03-03..2019-03-08/5", [3, 8]),
        ("[3, '1..3']", [1, 2, 3]),
    ],
)
def test_sets_of_days(firmgrid, days, expected):
    rows = dispatch(firmgrid, table(240), f"days.train={days}")
    assert [int(row["day"]) for row in rows[::24]] == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (table().replace("2019-03-01T05:00:00,5\n", ""), "load.csv:7: a gap in series"),
        (table().replace(",5\n", ",\n"), 'load.csv:7: a gap in series "load"'),
        (table().replace(",5\n", ",NaN\n"), 'load.csv:7: a gap in series "load"'),
        (table().replace(",5\n", ",-9\n"), 'load.csv:7: series "load" is negative'),
        (table().replace(",5\n", ",5,5\n"), "load.csv:7: this row has 3 cells"),
        (
            table().replace(",5\n", ",5.5.5\n"),
            'load.csv:7: "5.5.5" in column "load" is not a plain',
        ),
        (table().replace(",5\n", ',"5\n'), "load.csv:7: a quote opens here"),
        (table().replace("01T05", "01T03"), "load.csv:7: 2019-03-01T03:00 is earlier"),
        (table().replace("01T05:00:00", "01T05:00Z"), "load.csv:7: "),
        (table().replace("03-01T05", "02-30T05"), "load.csv:7: cannot read the time stamp"),
        (table(stamp=lambda t: f"{t:%j/%Y %H:%M}"), "load.csv:2: cannot read the time stamp"),
        (table().replace("load", "load_kw"), 'case.toml:2: unknown column "load" in load.csv; the'),
        (table(23), "does not cover one whole period"),
        ("load\n1\n\n" + "2\n" * 22, "load.csv:3: a gap in series"),
        ("load,load\n1,2\n", 'load.csv:1: 2 columns are named "load"'),
        ("", "load.csv:1: the file is empty"),
    ],
)
def test_a_fault_in_a_series(firmgrid, content, cause):
    firmgrid.write("load.csv", content)
    assert cause in firmgrid.refusal(CASE)
