"""One table, saved as people and programs save it."""

import gzip
import io
import json
import zipfile
from datetime import datetime, time, timedelta

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, to_excel
from pytest import approx

TIMES = [datetime(2019, 3, 12) + timedelta(hours=i) for i in range(48)]
VALUES = [998.25 + 1.5 * i for i in range(48)]


def german(value):
    return f"{value:,}".translate(str.maketrans(",.", ".,"))


def table(separator=",", number=str, header="time,load", rows=slice(None)):
    lines = [
        f"{t:%Y-%m-%d %H:%M}{separator}{number(v)}" for t, v in zip(TIMES, VALUES, strict=True)
    ]
    return "\n".join([header.replace(",", separator), *lines[rows]]) + "\n"


def column(number=str):
    return "".join(f"{number(v)}\n" for v in VALUES)


def workbook(rows, epoch=None, other_sheet=()):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    for row in other_sheet:
        book.active.append(row)
    sheet = book.create_sheet("Data")
    for row in rows:
        sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def archive(**members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return stream.getvalue()


def amended(content, part, old, new):
    source = zipfile.ZipFile(io.BytesIO(content))
    members = {name: source.read(name).decode() for name in source.namelist()}
    assert old in members[part]
    return archive(**members | {part: members[part].replace(old, new)})


ROWS = list(zip(TIMES, VALUES, strict=True))
STAMPS = [t.isoformat() for t in TIMES]
SPELLINGS = {
    "utf-16 without a mark": table().encode("utf-16-le"),
    "utf-32": table().encode("utf-32"),
    "windows-1252": ("Zähler °C\n" + table()).encode("cp1252"),
    "doubled returns": table().replace("\n", "\r\r\n"),
    "bars": table("|"),
    "spaces": table("  ", header="date,time,load"),
    "decimal commas": table(";", lambda v: str(v).replace(".", ",")),
    "german thousands": table(";", german),
    "french thousands": table("\t", lambda v: german(v).replace(".", "\u202f")),
    "swiss thousands": table(";", lambda v: f"{v:,}".replace(",", "'")),
    "quoted thousands": table(",", lambda v: f'"{v:,}"'),
    "quoted decimal commas": table(",", lambda v: f'"{german(v)}"'),
    "a separator hint": "sep=;\n" + table(";"),
    "titles and notes": "Site 4, north; 2019\n2019-04-01\n\n" + table() + "\n© 2019, a, b\nEnd\n",
    "padded titles": "Report,\n,\n" + table() + ",\nSource: meter,\n",
    "comments": '# one "quote\n'
    + table().replace("\n2019-03-13 00", "\n# next day\n2019-03-13 00"),
    "a commented header": "# " + table(),
    "a row of units": table(header="time,load\n,kW"),
    "a unit in the title": table(header="time,Load (kW)"),
    "a total": table() + "Total,49608\n",
    "two exports joined": table(rows=slice(24)) + "\n" + table(rows=slice(24, 48)),
    "another table below": table() + "\nday,peak\n2019-03-12,5\n2019-03-13,6\n",
    "newest first": table(rows=slice(None, None, -1)),
    "newest day first": table(rows=slice(24, 48)) + table(rows=slice(24)).partition("\n")[2],
    "a titled column": "Site 4\n2019\n\nload\n" + column(),
    "a column of decimal commas": "load\n" + column(german),
    "a double-spaced column": "load\n" + column().replace("\n", "\n\n"),
    "numbered rows": "hour,load\n" + "".join(f"{i},{v}\n" for i, v in enumerate(VALUES)),
    "a workbook": workbook([["Title"], [], ["time", "load"], *ROWS], other_sheet=[["Read me"]]),
    "a workbook from 1904": workbook([["time", "load"], *ROWS], CALENDAR_MAC_1904),
    "a workbook of dates and times": workbook(
        [[None, "date", "time", "load"], *([None, t.date(), time(t.hour), v] for t, v in ROWS)]
    ),
    "a workbook of text": workbook([["time", "load"], *([str(t), german(v)] for t, v in ROWS)]),
    "a zipped table": archive(one=table()),
    "a zipped workbook": archive(one=workbook([["time", "load"], *ROWS])),
    "json records": json.dumps([{"time": t.isoformat(), "load": v} for t, v in ROWS]),
    "json columns": json.dumps({"site": 4, "data": {"time": STAMPS, "load": VALUES}}),
    "json by stamp": json.dumps({"load": dict(zip(STAMPS, VALUES, strict=True))}),
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_spellings_of_one_table(firmgrid, name):
    assert firmgrid.series(SPELLINGS[name], column="load")[0] == VALUES
    unnamed = firmgrid.inspect(SPELLINGS[name])
    assert (unnamed["intervals"], unnamed["mean"]) == (48, approx(1033.5))


@pytest.mark.parametrize(
    "content", [column(), column(german), table().partition("\n")[2], json.dumps(VALUES)]
)
def test_tables_without_a_header(firmgrid, content):
    assert firmgrid.series(content)[0] == VALUES


@pytest.mark.parametrize(("title", "encoding"), [("Größe", "cp1252"), ("Нагрузка сети", "cp1251")])
def test_a_title_in_a_code_page(firmgrid, title, encoding):
    content = table(header=f"time,{title}").encode(encoding)
    assert firmgrid.inspect(content, "--column", title)["max"] == max(VALUES)


@pytest.mark.parametrize("name", ["a total", "another table below"])
def test_numbers_that_are_left_out_are_named(firmgrid, name):
    assert (
        "not read, as the table runs from line 2 to 49"
        in firmgrid.inspect(SPELLINGS[name])["warnings"][0]
    )


def test_a_mark_that_may_be_either_is_refused_until_it_is_settled(firmgrid):
    content = table("\t", lambda v: f"{v:,.0f}")
    firmgrid.write("data.csv", content)
    run = firmgrid.command_line("inspect", "data.csv")
    assert 'data.csv:3: nothing in the file shows whether "1,000"' in run.stderr
    assert firmgrid.series(content, decimal=".")[0] == [round(v) for v in VALUES]


def test_the_other_columns_settle_a_mark(firmgrid):
    content = table(";", lambda v: f"{german(round(v))};0,5", "time,load,share")
    assert firmgrid.series(content, column="load")[0] == [round(v) for v in VALUES]


def test_rows_of_several_series_are_picked_by_a_column(firmgrid):
    content = "time,kind,value\n" + "".join(f"{t},Wind,1\n{t},Solar,{v}\n" for t, v in ROWS)
    assert firmgrid.series(content, where={"kind": "solar"})[0] == VALUES
    assert "choose one with where" in firmgrid.command_line("inspect", "data.csv").stderr


@pytest.mark.parametrize("epoch", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904])
@pytest.mark.parametrize("formatted", [True, False])
def test_an_extension_leaves_the_epoch_of_a_workbook_alone(firmgrid, epoch, formatted):
    rows = ROWS if formatted else [(to_excel(t, epoch), v) for t, v in ROWS]
    extension = (
        '<extLst><ext xmlns:x15="x15"><x15:workbookPr chartTrackingRefBase="1"/></ext></extLst>'
    )
    content = workbook([["time", "load"], *rows], epoch)
    content = amended(content, "xl/workbook.xml", "</workbook>", extension + "</workbook>")
    assert firmgrid.inspect(content)["first_start"] == "2019-03-12T00:00"


def test_a_phonetic_guide_is_no_part_of_a_cell(firmgrid):
    guided = '<c r="A1" t="inlineStr"><is><t>load</t><rPh><t>lode</t></rPh></is></c>'
    content = with_sheet(f"<sheetData><row>{guided}</row><row><c><v>5</v></c></row></sheetData>")
    assert firmgrid.inspect(content)["column"] == "load"


def test_a_sheet_is_chosen_by_name(firmgrid):
    content = workbook([["time", "load"], *ROWS], other_sheet=[[7]] * 24)
    assert firmgrid.series(content, sheet="Sheet")[0] == [7] * 24
    assert "only the largest, Data, is read" in firmgrid.inspect(content)["warnings"][0]


def bomb(declared=None):
    """600 MB of spaces, whose header may lie about their size."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("data.csv", " " * 10**6)
        file.filelist[0].file_size = declared or 600 << 20
    return stream.getvalue()


def with_sheet(xml):
    source = zipfile.ZipFile(io.BytesIO(workbook([[1]])))
    members = {name: source.read(name) for name in source.namelist()}
    return archive(**members | {"xl/worksheets/sheet2.xml": xml + " " * 10**4})


FAULTS = {
    "text amid a column": ("load\n1\n2\nerror\n3\n4\n", ':4: "error" in column "load" is not'),
    "text after one value": ("load\n1\nerror\n3\n4\n", ':3: "error"'),
    "a bad first value": ("load\nabout 1.5\n2\n3\n", ':2: "about 1.5"'),
    "a bad first stamp": (table().replace("2019-03-12 00:00", "soon"), ":2: cannot read the time"),
    "a bad stamp": (table().replace("2019-03-12 05:00", "soon"), ":7: cannot read the time"),
    "a cut last row": (table()[:-18], ":49: this row has 1 cells"),
    "unquoted decimal commas": (table(",", german), ":2: this row has 3 cells"),
    "two decimal marks": (table(";").replace("1005.75", "1005,75"), ':7: "1005,75" in column'),
    "a unit in a cell": (table().replace("1005.75", "1005.75 W"), ':7: "1005.75 W"'),
    "a web page": ("<html><body>404</body></html>", ":1: this is a web page"),
    "an old workbook": (b"\xd0\xcf\x11\xe0" + bytes(99), ": this is an .xls"),
    "gzip": (gzip.compress(table().encode(), mtime=0), ": this file is compressed"),
    "a cut workbook": (SPELLINGS["a workbook"][:-99], ": this workbook or zip archive is damaged"),
    "several files": (archive(a="1", b="2"), ": this archive does not hold just one file (a, b)"),
    "a bomb": (bomb(), ": data.csv unpacks to more than the limit of 512 MB"),
    "a lying bomb": (bomb(100), ": cannot unpack data.csv"),
    "entities": (
        with_sheet('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'),
        ": the workbook is damaged",
    ),
    "deep xml": (with_sheet("<a>" * 999), ": the workbook nests deeper than the limit"),
    "deep json": ("[" * 9999 + "]" * 9999, ":1: this nests deeper than the limit of 100"),
    "a wide row": ("1," * 20000 + "\n", ":1: this row is wider than the limit"),
    "a long gap": ("t,v\n2019-01-01 00:00,1\n2019-01-01 00:01,1\n2219-01-01 00:00,1\n", ":4: 2219"),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_faulty_table_is_refused_by_line(firmgrid, name):
    content, cause = FAULTS[name]
    run = firmgrid.command_line("inspect", firmgrid.write("data.csv", content).name)
    assert (run.returncode, run.stdout) == (2, "")
    assert f"data.csv{cause}" in run.stderr


def test_a_huge_file_is_refused_unread(firmgrid):
    with open(firmgrid.folder / "data.csv", "wb") as file:
        file.truncate(600 << 20)
    assert "larger than the limit of 512 MB" in firmgrid.command_line("inspect", "data.csv").stderr


def test_a_deep_key_in_a_case_is_refused(firmgrid):
    assert "case.toml:1: this key nests deeper" in firmgrid.refusal("a." * 10**5 + "a = 1")
