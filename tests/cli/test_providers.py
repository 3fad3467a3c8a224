"""Providers' layouts, with made-up values; weather into power; and a first case."""

import json
import tomllib

import numpy as np
import pandas as pd
import pvlib
import pytest
from pytest import approx

NSRDB = "Source,Location ID,Latitude,Longitude,Time Zone,Elevation,Local Time Zone\nNSRDB,1,40.5,-108.5,0,9,-7\n"
NASA = (
    "-BEGIN HEADER-\nNASA/POWER Hourly Data\nDates (month/day/year): 01/01/2020 through 01/02/2020 in LST\n"
    "Location: Latitude  -5.1   Longitude -36.4\n-END HEADER-\nYEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN\n"
)
METEO = {"latitude": 1, "longitude": 2, "utc_offset_seconds": 7200}
HOURS = ["2020-01-01T00:00", "2020-01-01T01:00"]
EPW = "LOCATION,Town,-,-,TMYx,1,48.1,11.5,1.0,500\nDATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31\n"

# Each holds the values 1500 and 2500.
EXPORTS = [
    ("NSRDB", NSRDB + "Year,Month,Day,Hour,Minute,GHI\n2020,1,1,0,30,1500\n2020,1,1,1,30,2500\n", "ghi", "2020-01-01T00:00Z"),
    ("NASA POWER", NASA + "2020,1,1,0,1500\n2020,1,1,1,2500\n", "ghi", "2020-01-01T00:00-02:00"),
    ("Open-Meteo", json.dumps(METEO | {"hourly": {"time": HOURS, "shortwave_radiation": [1500, 2500]}}), "ghi", "2019-12-31T23:00+02:00"),
    ("Open-Meteo", "latitude,longitude,utc_offset_seconds\n1,2,7200\n\ntime,wind_speed_10m (km/h)\n" + f"{HOURS[0]},1500\n{HOURS[1]},2500\n", "wind_speed", "2020-01-01T00:00+02:00"),
    ("PVGIS", json.dumps({"outputs": {"hourly": [{"time": f"20200101:0{h}10", "P": 1500 + 1000 * h, "H_sun": 0, "T2m": 1, "WS10m": 1} for h in (0, 1)]}}), "P", "2020-01-01T00:00Z"),
    ("Renewables.ninja", "time,local_time,electricity\n2020-01-01 00:00,2020-01-01 09:00,1500\n2020-01-01 01:00,2020-01-01 10:00,2500\n", "electricity", "2020-01-01T00:00Z"),
    ("EPW", EPW + "".join(f"1999,1,1,{h},60,?,5,1,80,9,0,0,0,{h}500,0,0,0,0,0,0,90,3\n" for h in range(1, 3)), "ghi", "1999-01-01T00:00+01:00"),
    ("TMY3", '1,"A",AK,-9.0,55.3,-160.5,7\nDate (MM/DD/YYYY),Time (HH:MM),ETR (W/m^2),GHI (W/m^2)\n01/02/1997,01:00,0,1500\n01/02/1997,02:00,0,2500\n', "GHI", "1997-01-02T00:00-09:00"),
    ("SMARD", "Datum;Anfang;Ende;Gesamt [MWh]\n01.07.2020;00:00;00:15;1.500\n01.07.2020;00:15;00:30;2.500\n", "gesamt", "2020-07-01T00:00+02:00"),
    ("SMARD", "Start date;End date;grid load [MWh] Original resolutions\nJul 1, 2020 12:00 AM;Jul 1, 2020 12:15 AM;1,500\nJul 1, 2020 12:15 AM;Jul 1, 2020 12:30 AM;2,500\n", "grid load", "2020-07-01T00:00+02:00"),
    ("ENTSO-E", '"MTU (CET/CEST)","Area","Actual Total Load (MW)"\n"25/10/2020 02:00 (CEST) - 25/10/2020 02:00 (CET)","BZN|FR","1500"\n"25/10/2020 02:00 (CET) - 25/10/2020 03:00","BZN|FR","2500"\n', "Actual Total Load", "2020-10-25T02:00+02:00"),
    ("ENTSO-E", 'Area,MTU,Solar [MW]\nBZN|FI,01.07.2020 00:00 - 01.07.2020 01:00 (EET/EEST),1500\nBZN|FI,01.07.2020 01:00 - 01.07.2020 02:00 (EET/EEST),2500\n', "Solar", "2020-07-01T00:00+03:00"),
    ("ERCOT", "OperDay,HourEnding,COAST,TOTAL,DSTFlag\n07/01/2020,01:00,1,1500,N\n07/01/2020,02:00,1,2500,N\n", "total", "2020-07-01T00:00-05:00"),
    (None, "Name,A B\nAccount,17\n\nTYPE,DATE,START TIME,END TIME,USAGE,UNITS,COST,NOTES\nElectric usage,2020-01-01,00:00,00:14,1500,kWh,$0.10,\nElectric usage,2020-01-01,00:15,00:29,2500,kWh,$0.20,\n", "usage", "2020-01-01T00:00"),
    (None, "Consumption (kWh), Start, End\n1500, 2020-07-01T00:00:00+01:00, 2020-07-01T00:30:00+01:00\n2500, 2020-07-01T00:30:00+01:00, 2020-07-01T01:00:00+01:00\n", "consumption", "2020-07-01T00:00+01:00"),
    (None, "region,DE,DE\nvariable,load,solar\nutc_timestamp,,\n2020-01-01T00:00:00Z,1500,0\n2020-01-01T01:00:00Z,2500,0\n", "load", "2020-01-01T00:00Z"),
]  # fmt: skip


