"""Each way to install gives a product that works away from the checkout."""

import json
import shutil
import subprocess
import sys

import pytest
from conftest import HAND_OPTIMUM


def run(*words, folder=None):
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True, timeout=1800)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def assert_stands_alone(binary, root):
    assert str(root) not in run("ldd", binary)


def repository_of(root, folder):
    """The checkout as it is now, committed or not."""
    for name in ("cmake", "docs", "examples", "include", "python", "src"):
        shutil.copytree(root / name, folder / name)
    for name in ("CMakeLists.txt", "LICENSE", "NOTICE.md", "README.md", "pyproject.toml"):
        shutil.copy(root / name, folder)
    git = ("git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@example.org")
    for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]):
        run(*git, *words)
    return f"git+file://{folder}"


@pytest.mark.parametrize("source", ["git", "wheel"])
def test_pip_installs_the_command_and_the_module(tmp_path, root, wheel, source):
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    programs = tmp_path / "venv" / "bin"
    package = wheel if source == "wheel" else repository_of(root, tmp_path / "repository")
    run(programs / "pip", "install", "--no-compile", package)
    shutil.rmtree(tmp_path / "repository", ignore_errors=True)
    run(programs / "firmgrid", "init", "--example", "village", folder=tmp_path)
    quick = ("--set", "days.train=1..365/4", "--set", "checks.time_order=false")
    result = json.loads(
        run(programs / "firmgrid", "plan", "village.toml", "--json", *quick, folder=tmp_path)
    )
    script = (
        "import firmgrid; case = firmgrid.Case(firmgrid.example('village', 'new'), "
        "{'days.train': '1..365/4'}); print(case.plan().plan.power['solar'], firmgrid.__version__)"
    )
    solar, version = run(programs / "python", "-c", script, folder=tmp_path).split()
    assert float(solar) == result["plan"]["solar"]["power"] > 0
    assert wheel.name.startswith(f"firmgrid-{version}-")
    (installed,) = tmp_path.glob("venv/lib/*/site-packages/firmgrid")
    assert (installed / "py.typed").exists()
    for binary in (installed / "bin" / "firmgrid", *installed.glob("_core.*.so")):
        assert_stands_alone(binary, root)


def test_another_project_finds_the_installed_library(tmp_path, root):
    run("cmake", "--install", root / "build", "--prefix", tmp_path / "first")
    prefix = (tmp_path / "first").rename(tmp_path / "moved")
    run("cmake", "-S", root / "tests" / "outside", "-B", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", tmp_path)
    assert int(run(tmp_path / "outside", root / "tests" / "cases" / "hand.toml")) == HAND_OPTIMUM
    assert "absent.toml: cannot read" in run(tmp_path / "outside", "absent.toml")
    for binary in (tmp_path / "outside", prefix / "bin" / "firmgrid"):
        assert_stands_alone(binary, root)


def test_the_debian_package_holds_a_working_command(tmp_path, root):
    run("cpack", "--config", root / "build" / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("firmgrid_*.deb")
    assert "libtbb12" in run("dpkg-deb", "--field", package, "Depends")
    run("dpkg-deb", "--extract", package, tmp_path / "unpacked")
    command = tmp_path / "unpacked" / "usr" / "bin" / "firmgrid"
    result = json.loads(run(command, "plan", root / "tests" / "cases" / "hand.toml", "--json"))
    assert result["objective"] == pytest.approx(HAND_OPTIMUM)
    assert_stands_alone(command, root)
