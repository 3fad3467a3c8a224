"""Time stamps, zones, gaps, typical years and tariffs."""

import random
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from pytest import approx

HOUR = timedelta(hours=1)
START = datetime(2019, 3, 1)
PLAIN = {"power_unit": "kW", "load": [{"profile": "x"}], "grid": [{"buy_price": 1}]}


def table(stamp, header="time", start=START, rows=48, step=HOUR):
    """The value of each row is its number, from 0."""
    spell = stamp if callable(stamp) else lambda t: t.strftime(stamp)
    return f"{header};load\n" + "".join(f"{spell(start + i * step)};{i}\n" for i in range(rows))


def refusal(firmgrid, content, *sets):
    firmgrid.write("data.csv", content)
    return firmgrid.refusal(PLAIN | {"series": {"x": {"file": "data.csv"}}}, *sets)


SPELLINGS = [
    *(
        (stamp, "time")
        for stamp in [
            "%d/%m/%Y %H:%M",
            "%m/%d/%Y %H:%M",
            "%-m/%-d/%y %-I:%M %p",
            "%d.%m.%Y %H:%M Uhr",
            "%d.%m.%y %H.%M",
            "%Y/%m/%d %H:%M:%S.000",
            "%y-%m-%d %H:%M",
            "%d-%b-%Y %H:%M",
            "%d%b%Y:%H:%M:%S",
            "%b %-d, %Y %-I:%M %p",
            "%a, %d %B %Y %H:%M",
            "%-d. März %Y %H:%M",
            "%Y%m%d:%H%M",
            "%Y%m%d%H",
            "%Y%m%dT%H%M%S",
            "%Y年%m月%d日 %H:%M",
            "%d/%m/%Y %Hh%M",
            "%Y-%m-%d %-I%p",
            "%Y. %m. %d. %H:%M",
        ]
    ),
    (lambda t: f"{t:%d.%m.%Y %H:%M} - {t + HOUR:%d.%m.%Y %H:%M}", "time"),
    (lambda t: f"{t:%d/%m/%Y;%H:%M}-{t + HOUR:%H:%M}", "date;interval"),
    (lambda t: f"{t + HOUR};{t}", "End;Start"),
    (lambda t: t + HOUR, "Interval End"),
    (lambda t: f"{t:%m/%d/%Y} {t.hour + 1:02}:00", "time"),
    (lambda t: f"{t:%Y-%m-%d};{t.hour + 1}", "date;hour"),
    (lambda t: f"{t:%Y%m%d};{t.hour + 1}00", "date;hour"),
    (lambda t: (t - datetime(1899, 12, 30)) / timedelta(days=1), "date"),
    (lambda t: int(t.replace(tzinfo=UTC).timestamp()), "timestamp"),
    (lambda t: int(t.replace(tzinfo=UTC).timestamp() * 1000), "time_ms"),
    ("%Y;%m;%d;%H", "Year;Month;Day;Hour"),
    ("%Y;%j;%H;%M", "YEAR;DOY;HR;minute"),
]


@pytest.mark.parametrize(("stamp", "header"), SPELLINGS)
def test_spellings_of_one_clock(firmgrid, stamp, header):
    values, result = firmgrid.series(table(stamp, header))
    assert (result["first_start"][:16], values) == ("2019-03-01T00:00", list(range(48)))


def test_the_order_of_day_and_month_is_refused_where_nothing_settles_it(firmgrid):
    content = table("%d/%m/%Y %H:%M", rows=24)
    assert 'data.csv:2: "01/03/2019 00:00" may have its day or' in refusal(firmgrid, content)
    assert (
        firmgrid.series(content, date_order="month-first")[1]["first_start"] == "2019-01-03T00:00"
    )
    assert "may have its day" in refusal(firmgrid, table("%d/%m/%Y", rows=12, step=24 * HOUR))


def test_a_column_may_not_mix_the_orders(firmgrid):
    content = table("%d/%m/%Y %H:%M", start=datetime(2019, 3, 13), rows=72)
    content = content.replace("15/03/2019 05", "03/15/2019 05")
    assert "data.csv:55: cannot read the time stamp" in refusal(firmgrid, content)


