"""The wheel works away from the checkout, and every route declares its dependencies."""

import ast
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tomllib
import zipfile
from importlib.metadata import packages_distributions

import pytest
import yaml
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

from ..lessons.runner import COURSE


def test_environment_matches_pyproject():
    settings = tomllib.loads((COURSE.root / "pyproject.toml").read_text(encoding="utf-8"))
    project, for_nbval = settings["project"], settings["dependency-groups"]["nbval"]
    conda = yaml.safe_load((COURSE.root / "environment.yml").read_text(encoding="utf-8"))
    python, *others = conda["dependencies"]
    assert others == [*project["dependencies"], *for_nbval, "pip", {"pip": ["--editable ."]}]
    pinned = re.fullmatch(r"python=(3\.\d+)", python)[1]  # Binder ignores a lower bound
    assert pinned in SpecifierSet(project["requires-python"])


def test_whatever_the_package_imports_is_declared():
    project = tomllib.loads((COURSE.root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = [line for extra in project["optional-dependencies"].values() for line in extra]
    declared = {Requirement(line).name for line in project["dependencies"] + extras}
    sources = [*(COURSE.root / "rkdv_helpers").rglob("*.py"), *(COURSE.root / "docs").glob("*.py")]
    modules = set()
    for source in sources:
        for node in ast.walk(ast.parse(source.read_bytes())):
            if isinstance(node, ast.Import):
                modules |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                modules.add(node.module.partition(".")[0])
    providers = packages_distributions()
    imported = {canonicalize_name(providers[name][0]) for name in modules if name in providers}
    assert imported - declared <= {"rkdv-helpers"}


@pytest.mark.slow
def test_wheel_carries_the_lessons(tmp_path):
    (wheel,) = WheelBuilder(str(COURSE.root)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site é")

    def rkdv(*words):
        command = [sys.executable, "-m", "rkdv_helpers.course", *words]
        env = os.environ | {"PYTHONPATH": str(tmp_path / "site é")}
        return subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, timeout=300)

    assert b"needs the course's repository" in rkdv("book").stderr  # so this is the wheel's copy
    assert rkdv("start", "my course", "--no-launch").returncode == 0
    assert sorted(path.stem for path in (tmp_path / "my course").iterdir()) == COURSE.lessons
    assert rkdv("reproduce", "--table", "6").returncode == 0
    assert rkdv("slides", "15").returncode == 0


@pytest.mark.slow
def test_sdist_has_the_project_and_no_stray_folder(tmp_path):
    project, folders = tmp_path / "project", ("rkdv_helpers", "docs", "tests")
    shutil.copytree(COURSE.root, project, ignore=shutil.ignore_patterns(".*", "_build", "__py*"))
    files = [path for folder in folders for path in (project / folder).rglob("*.*")]
    for folder in (".", "notebooks", *folders):
        (project / folder / "stray").mkdir()
        (project / folder / "stray" / "01_mine.py").touch()
    (sdist,) = SdistBuilder(str(project)).build(directory=str(tmp_path))
    with tarfile.open(sdist) as archive:
        names = {name.partition("/")[2] for name in archive.getnames()}
    assert {path.relative_to(project).as_posix() for path in files} <= names
    assert not [name for name in names if "stray" in name]
