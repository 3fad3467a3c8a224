"""No run costs the user a file, mixes two results, or does what it was not asked to."""

import fcntl
import json
import os
import shutil
import subprocess

import pytest

SUN = "sun\n0\n1\n0\n0.25\n"
CASE = """
power_unit = "kW"
time = { step_minutes = 720 }
economics = { value_of_lost_load = 5, discount_rate = 0 }
series.sun = { file = "sun.csv" }
load = [{ power = 100 }]
grid = [{ buy_price = 0.3 }]
[[renewable]]
profile = "sun"
build = { capex = 700, lifetime = 1, max = 500 }
"""
COMMANDS = {
    "plan": ((), "costs.csv"),
    "evaluate": (("--plan", "plan.json"), "costs.csv"),
    "sweep": (("--vary", "solver.gap=0.1,0.01"), "sweep.csv"),
    "frontier": (("--points", "2"), "frontier.csv"),
    "compare": (("--methods", "stochastic"), "comparison.csv"),
}
BAYESIAN = ("method.name=bayesian", "method.evaluations=3")
PROGRAM = (*BAYESIAN, 'method.command=["sh", "simulate.sh"]', "days.test=2")
STOPPED = ("solver.strategy=decomposed", "solver.time_limit=0")


@pytest.fixture
def site(firmgrid):
    firmgrid.write("case.toml", CASE)
    firmgrid.write("sun.csv", SUN)
    firmgrid.write("plan.json", '{"plan": {"renewable": {"power": 1}}}')
    firmgrid.write("simulate.sh", "touch ran; echo '{\"cost\": 1}'")
    return firmgrid


def run(site, verb, *flags, sets=()):
    return site.run(verb, CASE, *sets, flags=flags)


def usual(verb):
    return (verb, *COMMANDS[verb][0])


def contents(folder):
    return {p.relative_to(folder): p.is_file() and p.read_bytes() for p in folder.rglob("*")}


def names(folder):
    return {path.name for path in folder.iterdir()}


def refusal(site, *words, sets=()):
    """The message of a run that neither solves nor changes anything."""
    before = contents(site.folder)
    done = run(site, *words, sets=sets)
    assert (done.returncode, done.stdout) == (2, ""), done.stderr
    assert "lower bound" not in done.stderr
    assert contents(site.folder) == before
    return done.stderr


@pytest.mark.parametrize("verb", COMMANDS)
@pytest.mark.parametrize("folder", [".", "link", "new/..", "hard", "soft"])
def test_results_never_replace_an_input(site, verb, folder):
    series = site.write(COMMANDS[verb][1], SUN)
    (site.folder / "link").symlink_to(".")
    for name, make in (("hard", os.link), ("soft", os.symlink)):
        (site.folder / name).mkdir()
        make(series, site.folder / name / series.name)
    sets = [f"series.sun.file={series.name}"]
    assert "an input of this run" in refusal(site, *usual(verb), "--out", folder, sets=sets)


def test_a_sweep_keeps_the_inputs_of_every_point(site):
    site.write("sweep.csv", SUN)
    vary = ("--vary", "series.sun.file=sun.csv,sweep.csv")
    assert "an input of this run" in refusal(site, "sweep", *vary, "--out", ".")


@pytest.mark.parametrize("file", ["case.toml", "new/../case.toml", "sun.csv", "lines.csv"])
def test_no_single_file_replaces_an_input(site, file):
    site.write("buses.csv", "bus,p_kw,base_kv\n1,0,10\n2,1,10\n")
    site.write("lines.csv", "from,to,r_ohm,x_ohm\n1,2,1,1\n")
    sets = ["network={ file = 'buses.csv', physics = 'dc', slack = 1 }"]
    for words in (("check", "--write-mps"), ("plan", "--write-mps"), ("plan", "--checkpoint")):
        assert "of this run" in refusal(site, *words, file, sets=sets)
    assert "of this run" in refusal(site, "plan", sets=[*sets, *BAYESIAN, f"method.journal={file}"])


def test_the_files_of_one_run_do_not_replace_each_other(site):
    for flags in (("--checkpoint", "out/result.json"), ("--write-mps", "out/plan.csv")):
        assert "of this run" in refusal(site, "plan", "--out", "out", *flags)
    assert "the checkpoint of" in refusal(site, "plan", "--checkpoint", "a", "--write-mps", "./a")
    for journal in ("out/result.json", "out/checkpoint.bin"):
        sets = (*BAYESIAN, f"method.journal={journal}")
        assert "the journal of" in refusal(site, "plan", "--out", "out", sets=sets)


