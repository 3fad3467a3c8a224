"""Times pandas.read_csv: with_pandas.py FILE STYLE [YEARS]. With years, writes the file first."""

import json
import sys
import time

import numpy
import pandas

STYLES = {
    "iso": {"date_format": "%Y-%m-%d %H:%M:%S"},
    "german": {"date_format": "%d.%m.%Y %H:%M", "sep": ";", "decimal": ","},
}

if __name__ == "__main__":
    file, style, *years = sys.argv[1:]
    if years:
        stamps = pandas.date_range("1930", periods=35064 * int(years[0]), freq="15min", name="time")
        values = numpy.random.default_rng(0).uniform(0, 2000, len(stamps)).round(3)
        pandas.Series(values, stamps, name="load").to_csv(file, **STYLES[style])
    start = time.perf_counter()
    frame = pandas.read_csv(file, parse_dates=["time"], **STYLES[style])
    print(json.dumps({"seconds": time.perf_counter() - start, "mean": frame.load.mean()}))
