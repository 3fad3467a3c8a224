"""Clock changes that a zone's file gives only as a rule, against Python's zoneinfo."""

import csv
import os
import shutil
import subprocess
from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from pytest import approx

ZONES = [
    "Europe/Berlin",
    "America/New_York",
    "Australia/Sydney",
    "Australia/Lord_Howe",  # By half an hour.
    "Antarctica/Troll",  # By two hours.
    "Pacific/Chatham",  # At 02:45.
    "Europe/Dublin",  # Its winter is the exception.
    "America/Nuuk",  # At -1:00.
    "America/Santiago",  # At 24:00.
    "Asia/Jerusalem",  # At 26:00.
    "Africa/Casablanca",  # Listed until 2087.
    "Asia/Kolkata",
]


@pytest.fixture(scope="module")
def slim_folder(tmp_path_factory):
    """Slim files list no change that their rule could give, so the rule starts decades earlier."""
    zic = shutil.which("zic", path=os.defpath + ":/usr/sbin")
    source = Path("/usr/share/zoneinfo/tzdata.zi")
    if zic is None or not source.exists():
        pytest.skip("zic or the zones' source is not installed")
    folder = tmp_path_factory.mktemp("slim")
    subprocess.run([zic, "-b", "slim", "-d", folder, source], check=True)
    return folder


def year_of(zone, year, minutes):
    start = datetime(year, 1, 1, tzinfo=ZoneInfo(zone)).astimezone(UTC)
    moments = (start + timedelta(minutes=minutes * i) for i in range(365 * 1440 // minutes))
    return [moment.astimezone(ZoneInfo(zone)) for moment in moments]


def assert_reads_local_stamps(firmgrid, zone, year):
    clocks = year_of(zone, year, 15)
    content = "time,load\n" + "".join(f"{t:%Y-%m-%d %H:%M},1\n" for t in clocks)
    found = firmgrid.inspect(content, "--zone", zone)
    assert (found["intervals"], found["missing"]) == (len(clocks), 0)
    assert datetime.fromisoformat(found["first_start"]) == clocks[0]


@pytest.mark.parametrize("zone", ZONES)
def test_local_stamps_after_the_listed_changes(firmgrid, zone):
    assert_reads_local_stamps(firmgrid, zone, 2041)


@pytest.mark.parametrize("zone", ["Europe/Berlin", "Australia/Sydney", "America/Nuuk"])
def test_local_stamps_with_slim_files(firmgrid, monkeypatch, slim_folder, zone):
    monkeypatch.setenv("TZDIR", str(slim_folder))
    assert_reads_local_stamps(firmgrid, zone, 2026)


@pytest.mark.parametrize(
    ("zone", "year"),
    [("Europe/Berlin", 2038), ("America/Santiago", 2100), ("America/Nuuk", 2555)],
)
def test_a_tariff_and_the_results_keep_the_clocks(firmgrid, zone, year):
    clocks = year_of(zone, year, 60)
    rules = [{"price": 1}, {"price": 2, "hours": "17-23"}, {"price": 3, "hours": "23-2"}]
    time = {"zone": zone, "start": f"{year}-01-01"}
    values, _ = firmgrid.series(None, time=time, tariff=rules)
    assert values == approx(
        [1 if 2 <= t.hour < 17 else 2 if 17 <= t.hour < 23 else 3 for t in clocks]
    )
    with open(firmgrid.folder / "out" / "dispatch.csv") as file:
        stamps = [datetime.fromisoformat(row["time"]) for row in csv.DictReader(file)]
    assert [t.timestamp() for t in stamps] == [t.timestamp() for t in clocks]


def test_a_summer_day_starts_at_its_own_midnight(firmgrid):
    time = {"zone": "Europe/Berlin", "start": "2040-07-01"}
    _, result = firmgrid.series(None, "days.train=1", time=time, values=[1] * 24)
    assert result["first_start"] == "2040-07-01T00:00+02:00"


@pytest.mark.parametrize(
    "name", ["localtime", "/usr/share/zoneinfo/CET", "Europe/../CET", "Europe"]
)
def test_a_zone_is_a_name_and_not_a_path(firmgrid, hand, name):
    assert "unknown time zone" in firmgrid.refusal(hand, f"time.zone='{name}'")