def test_a_result_that_is_read_stays_unless_the_search_goes_on_from_it(site):
    assert run(site, "plan", "--out", "out", sets=BAYESIAN).returncode == 0
    assert "an input" in refusal(site, "evaluate", "--plan", "out/result.json", "--out", "out")
    resume = (*BAYESIAN, "method.resume=out/result.json")
    assert "would remove" in refusal(site, *usual("sweep"), "--out", "out", sets=resume)
    journal = (*BAYESIAN, "method.journal=out/result.json")
    assert "which is a result" in refusal(site, "plan", sets=journal)
    longer = site.json("plan", CASE, *resume, "method.evaluations=4", flags=("--out", "out"))
    assert longer["bayesian"]["resumed"] == 3


def test_init_replaces_nothing_by_a_detour(site):
    assert "exists already" in site.command_line("init", "new/../sun.csv").stderr
    assert (site.folder / "sun.csv").read_text() == SUN


def test_a_folder_holds_one_run_and_the_users_files(site):
    out = site.folder / "out"
    out.mkdir()
    site.write("out/notes.txt", "mine")
    for verb in [*COMMANDS, "plan"]:
        for folder in ("out", verb):
            assert run(site, *usual(verb), "--out", folder).returncode == 0
        assert names(out) == names(site.folder / verb) | {"notes.txt"}


def test_a_users_file_with_a_results_name_is_neither_removed_nor_replaced(site):
    own = {"sweep.csv": "a,b\n", "comparison.json": "{}"}
    own["frontier.json"] = run(site, *usual("frontier"), "--json").stdout
    for name, text in own.items():
        site.write(name, text)
    assert run(site, "plan", "--out", ".").returncode == 0
    assert "did not write" in refusal(site, *usual("sweep"), "--out", ".")
    assert {name: (site.folder / name).read_text() for name in own} == own


def test_a_table_that_a_spreadsheet_saved_again_is_still_a_result(site):
    run(site, "plan", "--out", "out")
    site.write("out/plan.csv", "name;kind\n")
    assert run(site, "plan", "--out", "out").returncode == 0


FAULTY_RENAME = """
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
int rename(const char* from, const char* to) {
  static int calls;
  if (++calls != atoi(getenv("FAULT_AT"))) return renameat(AT_FDCWD, from, AT_FDCWD, to);
  if (atoi(getenv("FAULT_KILLS"))) raise(SIGKILL);
  errno = EIO;
  return -1;
}
"""


@pytest.mark.parametrize("kills", [0, 1])
def test_a_fault_at_any_rename_never_mixes_two_runs(site, kills):
    source = site.write("fault.c", FAULTY_RENAME)
    subprocess.run(["cc", "-shared", "-fPIC", "-o", source.with_suffix(".so"), source], check=True)
    out = site.folder / "out"
    run(site, "plan", "--out", "old")
    old = {name: (site.folder / "old" / name).read_bytes() for name in names(site.folder / "old")}
    words = site.arguments("sweep", CASE, flags=(*COMMANDS["sweep"][0], "--out", "out"))
    for call in range(1, len(old) + 4):
        shutil.rmtree(out, ignore_errors=True)
        shutil.copytree(site.folder / "old", out)
        fault = {"FAULT_AT": str(call), "FAULT_KILLS": str(kills)}
        fault |= {"LD_PRELOAD": "./fault.so", "ASAN_OPTIONS": "verify_asan_link_order=0"}
        done = subprocess.run(words, cwd=site.folder, env=os.environ | fault, capture_output=True)
        assert done.returncode == (-9 if kills else 1)
        left = {path.name: path.read_bytes() for path in out.glob("[!.]*" if kills else "*")}
        assert len({old.get(name) == content for name, content in left.items()}) <= 1
        assert left == old or (kills and not {"result.json", "sweep.json"} & set(left))
        run(site, *usual("compare"), "--out", "out")
        assert names(out) == {"comparison.csv", "comparison.json", "report.html"}


def test_only_the_drafts_of_dead_runs_are_cleared(site):
    with subprocess.Popen(["true"]) as ended:
        pass
    stale = [f".firmgrid-{ended.pid}-0.draft", f".firmgrid-{ended.pid}-1.mps"]
    locked = f".firmgrid-{ended.pid}-2.draft"  # As by a run on another machine.
    kept = {locked, f".firmgrid-{os.getpid()}-0.draft", ".firmgrid-notes.draft"}
    for name in (*stale, *kept):
        site.write(name, "half")
    os.utime(site.folder / locked, (0, 0))
    with open(site.folder / locked, "r+") as draft:
        fcntl.flock(draft, fcntl.LOCK_EX)
        assert run(site, "plan", "--out", ".").returncode == 0
    assert {name for name in names(site.folder) if name.startswith(".")} == kept


