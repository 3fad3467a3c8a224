"""One weather, in each provider's forms, units and heights, against pvlib."""

import json

import numpy as np
import pandas as pd
import pvlib
import pytest
from pytest import approx
from test_providers import pvlib_output

LATITUDE, LONGITUDE = 35.0, -97.0
STARTS = pd.date_range("2021-06-01", periods=72, freq="h", tz="UTC")
MIDDLES = STARTS + pd.Timedelta("30min")
GHI = (
    0.9
    * pvlib.location.Location(LATITUDE, LONGITUDE, altitude=0).get_clearsky(MIDDLES).ghi.to_numpy()
)
AIR = np.linspace(10, 35, 72)
WIND = np.linspace(6, 1, 72)  # At 10 m.
ARRAY = {"tilt": 30}


def expected(moments=MIDDLES):
    weather = pd.DataFrame({"ghi": GHI, "temp_air": AIR, "wind_speed": WIND})
    return pvlib_output(weather, moments, LATITUDE, LONGITUDE, 30, 180)


def output(firmgrid, content, **keys):
    values, result = firmgrid.series(content, time={"zone": "UTC"}, **keys)
    assert [w for w in result["warnings"] if "unit" in w] == []
    return values


def rows_of(stamps, columns):
    values = zip(stamps, *(values for values, _ in columns.values()), strict=True)
    return "".join(",".join(map(str, row)) + "\n" for row in values)


def records_of(columns):
    return [{name: values[i] for name, (values, _) in columns.items()} for i in range(72)]


def nasa(form, columns, standard="UTC"):
    times = STARTS - pd.Timedelta(hours=0 if standard == "UTC" else 6)
    if form == "csv":
        legend = "".join(
            f"{name}     MERRA-2 Field (Of It) ({u}) \n" for name, (_, u) in columns.items()
        )
        return (
            "-BEGIN HEADER-\nNASA/POWER Source Native Resolution Hourly Data\n"
            f"Dates (month/day/year): 06/01/2021 through 06/03/2021 in {standard}\n"
            f"Location: Latitude  {LATITUDE}   Longitude {LONGITUDE}\nParameter(s):\n{legend}"
            f"-END HEADER-\nYEAR,MO,DY,HR,{','.join(columns)}\n"
        ) + rows_of(times.strftime("%Y,%m,%d,%H"), columns)
    stamps = times.strftime("%Y%m%d%H")
    data = {name: dict(zip(stamps, values, strict=True)) for name, (values, _) in columns.items()}
    return json.dumps(
        {
            "geometry": {"type": "Point", "coordinates": [LONGITUDE, LATITUDE, 300.0]},
            "properties": {"parameter": data},
            "header": {"title": "NASA/POWER Hourly Data", "time_standard": standard},
            "parameters": {name: {"units": unit} for name, (_, unit) in columns.items()},
        }
    )


def open_meteo(form, columns, longitude=LONGITUDE):
    stamps = (STARTS + pd.Timedelta("1h")).strftime("%Y-%m-%dT%H:%M")
    if form == "csv":
        titles = ",".join(f"{name} ({unit})" for name, (_, unit) in columns.items())
        head = f"latitude,longitude,utc_offset_seconds\n{LATITUDE},{longitude},0\n\ntime,{titles}\n"
        return head + rows_of(stamps, columns)
    return json.dumps(
        {
            "latitude": LATITUDE,
            "longitude": longitude,
            "utc_offset_seconds": 0,
            "hourly_units": {name: unit for name, (_, unit) in columns.items()},
            "hourly": {"time": list(stamps)} | {name: list(v) for name, (v, _) in columns.items()},
        }
    )


def pvgis(form, columns):
    stamps = STARTS.strftime("%Y%m%d:%H30")
    if form == "csv":
        head = (
            f"Latitude (decimal degrees):\t{LATITUDE}\nLongitude (decimal degrees):\t{LONGITUDE}\n"
        )
        legend = "".join(f"{name}: Field ({unit})\n" for name, (_, unit) in columns.items())
        return f"{head}time,{','.join(columns)}\n{rows_of(stamps, columns)}\n{legend}\nPVGIS (c)"
    hourly = [{"time": t} | record for t, record in zip(stamps, records_of(columns), strict=True)]
    return json.dumps(
        {
            "inputs": {"location": {"latitude": LATITUDE, "longitude": LONGITUDE}},
            "outputs": {"hourly": hourly},
            "meta": {"variables": {name: {"units": unit} for name, (_, unit) in columns.items()}},
        }
    )