@pytest.mark.parametrize(
    "titles",
    [
        [f"{h}:00" for h in range(24)],
        [f"{h + 1}:00" for h in range(24)],
        [f"{(h + 1) % 24:02}:00" for h in range(24)],
        [f"{h:02}:00-{h + 1:02}:00" for h in range(24)],
        [f"HE{h + 1}" for h in range(24)],
        [str(h + 1) for h in range(24)],
    ],
)
def test_one_row_a_day(firmgrid, titles):
    rows = [",".join(["site", "date", *titles])]
    rows += [f"A,2019-03-0{d + 1}," + ",".join(str(24 * d + h) for h in range(24)) for d in (1, 0)]
    values, result = firmgrid.series("\n".join(rows))
    assert (result["first_start"], values) == ("2019-03-01T00:00", list(range(48)))


def labellings(zone, step):
    def local(t):
        return t.astimezone(zone).replace(tzinfo=None)

    def count(t):
        return (t - local(t).replace(hour=0, minute=0, tzinfo=zone).astimezone(UTC)) // step + 1

    return {
        "start": (local, "start"),
        "the start's clock, a step on": (lambda t: local(t) + step, "hour ending"),
        "the end's clock": (lambda t: local(t + step), "end"),
        "counted": (lambda t: f"{local(t):%Y-%m-%d};{count(t)}", "date;period"),
        "offsets": (lambda t: t.astimezone(zone).isoformat(), "time"),
    }


