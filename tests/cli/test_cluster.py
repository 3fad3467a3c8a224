"""Ranks and checkpoints."""

import json
import os
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from pytest import approx

EXAMPLES = Path(__file__).parents[2] / "examples"
LOCAL_MPIRUN = EXAMPLES.parent / "scripts" / "local-mpirun"
VILLAGE, FEEDER = EXAMPLES / "village.toml", EXAMPLES / "feeder.toml"
FEW = ("days.train=1..365/8", "days.test=2..365/40", "checks.time_order=false")
DEVIATING = ("days.train=1..365/61", "time.step_minutes=240", "series.load.up=0.1")
ALWAYS = "solver.checkpoint_seconds=0"
STUDIES = {
    "stochastic": (FEEDER, *FEW),
    "whole units and stress": (VILLAGE, *FEW, "days.stress=3..9/4", "limits.stress_shed=0"),
    "worst day": (VILLAGE, *FEW, "method.name=robust", "solver.strategy=decomposed"),
    "wasserstein": (
        VILLAGE,
        *FEW,
        *DEVIATING,
        "method.name=wasserstein",
        "method.radius=0.1",
        "solver.gap=0.01",
    ),
    "moment": (VILLAGE, *FEW, *DEVIATING, "method.name=moment", "solver.gap=0.01"),
    "quota": (
        VILLAGE,
        *FEW,
        "days.train=1..365/30",
        "limits.renewable_share=0.9",
        "solver.gap=0.001",
    ),
    "endogenous": (VILLAGE, *FEW, "method.name=endogenous", "method.epsilon=0.1"),
    "bayesian": (VILLAGE, *FEW, "method.name=bayesian", "method.evaluations=12"),
}


def mpirun(ranks):
    if shutil.which("mpirun") is None:
        pytest.skip("MPI is not installed")
    # Open MPI leaks at its start, which a sanitized build would report.
    return ["env", "ASAN_OPTIONS=detect_leaks=0", LOCAL_MPIRUN, "-n", str(ranks)]


def on_ranks(firmgrid, ranks, case, *sets, flags=("--json",)):
    words = mpirun(ranks) + firmgrid.arguments("plan", case, sets, flags)
    return subprocess.run(words, cwd=firmgrid.folder, capture_output=True, text=True, timeout=600)


@pytest.mark.parametrize(
    ("name", "ranks"), [("stochastic", 1), ("stochastic", 4), *((name, 2) for name in STUDIES)]
)
def test_ranks_give_the_threads_result_to_the_bit(firmgrid, name, ranks):
    threads = firmgrid.json("plan", *STUDIES[name])
    shared = json.loads(on_ranks(firmgrid, ranks, *STUDIES[name]).stdout)
    assert shared["solver"]["ranks"] == ranks
    assert shared | {"solver": None} == threads | {"solver": None}


def test_only_rank_zero_speaks_and_its_status_is_the_jobs(firmgrid):
    run = on_ranks(firmgrid, 2, VILLAGE, *FEW, "economics={ discount_rate = 0 }", "limits.budget=1")
    assert (run.returncode, run.stderr.count("error: ")) == (3, 1)


def test_ranks_with_different_commands_run_apart(firmgrid, hand):
    first, second = (firmgrid.arguments("plan", hand, flags=("--out", name)) for name in "ab")
    subprocess.run(
        [*mpirun(1), *first, ":", "-n", "1", *second], cwd=firmgrid.folder, check=True, timeout=600
    )
    assert all((firmgrid.folder / name / "result.json").exists() for name in "ab")