def ninja(form, columns):
    units = {"time": "UTC"} | {name: unit for name, (_, unit) in columns.items()}
    params = {"lat": str(LATITUDE), "lon": str(LONGITUDE), "dataset": "merra2", "height": "80"}
    metadata = {"units": units, "params": params}
    local = STARTS.tz_convert("America/Chicago").strftime("%Y-%m-%d %H:%M")
    columns = {"local_time": (local, "")} | columns
    if form == "csv":
        legend = ", ".join(f"{name} in {unit}" for name, unit in units.items())
        head = f"# Renewables.ninja Weather\n# Units: {legend}\n# {json.dumps(metadata)}\n"
        return f"{head}time,{','.join(columns)}\n" + rows_of(
            STARTS.strftime("%Y-%m-%d %H:%M"), columns
        )
    stamps = (str(int(t.timestamp()) * 1000) for t in STARTS)
    return json.dumps(
        {"data": dict(zip(stamps, records_of(columns), strict=True)), "metadata": metadata}
    )


def wind_at(height):
    return WIND * (height / 10) ** (1 / 7)


FAHRENHEIT = AIR * 1.8 + 32
MILD = {"T2M": (AIR, "C"), "WS10M": (WIND, "m/s")}
FILES = {
    "NASA, renewable energy": (nasa, MILD | {"ALLSKY_SFC_SW_DWN": (GHI, "Wh/m^2")}),
    "NASA, agriculture": (nasa, MILD | {"ALLSKY_SFC_SW_DWN": (GHI * 0.0036, "MJ/hr")}),
    "NASA, agriculture in full": (nasa, MILD | {"ALLSKY_SFC_SW_DWN": (GHI * 0.0036, "MJ/m^2/hr")}),
    "NASA, buildings": (nasa, MILD | {"ALLSKY_SFC_SW_DWN": (GHI, "W m-2")}),
    "NASA, kilowatt-hours": (nasa, MILD | {"ALLSKY_SFC_SW_DWN": (GHI / 1000, "kW-hr/m^2")}),
    "NASA, imperial": (
        nasa,
        {
            "ALLSKY_SFC_SW_DWN": (GHI * 0.316998, "Btu/hr/ft^2"),
            "T2M": (FAHRENHEIT, "F"),
            "WS10M": (WIND * 2.236936, "mph"),
        },
    ),
    "NASA, three winds": (
        nasa,
        MILD
        | {
            "ALLSKY_SFC_SW_DWN": (GHI, "W/m^2"),
            "WS50M": (WIND + 9, "m/s"),
            "WS2M": (WIND / 3, "m/s"),
        },
    ),
    "NASA, only a high wind": (
        nasa,
        {
            "ALLSKY_SFC_SW_DWN": (GHI, "W/m^2"),
            "T2M": (AIR + 273.15, "K"),
            "WS50M": (wind_at(50), "m/s"),
        },
    ),
    "PVGIS": (
        pvgis,
        {"G(h)": (GHI, "W/m2"), "T2m": (AIR, "degree Celsius"), "WS10m": (WIND, "m/s")},
    ),
    "Renewables.ninja": (
        ninja,
        {
            "irradiance_surface": (GHI / 1000, "kW/m²"),
            "t2m": (AIR, "°C"),
            "wind_speed": (wind_at(80), "m/s"),
        },
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_both_forms_give_the_output_of_pvlib(firmgrid, name):
    provider, columns = FILES[name]
    ours = output(firmgrid, provider("csv", columns), solar=ARRAY)
    assert ours == approx(expected(), abs=1.5e-3)
    assert output(firmgrid, provider("json", columns), solar=ARRAY) == approx(ours)


@pytest.mark.parametrize("form", ["csv", "json"])
def test_local_solar_time_follows_from_the_place(firmgrid, form):
    content = nasa(form, FILES["NASA, agriculture"][1], "LST")
    assert output(firmgrid, content, solar=ARRAY) == approx(expected(), abs=1.5e-3)
    found = firmgrid.inspect(content, "--column", "ghi")
    assert (found["latitude"], found["longitude"], found["unit"]) == (35, -97, "MJ/hr")


@pytest.mark.parametrize("form", ["csv", "json"])
@pytest.mark.parametrize("heights", [(100, 10), (180,), (120, 80)])
def test_panels_are_cooled_by_the_wind_near_the_ground(firmgrid, form, heights):
    # The air is that of each stamp, and the sunshine that of the hour before.
    columns = {
        "shortwave_radiation": (GHI, "W/m²"),
        "temperature_2m": (np.roll(FAHRENHEIT, -1), "°F"),
    }
    for height in heights:
        gust = 0 if height == min(heights) else 20
        columns[f"wind_speed_{height}m"] = (np.roll(wind_at(height), -1) * 3.6 + gust, "km/h")
    ours = output(firmgrid, open_meteo(form, columns), solar=ARRAY)
    assert ours[1:] == approx(expected()[1:], abs=1.5e-3)


@pytest.mark.parametrize("form", ["csv", "json"])
def test_a_longitude_with_an_exponent(firmgrid, form):
    content = open_meteo(form, {"shortwave_radiation": (GHI, "W/m²")}, 2.4e-7)
    assert firmgrid.inspect(content)["longitude"] == approx(2.4e-7)


LINEAR = {"power_curve": [[0, 0], [100, 1]], "shear": 0.5}
MAST = "WS10M,Wind Speed at 40.5m (m/s),wind_speed_100m,wind_speed_180m\n" + "3,5,7,9\n" * 24


@pytest.mark.parametrize(
    ("keys", "speed"),
    [
        ({"hub_height": 15}, 3 * 1.5**0.5),
        ({"hub_height": 40.5}, 5),
        ({"hub_height": 81}, 7 * 0.9),
        ({"hub_height": 180}, 9),
        ({"hub_height": 90, "height": 10}, 3 * 3),
    ],
)
def test_a_turbine_takes_the_wind_nearest_its_hub(firmgrid, keys, speed):
    assert firmgrid.series(MAST, wind=LINEAR | keys)[0][0] == approx(speed / 100)


@pytest.mark.parametrize("form", ["csv", "json"])
def test_a_turbine_takes_the_height_that_the_provider_states(firmgrid, form):
    content = ninja(form, {"wind_speed": (WIND, "m/s")})
    assert output(firmgrid, content, wind=LINEAR | {"hub_height": 20}) == approx(WIND / 200)


def test_a_doubtful_height_or_unit_is_warned_of(firmgrid):
    keys = LINEAR | {"hub_height": 80, "height": 10}
    _, result = firmgrid.series(MAST, column="wind_speed_100m", wind=keys)
    assert "taken as measured at 10 m, although its title says 100 m" in result["warnings"][0]
    columns = MILD | {"ALLSKY_SFC_SW_DWN": (GHI, "W/m^2"), "WS10M": (WIND, "Bft")}
    _, result = firmgrid.series(nasa("json", columns), solar=ARRAY)
    assert '"Bft" is no known unit of wind_speed' in result["warnings"][0]


def test_a_farm_warns_of_wind_that_is_not_its_hubs(firmgrid):
    firmgrid.write("wind.csv", "wind_speed_10m (km/h)\n" + "18\n" * 24)
    farm = {"wind_speed": "w", "rows": 1, "row_length": 400, "turbine_power": 2, "thrust": 0.8}
    farm |= {"rotor_diameter": 80, "hub_height": 100, "roughness": 1}
    farm |= {"cut_in": 3, "rated_speed": 12, "cut_out": 25}
    case = {"power_unit": "MW", "series": {"w": {"file": "wind.csv"}}, "load": [{}]}
    case["renewable"] = [{"capacity": 2, "wake": farm}]
    assert "it may need scale = 0.5556" in firmgrid.json("check", case)["warnings"][0]
    assert firmgrid.json("check", case, "series.w.scale=0.5556")["warnings"] == []