@pytest.mark.parametrize("seed", range(30))
def test_days_of_23_and_25_hours_keep_every_interval(firmgrid, seed):
    rng = random.Random(seed)
    name, *changes = rng.choice(
        [
            ("Europe/Berlin", (3, 31), (10, 27)),
            ("America/Chicago", (3, 10), (11, 3)),
            ("Australia/Sydney", (10, 6), (4, 7)),
        ]
    )
    zone, per_hour = ZoneInfo(name), rng.choice([1, 2, 4])
    start = (datetime(2019, *rng.choice(changes), tzinfo=zone) - 24 * HOUR).astimezone(UTC)
    stamp, header = list(labellings(zone, HOUR / per_hour).values())[seed % 5]
    top, *rows = table(stamp, header, start, 72 * per_hour, HOUR / per_hour).splitlines()
    content = "\n".join([top, *rows[:: rng.choice([1, -1])]])
    values, result = firmgrid.series(content, time={"zone": name, "step_minutes": 60 // per_hour})
    assert datetime.fromisoformat(result["first_start"]) == start
    assert values == list(range(72 * per_hour))


def test_a_series_keeps_its_own_zone(firmgrid):
    values, result = firmgrid.series(table("%F %R"), zone="UTC", time={"zone": "-03:00"})
    assert (result["first_start"], values[0]) == ("2019-03-01T00:00-03:00", 3)
    assert firmgrid.series(table("%F %R", "time (UTC)"), time={"zone": "-03:00"})[0] == values


def test_rows_that_say_their_length_may_change_it(firmgrid):
    spans = [(i * HOUR, HOUR) for i in range(12)] + [
        (i * HOUR / 4, HOUR / 4) for i in range(48, 96)
    ]
    rows = "".join(f"{START + at} - {START + at + span},{span / HOUR * 8}\n" for at, span in spans)
    assert firmgrid.series("time,kWh\n" + rows)[0] == [8] * 24


GAPPY = (
    table("%F %R")
    .replace(";30\n", ";n/a\n")
    .replace("2019-03-02 07:00;31\n", "")
    .replace(";40\n", ";-999\n")
)


def test_missing_values_are_refused_by_row(firmgrid):
    assert (
        'data.csv:32: a gap in series "x": 3 missing values, at lines 32 to 33 (2 from '
        "2019-03-02T06:00), line 41 (2019-03-02T16:00)"
    ) in refusal(firmgrid, GAPPY)
    assert firmgrid.inspect(GAPPY)["missing"] == 3


@pytest.mark.parametrize(
    ("fill", "expected"),
    [("interpolate", [30, 31, 40]), ("previous-day", [6, 7, 16]), (2, [2] * 3)],
)
def test_missing_values_are_filled_and_counted(firmgrid, fill, expected):
    values, result = firmgrid.series(GAPPY, fill=fill)
    assert [values[i] for i in (30, 31, 40)] == approx(expected)
    assert result["filled"] == {"x": 3}


def test_markers_of_ones_own_and_gaps_at_the_ends(firmgrid):
    values, result = firmgrid.series(table("%F %R", rows=49), missing=[0, 48], trim=True)
    assert (values, "filled" in result) == (list(range(24, 48)), False)


def test_a_gap_outside_the_shared_days_does_not_matter(firmgrid):
    firmgrid.write("short.csv", table("%F %R", rows=24))
    assert firmgrid.series(GAPPY, "series.y.file=short.csv")[0] == list(range(24))


def test_energy_an_interval_becomes_power(firmgrid):
    content = table("%F %R", step=HOUR / 2).replace("load", "Usage (kWh)")
    power = [4 * i + 1 for i in range(24)]
    assert firmgrid.series(content)[0] == power
    assert firmgrid.series(content, scale=2)[0] == power
    assert firmgrid.series(content, unit="MWh")[0] == [1000 * p for p in power]
    assert firmgrid.series(content, unit="kW")[0] == [p / 2 for p in power]
    assert firmgrid.series(table("%F %R", rows=25), cumulative=True)[0] == [1] * 24


def test_a_typical_year_is_laid_on_the_dates_of_a_real_one(firmgrid):
    def mixed_years(t):
        return f"{t:%m/%d}/{1996 + 4 * (t.month % 3)} {t.hour + 1}:00"

    firmgrid.write("real.csv", table("%F %R", start=datetime(2020, 2, 28), rows=72))
    typical = table(mixed_years, start=datetime(2001, 1, 1), rows=8760)
    values, result = firmgrid.series(typical, "series.y.file=real.csv")
    assert values[::24] == [58 * 24, 58 * 24, 59 * 24]
    assert "is a typical year" in result["warnings"][0]


def test_series_of_different_years_need_one_to_be_typical(firmgrid):
    firmgrid.write("real.csv", table("%F %R"))
    year = table("%F %R", start=datetime(2014, 1, 1), rows=8760)
    assert "give it typical_year = true" in refusal(firmgrid, year, "series.y.file=real.csv")
    assert firmgrid.series(year, "series.y.file=real.csv", typical_year=True)[0][0] == 59 * 24


def test_columns_of_years_and_days_go_by_position_if_no_date_matches(firmgrid):
    firmgrid.write("real.csv", table("%F %R"))
    parts = table("%Y;%m;%d;%H", "year;month;day;hour", datetime(2014, 1, 1))
    assert firmgrid.series(parts, "series.y.file=real.csv")[0] == list(range(48))


def test_columns_of_years_and_days_go_by_position_if_the_zone_lacks_their_hours(firmgrid):
    parts = table("%Y;%m;%d;%H", "year;month;day;hour", datetime(2019, 3, 30), rows=72)
    values, result = firmgrid.series(parts, time={"zone": "Europe/Paris"})
    assert values == list(range(72))
    assert "the columns of dates are ignored" in result["warnings"][0]


def test_a_price_for_each_kwh_is_no_energy(firmgrid):
    firmgrid.write("spot.csv", table("%F %R", step=HOUR / 2).replace("load", "spot_kwh"))
    sets = ("series.spot.file=spot.csv", "grid=[{ buy_price = 'spot' }]")
    assert firmgrid.series("1\n" * 24, *sets)[1]["objective"] == approx(8760 * 23.5)


TARIFF = [
    {"price": 1},
    {"price": 3, "hours": "17:30-21:00", "weekdays": "mon-fri"},
    {"price": 2, "hours": "22-6", "months": "oct-mar"},
]


def test_a_tariff_follows_the_local_clock_and_calendar(firmgrid):
    def price(t):
        if (t.hour >= 22 or t.hour < 6) and not 4 <= t.month <= 9:
            return 2
        return 3 if t.weekday() < 5 and 17.5 <= t.hour + t.minute / 60 < 21 else 1

    zone = ZoneInfo("Europe/Paris")
    start = datetime(2019, 1, 1, tzinfo=zone).astimezone(UTC)
    halves = [price((start + i * HOUR / 2).astimezone(zone)) for i in range(2 * 8760)]
    values, _ = firmgrid.series(None, tariff=TARIFF, time={"zone": zone.key, "start": "2019-01-01"})
    assert values == approx([(a + b) / 2 for a, b in zip(halves[::2], halves[1::2], strict=True)])


@pytest.mark.parametrize(
    ("tariff", "cause"),
    [
        (TARIFF, "weekdays and months need dates"),
        ([{"price": 1, "hours": "0-17"}], "has no price for 17:00"),
        ([{"price": 1, "hours": "17"}], "must be times from and until"),
    ],
)
def test_a_faulty_tariff(firmgrid, tariff, cause):
    assert cause in firmgrid.refusal(PLAIN | {"series": {"x": {"tariff": tariff}}})