def start_until_saved(firmgrid, words, saves=1):
    """Returns the running process once it has saved so many times."""
    process = subprocess.Popen(
        words, cwd=firmgrid.folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    checkpoint, seen = firmgrid.folder / "out" / "checkpoint.bin", set()
    while len(seen) < saves:
        assert process.poll() is None
        if checkpoint.exists():
            seen.add(checkpoint.stat().st_mtime_ns)
        time.sleep(0.001)
    return process


def test_a_killed_rank_ends_the_job_and_other_ranks_resume_it(firmgrid):
    sets, out = ("days.train=1..365/6", *FEW[1:], "days.test=", ALWAYS), ("--out", "out")
    whole = firmgrid.plan(FEEDER, *sets)
    words = mpirun(2) + firmgrid.arguments("plan", FEEDER, sets, out)
    job = start_until_saved(firmgrid, words, saves=10)
    ranks = Path(f"/proc/{job.pid}/task/{job.pid}/children").read_text().split()
    os.kill(int(ranks[1]), signal.SIGKILL)
    assert job.wait(timeout=120) != 0
    assert not (firmgrid.folder / "out" / "result.json").exists()
    resumed = json.loads(
        on_ranks(firmgrid, 3, FEEDER, *sets, flags=("--json", "--resume", *out)).stdout
    )
    assert (resumed["status"], resumed["solver"]["resumed"]) == ("optimal", True)
    assert resumed["objective"] == approx(whole["objective"], rel=1e-4)
    assert not (firmgrid.folder / "out" / "checkpoint.bin").exists()


def keep_last_checkpoint(firmgrid, *study):
    """A result that cannot be written leaves the checkpoint, as a kill at the end would."""
    (firmgrid.folder / "blocked" / "result.json").mkdir(parents=True)
    run = firmgrid.run("plan", *study, ALWAYS, flags=("--out", "blocked", "--checkpoint", "saved"))
    assert run.returncode == 1
    return firmgrid.folder / "saved"


RESUME = ("--checkpoint", "saved", "--resume")


@pytest.mark.parametrize("name", STUDIES)
def test_every_method_goes_on_from_its_checkpoint(firmgrid, name):
    whole = firmgrid.json("plan", *STUDIES[name])
    keep_last_checkpoint(firmgrid, *STUDIES[name])
    resumed = firmgrid.json("plan", *STUDIES[name], "solver.threads=1", flags=RESUME)
    assert (resumed["status"], resumed["solver"]["resumed"]) == (whole["status"], True)
    assert resumed["objective"] == approx(
        whole["objective"], rel=2e-4 + (whole["gap"] or 0) + (resumed["gap"] or 0)
    )
    assert resumed["solver"]["pass_tasks"] < whole["solver"]["pass_tasks"]


def test_a_run_that_is_out_of_time_saves_its_work(firmgrid):
    run = firmgrid.run("plan", FEEDER, *FEW, "solver.time_limit=0", flags=("--checkpoint", "saved"))
    assert (run.returncode, "--resume goes on from saved" in run.stderr) == (4, True)
    assert firmgrid.plan(FEEDER, *FEW, flags=RESUME)["solver"]["resumed"]


def test_a_wrong_checkpoint_is_refused_and_kept(firmgrid):
    saved = keep_last_checkpoint(firmgrid, VILLAGE, *FEW)
    good = saved.read_bytes()
    for change in ("generator.diesel.marginal_cost=1", "series.sun.column=wind"):
        assert "saved: this checkpoint is of another case" in firmgrid.refusal(
            VILLAGE, *FEW, change, flags=RESUME
        )
    for damaged in (good[:-1], good[:35], good[:99] + bytes([good[99] ^ 1]) + good[100:], b""):
        saved.write_bytes(damaged)
        assert "saved: this checkpoint is damaged" in firmgrid.refusal(VILLAGE, *FEW, flags=RESUME)
    saved.write_text("my notes")
    assert "would replace this file" in firmgrid.refusal(VILLAGE, *FEW, flags=RESUME[:2])
    assert saved.read_text() == "my notes"


def test_a_checkpoint_of_format_1_still_resumes(firmgrid, root, tiny3):
    shutil.copy(
        root / "tests" / "cases" / "tiny3-checkpoint-format1.bin", firmgrid.folder / "saved"
    )
    result = firmgrid.plan(tiny3, "solver.strategy=decomposed", flags=RESUME)
    assert (result["objective"], result["solver"]["resumed"]) == (
        approx(129_101.457, rel=2e-4),
        True,
    )


def test_a_full_disk_keeps_the_earlier_result_and_the_run(firmgrid):
    def fill_the_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    def contents():
        return {path.name: path.read_bytes() for path in (firmgrid.folder / "out").iterdir()}

    firmgrid.plan(VILLAGE, *FEW, "limits.budget=1e5", flags=("--out", "out"))
    before = contents()
    words = firmgrid.arguments("plan", VILLAGE, (*FEW, ALWAYS), ("--out", "out", "--json"))
    run = subprocess.run(
        words, cwd=firmgrid.folder, capture_output=True, text=True, preexec_fn=fill_the_disk
    )
    assert (run.returncode, json.loads(run.stdout)["status"]) == (1, "optimal")
    assert "a checkpoint was not saved" in run.stderr
    assert contents() == before
