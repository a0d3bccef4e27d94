"""Puts a release into the package: the jars, and the launcher that the archive has too."""

import shutil
import subprocess
import tempfile
import tomllib
import zipfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

PACKAGE = Path(__file__).resolve().parent
CHECKOUT = PACKAGE.parent
TARGET = CHECKOUT / "cli/target"


class Release(BuildHookInterface):  # type: ignore[type-arg]
    """Adds `age_cmpc/_release`, and first builds the jars unless they are fresh."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        if version == "editable" or (PACKAGE / "src/age_cmpc/_release").is_dir():
            return  # The first runs the checkout's launcher, and the second is a source archive.
        number = Path(self.scratch.name, "version")
        number.write_text(f"{self.metadata.version}\n")
        if not are_fresh(self.metadata.version):
            build_jars()
        files = {
            CHECKOUT / "LICENSE": "LICENSE",
            CHECKOUT / "THIRD-PARTY.md": "THIRD-PARTY.md",
            CHECKOUT / "dist/src/main/bin/cmpc": "bin/cmpc",
            CHECKOUT / "cli/src/main/sh/launch.sh": "libexec/launch.sh",
            number: "libexec/version",
        }
        files |= {TARGET / jar: f"libexec/{jar}" for jar in ["cmpc.jar", *class_path()]}
        home = "src/age_cmpc" if self.target_name == "sdist" else "age_cmpc"
        for file, place in files.items():
            build_data["force_include"][str(file)] = f"{home}/_release/{place}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()


class RootMetadata(MetadataHookInterface):
    """Gives the repository's root the metadata of this directory."""

    def update(self, metadata: dict[str, Any]) -> None:
        project = tomllib.loads((PACKAGE / "pyproject.toml").read_text())["project"]
        metadata.update({key: value for key, value in project.items() if key != "dynamic"})


def are_fresh(version: str) -> bool:
    """Whether each module's jar is younger than what it is made of."""
    jars = {name: f"lib/age-cmpc-{name}-{version}.jar" for name in ("core", "formats", "net")}
    for module, name in {**jars, "cli": "cmpc.jar"}.items():
        jar, main = TARGET / name, CHECKOUT / module / "src/main"
        sources = [CHECKOUT / "pom.xml", CHECKOUT / module / "pom.xml", *main.rglob("*")]
        if not jar.is_file() or any(file.stat().st_mtime > jar.stat().st_mtime for file in sources):
            return False
    return True


def build_jars() -> None:
    maven = shutil.which("mvn")
    if maven is None:
        raise SystemExit(
            "building age-cmpc from its source needs a JDK 17 or later and Maven 3.8 or later, and"
            " there is no mvn on the PATH; install them, or install a built wheel"
        )
    flags = ["-B", "-q", "-pl", "cli", "-am", "-Dquick", "-Dmaven.test.skip=true"]
    subprocess.run([maven, *flags, "package"], cwd=CHECKOUT, stdin=subprocess.DEVNULL, check=True)


def class_path() -> list[str]:
    """The jars that the command names. Maven leaves those of older builds beside them."""
    with zipfile.ZipFile(TARGET / "cmpc.jar") as jar:
        manifest = jar.read("META-INF/MANIFEST.MF").decode().replace("\r\n ", "")
    return manifest.split("Class-Path: ")[1].splitlines()[0].split()
