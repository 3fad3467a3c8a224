"""Writes the fuzzer's first inputs, from the tests' own files, into the folder named."""

import io
import sys
import zipfile
from pathlib import Path

TESTS = Path(__file__).parents[1]
sys.path.insert(0, str(TESTS / "cli"))

import pandapower.networks  # noqa: E402
import test_matpower  # noqa: E402
import test_network_files  # noqa: E402
import test_providers  # noqa: E402
import test_stamps  # noqa: E402
import test_tables  # noqa: E402
import tomli_w  # noqa: E402


def stored(content):
    """Without compression, so that changes reach the XML."""
    if content[:2] != b"PK":
        return content
    source, stream = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    with zipfile.ZipFile(stream, "w") as target:
        for name in source.namelist():
            if "theme" not in name:
                target.writestr(name, source.read(name))
    return stream.getvalue()


def small_pandapower():
    net = pandapower.networks.example_simple()
    kept = ["bus", "line", "trafo", "switch", "load", "sgen", "gen", "ext_grid", "shunt"]
    return pandapower.to_json({name: net[name] for name in kept}, indent=None)


tables = [*test_tables.SPELLINGS.values(), *(export[1] for export in test_providers.EXPORTS)]
tables += [test_stamps.table(*spelling, rows=26) for spelling in test_stamps.SPELLINGS]
tables += ["date," + ",".join(f"{h + 1}:00" for h in range(24)) + "\n31.03.2019" + ",1" * 24]
tariff = {"series": {"x": {"tariff": test_stamps.TARIFF}, "y": {"values": [1] * 24}}}
inputs = {
    "s": tables,
    "z": tables,
    "p": [small_pandapower()],
    "m": [text for text in vars(test_matpower).values() if isinstance(text, str)],
    "n": [test_network_files.BUSES + "~" + test_network_files.LINES],
    "c": [
        *(path.read_text() for path in (TESTS / "cases").glob("*.toml")),
        tomli_w.dumps(test_stamps.PLAIN | tariff | {"time": {"start": "2019-01-01"}}),
    ],
}
folder = Path(sys.argv[1])
folder.mkdir(parents=True, exist_ok=True)
for reader, contents in inputs.items():
    for number, content in enumerate(contents):
        content = content if isinstance(content, bytes) else content.encode()
        (folder / f"{reader}{number}").write_bytes(reader.encode() + stored(content))