@pytest.mark.parametrize(
    ("provider", "content", "column", "start"), EXPORTS, ids=lambda v: str(v)[:12]
)
def test_an_export_is_known_by_its_content(firmgrid, provider, content, column, start):
    found = firmgrid.inspect(content, "--column", column)
    assert (found["mean"], found["intervals"], found["first_start"]) == (2000, 2, start)
    assert provider is None or found["provider"].startswith(provider)


def test_a_leap_day_that_is_left_out_is_no_gap(firmgrid):
    days = ((2, 28), (3, 1))
    rows = "".join(f"2020,{m},{d},{h},30,{d}\n" for m, d in days for h in range(24))
    values, result = firmgrid.series(NSRDB + "Year,Month,Day,Hour,Minute,GHI\n" + rows)
    assert values[::24] == [28, 28, 1]
    assert "leaves out 29 February" in result["warnings"][0]


def pvlib_output(weather, moments, latitude, longitude, tilt, azimuth):
    weather = weather.set_axis(moments)
    sun = pvlib.solarposition.get_solarposition(moments, latitude, longitude)
    if "dni" not in weather:
        weather = weather.join(pvlib.irradiance.erbs(weather.ghi, sun.zenith, moments))
    angles = (tilt, azimuth, sun.zenith, sun.azimuth)
    light = pvlib.irradiance.get_total_irradiance(
        *angles,
        *(weather[name] for name in ("dni", "ghi", "dhi")),
        dni_extra=pvlib.irradiance.get_extra_radiation(moments),
        albedo=0.2,
        model="haydavies",
    )
    effective = (
        light.poa_direct * pvlib.iam.ashrae(pvlib.irradiance.aoi(*angles)) + light.poa_diffuse
    )
    cell = pvlib.temperature.faiman(light.poa_global, weather.temp_air, weather.wind_speed)
    return 0.86 * pvlib.pvsystem.pvwatts_dc(effective, cell, 1, -0.0037).clip(lower=0).to_numpy()


@pytest.mark.parametrize(
    ("latitude", "longitude", "tilt", "azimuth", "fields"),
    [
        (52, 13, 35, 180, ["ghi", "dni", "dhi"]),
        (-33, -66, 20, 60, ["ghi"]),
        (5, 100, 90, 270, ["ghi"]),
    ],
)
def test_solar_output_agrees_with_pvlib(firmgrid, latitude, longitude, tilt, azimuth, fields):
    starts = pd.date_range("2019-01-01", periods=8760, freq="h", tz="UTC")
    middles = starts + pd.Timedelta("30min")
    rng = np.random.default_rng(1)
    clear = pvlib.location.Location(latitude, longitude, altitude=0).get_clearsky(middles)
    weather = clear[fields].mul(rng.uniform(0.2, 1, 8760), axis=0).set_axis(starts)
    weather = weather.assign(temp_air=rng.uniform(-5, 35, 8760), wind_speed=rng.uniform(0, 8, 8760))
    array = {"latitude": latitude, "longitude": longitude, "tilt": tilt, "azimuth": azimuth}
    ours, _ = firmgrid.series(weather.to_csv(index_label="time"), solar=array)
    theirs = pvlib_output(weather, middles, **array)
    assert sum(ours) == approx(theirs.sum(), rel=2e-3)
    assert np.quantile(np.abs(ours - theirs), 0.99) < 3e-3


def yearly_yield(firmgrid, path):
    case = {"power_unit": "kW", "series": {"x": {"file": str(path), "solar": {"tilt": 35}}}}
    return firmgrid.json("check", case)["series"]["x"]["yearly_energy"]


