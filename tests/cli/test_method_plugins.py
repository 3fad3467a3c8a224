"""Methods are plug-ins: only `src/methods` knows which there are."""

import re

from conftest import ROOT

SOURCE = ROOT / "src"


def registered():
    registry = (SOURCE / "methods" / "registry.cpp").read_text()
    return re.findall(r"^ +METHOD\((\w+)\)", registry, re.MULTILINE)


def code_outside_methods():
    for file in SOURCE.rglob("*.[ch]pp"):
        if file.relative_to(SOURCE).parts[0] != "methods":
            yield file.relative_to(SOURCE), re.sub(r"//.*", "", file.read_text())


def test_every_plug_in_is_registered():
    defined = [
        name
        for file in (SOURCE / "methods").rglob("*.cpp")
        for name in re.findall(r"^MethodType (\w+)_method\(\)", file.read_text(), re.MULTILINE)
    ]
    assert "stochastic" in defined
    assert sorted(defined) == sorted(registered())


def test_no_other_code_asks_which_method_it_has():
    by_name = '"(?:' + "|".join(registered()) + ')"'
    by_comparison = r"traits(?:\(\))?\.name\s*[=!]=|[=!]=\s*[\w.>()-]*traits(?:\(\))?\.name"
    by_type = r"dynamic_(?:pointer_)?cast<[^>]*(?:Method|Planner)"
    asking = [
        f"{file}: {found}"
        for file, code in code_outside_methods()
        if file.name != "starter_method.cpp"  # It writes a name into a new case.
        for found in re.findall(f"{by_name}|{by_comparison}|{by_type}", code)
    ]
    assert asking == []


def test_the_interface_reaches_the_methods_through_their_section_alone():
    included = {
        header
        for file, code in code_outside_methods()
        if file.parts[0] in ("api", "cli", "python")
        for header in re.findall(r'#include "methods/(.*)"', code)
    }
    assert included == {"method_section.hpp"}
