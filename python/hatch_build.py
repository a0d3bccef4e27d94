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
        if version == "editable":
            return  # It runs the checkout's launcher.
        unpacked = PACKAGE / "src/age_cmpc/_release"
        if self.target_name == "wheel":
            # The copies are for tools, which look for licences beside the metadata.
            copies = Path(self.scratch.name, "licenses")
            for file, place in licences(unpacked if unpacked.is_dir() else CHECKOUT).items():
                (copies / place).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, copies / place)
            beside = f"age_cmpc-{self.metadata.version}.dist-info/licenses"
            build_data["force_include"][str(copies)] = beside
        if unpacked.is_dir():
            return  # A source archive has the release already.
        number = Path(self.scratch.name, "version")
        number.write_text(f"{self.metadata.version}\n")
        if not are_fresh(self.metadata.version):
            build_jars()
        files = licences(CHECKOUT) | {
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
        own = ("dynamic", "license-files")
        metadata.update({key: value for key, value in project.items() if key not in own})
        metadata["readme"] = f"{PACKAGE.name}/{project['readme']}"


def licences(home: Path) -> dict[Path, str]:
    """Our licence and those of the bundled libraries, with their paths from `home`."""
    files = [home / "LICENSE", home / "THIRD-PARTY.md", *sorted(home.glob("licenses/*"))]
    return {file: file.relative_to(home).as_posix() for file in files}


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