def test_yearly_yields_of_real_files_agree_with_pvlib(firmgrid, shared):
    exports = shared / "data" / "exports"
    weather, site = pvlib.iotools.read_tmy3(exports / "tmy3_703165TY.csv")
    moments = weather.index - pd.Timedelta("30min")
    expected = pvlib_output(weather, moments, site["latitude"], site["longitude"], 35, 180).sum()
    assert yearly_yield(firmgrid, exports / "tmy3_703165TY.csv") == approx(expected, rel=3e-3)
    weather, _ = pvlib.iotools.read_pvgis_tmy(exports / "pvgis_tmy_45.000_8.000_2005_2023.csv")
    expected = pvlib_output(
        weather, weather.index + pd.Timedelta(hours=0.1761), 45, 8, 35, 180
    ).sum()
    for path in exports.glob("pvgis_tmy*"):
        assert yearly_yield(firmgrid, path) == approx(expected, rel=3e-3)


def test_wind_output_by_hand(firmgrid):
    content = "wind_speed_10m (km/h)\n" + "3.6\n14.4\n36\n54\n" * 6
    cubic = {"hub_height": 40, "shear": 0.5, "cut_in": 4, "rated_speed": 12, "cut_out": 25}
    assert firmgrid.series(content, wind=cubic)[0][:4] == approx(
        [0, (512 - 64) / (1728 - 64), 1, 0]
    )
    curve = {"hub_height": 100, "roughness": 1, "power_curve": [[4, 0], [12, 800], [25, 800]]}
    assert firmgrid.series(content, wind=curve | {"losses": 0.1})[0][:4] == approx(
        [0, 0.45, 0.9, 0]
    )


def warnings_of(firmgrid, content, **tables):
    firmgrid.write("data.csv", content)
    case = {"power_unit": "kW", "series": {"x": {"file": "data.csv"}}, "load": [{}]} | tables
    return " ".join(firmgrid.json("check", case)["warnings"])


def test_likely_slips_are_warned_of(firmgrid):
    solar = [{"name": "pv", "profile": "x", "capacity": 1}]
    day, night = "0\n" * 6, "1\n" * 6
    assert "at night" in warnings_of(firmgrid, night + day * 2 + night, renewable=solar)
    assert warnings_of(firmgrid, day + night * 2 + day, renewable=solar) == ""
    load = [{"profile": "x"}]
    assert 'may need unit = "MW"' in warnings_of(firmgrid, "load [MW]\n" + "5\n" * 24, load=load)
    assert "may need scale = 0.001" in warnings_of(firmgrid, "Price (EUR/MWh)\n" + "5\n" * 24)
    assert "mixed up" in warnings_of(firmgrid, "900\n" * 24, load=load, generator=[{"capacity": 1}])


@pytest.mark.parametrize(
    "example",
    ["village", "feeder", "hydrogen", "campus", "siting", "island", "windfarm", "minimum-load"],
)
def test_init_writes_an_example_that_stands_alone(firmgrid, root, example):
    assert firmgrid.command_line("init", "new/a.toml", "--example", example).returncode == 0
    written = (firmgrid.folder / "new" / "a.toml").read_text()
    assert written == (root / "examples" / f"{example}.toml").read_text()
    assert "exists already" in firmgrid.command_line("init", "new/a.toml").stderr


def test_init_makes_a_case_that_runs_from_a_meter_and_weather(firmgrid):
    stamps = pd.date_range("2023-06-01", periods=20 * 48, freq="30min")
    rows = "".join(f"{t:%d/%m/%Y %H:%M};{'' if i == 99 else '2,5'}\n" for i, t in enumerate(stamps))
    firmgrid.write('my "meter".csv', "Start;Usage (kWh)\n" + rows)
    hours = pd.date_range("2020-01-01", "2020-12-31 23:00", freq="h")
    rows = "".join(f"{t:%Y,%m,%d,%H},{600 * (9 <= t.hour < 15)}\n" for t in hours)
    firmgrid.write("sun.csv", NASA + rows)
    run = firmgrid.command_line(
        "init", "study/a.toml", "--load", 'my "meter".csv', "--solar", "sun.csv"
    )
    assert run.returncode == 0, run.stderr
    path = firmgrid.folder / "study" / "a.toml"
    assert tomllib.loads(path.read_text())["series"]["solar"]["solar"]["azimuth"] == 0
    result = firmgrid.plan(path)
    assert (result["test"]["demand"], result["filled"]) == (approx(5 * 8760), {"load": 1})
    assert result["plan"]["solar"]["power"] > 0
