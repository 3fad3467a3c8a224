"""Python's objects as the text that the engine reads."""

import datetime
import os
import sys
from collections.abc import Mapping
from typing import Any

from ._core import InputError

MOST_NESTING = 100  # The engine's own limit, which must come before Python's on recursion.


def _is_instance(value: object, module: str, name: str) -> bool:
    """Without importing the module: if nobody has, the value is none of its objects."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def plain(value: Any, key: str, depth: int = 0) -> Any:
    """As TOML's own types. A key whose value is None is left out."""
    if depth > MOST_NESTING:
        raise InputError(f"{key[:200]}: this nests deeper than the limit of {MOST_NESTING}")
    if isinstance(value, Mapping):
        items = ((str(name), item) for name, item in value.items() if item is not None)
        return {name: plain(item, f"{key}.{name}".lstrip("."), depth + 1) for name, item in items}
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):
        return plain(value.tolist(), key, depth)
    if isinstance(value, list | tuple | range):
        return [plain(item, key, depth + 1) for item in value]
    if isinstance(value, str | int | float | datetime.date):
        return value
    raise InputError(f"{key}: a case cannot hold a {type(value).__name__}")


def toml_text(document: Mapping[str, Any]) -> str:
    import tomli_w

    return tomli_w.dumps(plain(document, ""))


def override(key: str, value: Any) -> str:
    """As `--set` takes it, with a table on one line."""

    def spelt(item: Any) -> str:
        if isinstance(item, dict):
            return "{" + ", ".join(f"{spelt(k)} = {spelt(v)}" for k, v in item.items()) + "}"
        if isinstance(item, list):
            return "[" + ", ".join(map(spelt, item)) + "]"
        return toml_text({"v": item}).removeprefix("v = ").strip()

    return f"{key}={'' if value is None else spelt(plain(value, key))}"


def _series_table(name: str, series: Any) -> str:
    import pandas

    index = series.index
    if isinstance(index, pandas.PeriodIndex):
        index = index.to_timestamp()
    dated = isinstance(index, pandas.DatetimeIndex)
    if not dated and not pandas.api.types.is_numeric_dtype(index):
        raise InputError(
            f"series.{name}: the index must be times or numbers; see pandas.to_datetime"
        )
    frame = pandas.DataFrame({"value": series.array}, index=index)
    return str(frame.to_csv(index=dated, index_label="time", na_rep="NaN"))


def detach(case: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, str]]:
    """The case, with files named in place of its pandas and pandapower objects; and those."""
    document, files, zones = dict(case), {}, []
    if isinstance(case.get("series"), Mapping) or _is_instance(
        case.get("series"), "pandas", "DataFrame"
    ):
        document["series"] = {}
        for name, given in case["series"].items():
            table = (
                {"values": given} if hasattr(given, "tolist") or isinstance(given, list) else given
            )
            if isinstance(table, Mapping) and _is_instance(table.get("values"), "pandas", "Series"):
                table = dict(table, file=f"<series {name}>", column="value", decimal=".")
                series = table.pop("values")
                files[table["file"]] = _series_table(name, series)
                zones.append(getattr(series.index, "tz", None))
            document["series"][name] = table
    # Stamps carry only their offsets, and a tariff needs the zone's rules.
    zone = next((zone for zone in zones if zone is not None), None)
    zone_name = getattr(zone, "key", None) or getattr(zone, "zone", None)
    if zone_name and isinstance(case.get("time", {}), Mapping):
        document["time"] = {"zone": zone_name, **case.get("time", {})}
    network = case.get("network")
    if isinstance(network, Mapping) and _is_instance(
        network.get("file"), "pandapower", "pandapowerNet"
    ):
        files["<network>"] = sys.modules["pandapower"].to_json(network["file"])
        document["network"] = {**network, "file": "<network>"}
    return document, files
