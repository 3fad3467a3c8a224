"""Files and arguments that are too large, and limits that the shell sets."""

import json
import os
import subprocess

import pytest
from pytest import approx

MEMORY = "-v 1000000"
BAYESIAN = ("method.name=bayesian", "method.evaluations=3")


def limited(firmgrid, limit, verb, case, *sets, flags=(), stdout=subprocess.PIPE):
    shell = ["bash", "-c", f'ulimit {limit}; exec "$@"', "bash"]
    if limit == MEMORY and subprocess.run([*shell, firmgrid.command, "--version"]).returncode:
        pytest.skip("a sanitized build cannot start under a limit on its address space")
    words = shell + firmgrid.arguments(verb, case, (*sets, "solver.threads=1"), flags)
    return subprocess.run(
        words, cwd=firmgrid.folder, stdout=stdout, stderr=subprocess.PIPE, text=True, timeout=600
    )


@pytest.mark.parametrize(
    ("verb", "sets", "flags"),
    [
        ("plan", (), ()),
        ("check", (), ("--write-mps", "form.mps")),
        ("sweep", (), ("--vary", "solver.gap=0.1,0.2")),
        ("plan", (*BAYESIAN, "method.journal=journal.json"), ("--json",)),
        ("plan", (*BAYESIAN, 'method.command=["true"]'), ("--json",)),
    ],
)
def test_a_file_size_limit_is_named_and_leaves_no_draft(firmgrid, hand, verb, sets, flags):
    run = limited(firmgrid, "-f 0", verb, hand, *sets, flags=flags)
    assert run.returncode == 1
    assert "the file-size limit of 0 bytes" in run.stderr
    assert [path.name for path in firmgrid.folder.rglob("*") if path.is_file()] == ["case.toml"]


def test_a_file_size_limit_on_standard_output_is_named(firmgrid, hand):
    with open(firmgrid.folder / "printed", "w") as file:
        run = limited(firmgrid, "-f 1", "plan", hand, flags=["--json"], stdout=file)
    assert run.returncode == 1
    assert "standard output within the file-size limit of 1024 bytes" in run.stderr


@pytest.mark.parametrize(
    ("verb", "sets", "flags"),
    [
        ("evaluate", (), ("--plan", "huge")),
        ("plan", (), ("--checkpoint", "huge", "--resume")),
        ("plan", (*BAYESIAN, "method.journal=huge"), ()),
        ("plan", (*BAYESIAN, "method.resume=huge"), ()),
    ],
)
def test_a_saved_file_beyond_the_memory_is_refused(firmgrid, hand, verb, sets, flags):
    os.truncate(firmgrid.write("huge", "Firmgrid checkpoint, format 1\n"), 2 << 30)
    run = limited(firmgrid, MEMORY, verb, hand, *sets, flags=flags)
    assert run.returncode == 2
    assert "huge: the file is larger than the limit of 244 MB" in run.stderr


def test_a_long_result_opens_and_a_long_entry_is_refused(firmgrid, hand):
    def evaluate(text):
        plan = firmgrid.write("long.json", text % ("[]," * 50_000_000))
        run = limited(firmgrid, MEMORY, "evaluate", hand, flags=("--plan", plan, "--json"))
        plan.unlink()
        return run

    run = evaluate('{"name": "é", "rules": [%s 0], "plan": {"solar": {"power": 100}}}')
    assert json.loads(run.stdout)["objective"] == approx(250_675)
    run = evaluate('{"plan": {"solar":\n{"power": [%s 0]}}}')
    assert "long.json:2: this entry is larger than the limit of 7 MB" in run.stderr


def test_a_journal_has_no_more_evaluations_than_a_search(firmgrid, hand):
    journal = firmgrid.json("plan", hand, *BAYESIAN)["journal"]
    journal["evaluations"] *= 700
    firmgrid.write("long.json", json.dumps({"journal": journal}))
    message = firmgrid.refusal(hand, *BAYESIAN, "method.resume=long.json")
    assert "more than the limit of 2000 evaluations" in message


@pytest.mark.parametrize(
    "argument",
    [
        "a." * 50_000 + "a=1",
        "a'." * 40_000 + "a=1",
        "name=" + "[" * 50_000 + "]" * 50_000,
        "name={" + "a." * 50_000 + "a=1}",
        'name={"\\"" = 1, ' + "a." * 50_000 + "a=1}",
        "name=1\n[" + "a." * 50_000 + "a]",
        "name=" + ("{" + "a." * 90 + "a=") * 90 + "1" + "}" * 90,
    ],
    ids=range(7),
)
def test_an_argument_that_nests_too_deep_is_refused(firmgrid, hand, argument):
    for verb, option in (("plan", "--set"), ("sweep", "--vary")):
        message = firmgrid.refusal(hand, verb=verb, flags=(option, argument))
        assert message.startswith(f"error: {option} ")
        assert "nests deeper than the limit of 100" in message
        assert len(message) < 300


def test_dots_and_brackets_in_text_do_not_nest(firmgrid, hand):
    text = ".[{" * 200
    for spelling in (f'"{text}"', f"'{text}'", f'"""{text}"""', f"'{text}' # {text}"):
        assert firmgrid.json("check", hand, f"name={spelling}")["name"] == text