def test_another_cases_checkpoint_is_left_alone(site):
    out, other = site.folder / "out", "grid.grid.buy_price=0.4"
    assert run(site, "plan", "--out", "out", sets=STOPPED).returncode == 4
    first = (out / "checkpoint.bin").read_bytes()
    assert "left alone" in run(site, "plan", "--out", "out", sets=(*STOPPED, other)).stderr
    assert len(list(out.glob("checkpoint-*.bin"))) == 1
    resume = ("--out", "out", "--resume")
    assert site.plan(CASE, STOPPED[0], other, flags=resume)["solver"]["resumed"]
    assert run(site, *usual("sweep"), "--out", "out").returncode == 0
    assert "this checkpoint" in refusal(site, "check", "--write-mps", "out/checkpoint.bin")
    assert [path.read_bytes() for path in out.glob("checkpoint*")] == [first]
    assert site.plan(CASE, STOPPED[0], flags=resume)["solver"]["resumed"]
    assert list(out.glob("checkpoint*")) == []


def test_check_names_the_program_without_running_it(site):
    assert "runs:\n  sh simulate.sh\n" in run(site, "check", sets=PROGRAM).stdout
    for sets, runs in ((PROGRAM, True), ((*PROGRAM, "method.name=stochastic"), False)):
        overview = site.json("check", CASE, *sets)
        assert (overview["command"], overview["runs_command"]) == (["sh", "simulate.sh"], runs)
    assert site.json("check", CASE)["command"] is None
    assert "ran" not in names(site.folder)


def test_a_command_cannot_hide_from_a_terminal(site):
    words = ["rm", "\x1b[2K\rsafe", "a\nb", "\u009b\u202e", "two words", "é"]
    shown = run(site, "check", sets=[f"method.command={json.dumps(words)}"]).stdout
    assert r'rm "\u001b[2K\u000dsafe" "a\nb" "\u009b\u202e" "two words" é' in shown


@pytest.mark.parametrize(
    "words", [usual("plan"), usual("evaluate"), usual("sweep"), ("compare", "--methods=bayesian")]
)
def test_a_program_is_named_before_it_runs_and_refused_if_confined(site, words):
    assert "does not run method.command" in refusal(site, *words, "--confine", sets=PROGRAM)
    site.write("simulate.sh", "cp -n log seen; echo '{\"cost\": 1}'")
    with open(site.folder / "log", "w") as log:
        arguments = site.arguments(words[0], CASE, PROGRAM, words[1:])
        subprocess.run(arguments, cwd=site.folder, stderr=log, stdout=log, check=True)
    assert (site.folder / "seen").read_text().count("running method.command: sh simulate.sh") == 1


@pytest.mark.parametrize("file", ["x", "out/../x", "out/up/x", "out/new/../../x", "outer/x"])
def test_a_confined_run_writes_only_in_its_folder(site, file):
    (site.folder / "out").mkdir()
    (site.folder / "out" / "up").symlink_to("../outer")
    confined = ("plan", "--confine", "--out", "out")
    for flag in ("--checkpoint", "--write-mps"):
        assert "confined to" in refusal(site, *confined, flag, file)
    journal = (*BAYESIAN, f"method.journal={file}")
    assert "confined to" in refusal(site, *confined, sets=journal)
    assert "confined to" in refusal(site, *usual("sweep"), *confined[1:], sets=journal)


def test_a_confined_run_may_do_all_else(site):
    sets = (*PROGRAM, "method.simulator=convex", "method.journal=out/a/../../../b/../../j")
    assert "confined" in refusal(site, "plan", "--confine", "--out", "out", sets=sets)
    assert "no output folder" in refusal(site, "plan", "--confine", "--json", sets=sets)
    before = names(site.folder)
    sets = (*sets, "method.journal=new/../out/kept/journal.json")
    assert run(site, "plan", "--confine", "--out", "out", sets=sets).returncode == 0
    assert names(site.folder) == before | {"out"}
    assert names(site.folder / "out" / "kept") == {"journal.json"}
    (site.folder / "case-result").symlink_to("out")
    assert "a link" in refusal(site, "plan", "--confine")
