"""Workers and a master that run the Java package `bench.order`, under the launcher's flags."""

import os
import select
import subprocess
import time
import zipfile
from pathlib import Path

from . import jobs
from .cluster import LONGEST_COMMAND, Cluster
from .meters import Sample, loopback_bytes, processor_seconds
from .settings import Settings, jdk_tool

SOURCES = Path(__file__).parent.parent / "src/main/java"
MAIN = "org.agecmpc.bench.order.OrderParty"


def packaged(root: Path, directory: Path) -> Path:
    """Compiles against a checkout, into a jar that its launcher can start."""
    product, classes = root / "cli/target/cmpc.jar", directory / "classes"
    main = SOURCES / f"{MAIN.replace('.', '/')}.java"
    flags = "-proc:none", "-encoding", "UTF-8", "-cp", product, "-sourcepath", SOURCES, "-d", classes
    subprocess.run([jdk_tool("javac"), *map(str, flags), main], check=True)
    (directory / "cmpc.jar").symlink_to(product)
    (directory / "lib").symlink_to(product.with_name("lib"))
    with zipfile.ZipFile(product) as theirs, zipfile.ZipFile(directory / "order.jar", "w") as jar:
        lines = theirs.read("META-INF/MANIFEST.MF").decode().splitlines()
        kept = [line for line in lines if line.startswith(("Manifest-", "Add-", "Enable-"))]
        manifest = [*kept, f"Main-Class: {MAIN}", "Class-Path: cmpc.jar", ""]
        jar.writestr("META-INF/MANIFEST.MF", "\n".join(manifest))
        for file in classes.rglob("*.class"):
            jar.write(file, file.relative_to(classes))
    return directory / "order.jar"


class OrderCluster(Cluster):
    def __init__(self, settings: Settings, operation: str) -> None:
        super().__init__(settings, settings.new)
        self.operation = operation
        self.jar = packaged(self.build.root, self.directory)
        self.host = jobs.joined_regression(settings.data, 400)
        """The job whose rounds are used. Nothing is computed from its tables."""

    def launcher(self, party: str) -> list[str | Path]:
        if party in ("a", "b"):
            return super().launcher(party)
        # A class archive would only shorten the start, which is not measured.
        script = self.build.root / "cli/src/main/sh/launch.sh"
        return ["env", f"CMPC_JAR={self.jar}", f"CMPC_CACHE={os.devnull}", "sh", script]

    def start(self) -> None:
        super().start()
        file = self.directory / "job.toml"
        file.write_text(self.host.text("host", 0))
        for source, table in zip("ab", self.host.files, strict=True):
            self.command(source, "submit", file, table)
        for source in "ab":
            self.finish(source, lambda: None)
        self.spawn("master", "lead", self.operation.upper(), file, piped=True)

    def step(self, line: str | Path) -> Sample:
        """Has the master lead its next phase."""
        master = self.processes["master"]
        assert master.stdin and master.stdout
        before = {party: processor_seconds(process.pid) for party, process in self.processes.items()}
        sent, start = loopback_bytes(), time.perf_counter()
        master.stdin.write(f"{line}\n".encode())
        if not select.select([master.stdout], [], [], LONGEST_COMMAND)[0] or not master.stdout.readline():
            raise self.failure("master", "did not finish a round")
        seconds, sent = time.perf_counter() - start, loopback_bytes() - sent
        used = {party: processor_seconds(self.processes[party].pid) - before[party] for party in before}
        self.settle()
        return Sample(seconds, sent, used)
