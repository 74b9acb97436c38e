"""Packs Medley's installation into the package, as medley/home. Maven builds it if need be."""

import os
import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
BUILT = HERE.parent / "target" / "medley"
PARTS = ["bin", "lib", "plugins", "licenses", "LICENSE", "THIRD-PARTY.md"]


def build_jars() -> Path:
    """Builds the checkout around this folder, such as the clone that pip makes of a git URL."""
    checkout = HERE.parent.parent
    if not (checkout / "pom.xml").is_file():
        raise SystemExit("This folder is no package by itself. Install it from within Medley.")
    jdk = os.environ.get("JAVA_HOME")
    if not shutil.which("javac", path=os.path.join(jdk, "bin") if jdk else None):
        where = "in JAVA_HOME" if jdk else "on the PATH"
        raise SystemExit(f"Building Medley needs a JDK of version 17 or later (javac) {where}.")
    maven = shutil.which("mvn")
    if not maven:
        raise SystemExit("Building Medley needs Maven (mvn) on the PATH.")
    options = ["-B", "-ntp", "-q", "-Dquick", "-Dmaven.test.skip"]
    if subprocess.call([maven, *options, "package"], cwd=checkout, stdin=subprocess.DEVNULL):
        raise SystemExit("Maven could not build Medley, and says why above.")
    return BUILT


def copy_home(root: str) -> None:
    # It lies in a source distribution, in a built checkout, or around this folder in the archive.
    places = [HERE / "medley" / "home", BUILT, HERE.parent.parent]
    source = next((place for place in places if (place / "lib").is_dir()), None) or build_jars()
    target = Path(root, "medley", "home")
    # A jar left from an earlier build would still be loaded.
    shutil.rmtree(target, ignore_errors=True)
    target.mkdir(parents=True)
    for name in PARTS:
        if (source / name).is_dir():
            shutil.copytree(source / name, target / name)
        else:
            shutil.copy(source / name, target / name)


class BuildWithJars(build_py):
    def run(self) -> None:
        super().run()
        copy_home(self.build_lib)


class SourceWithJars(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        copy_home(base_dir)


setup(cmdclass={"build_py": BuildWithJars, "sdist": SourceWithJars})
