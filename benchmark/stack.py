"""Runs the services of docker-compose.yml as processes of this machine, on loopback.

Their commands, environments and health checks are the file's. Only what a container would keep
apart is exchanged: host names, ports and volumes.
"""

import os
import re
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Self

import psutil
import yaml

COMPOSE_FILE = Path(__file__).parent.parent / "docker-compose.yml"
LONGEST_START_SECONDS = 600


def postgres_folder() -> Path | None:
    """Debian keeps the server's programs off the PATH."""
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=""
    )
    return Path(found).resolve().parent if found else None


def is_available() -> bool:
    return bool(postgres_folder() and shutil.which("redis-server"))


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


class Stack:
    def __init__(self, **variables: str) -> None:
        """`variables` are those of the file .env."""
        self._services = yaml.safe_load(COMPOSE_FILE.read_text())["services"]
        self._variables = {"POSTGRES_PASSWORD": secrets.token_hex(), **variables}
        self._ports = {port: str(free_port()) for port in ("8000", "5432", "6379")}
        self._folder = Path(tempfile.mkdtemp(prefix="millplan-stack-"))
        self._folder.chmod(0o755)
        # PostgreSQL refuses to run as root.
        self._database_user = "postgres" if os.geteuid() == 0 else None
        self.processes: dict[str, subprocess.Popen[bytes]] = {}
        self.address = f"http://localhost:{self._ports['8000']}/"

    def __enter__(self) -> Self:
        self._create_cluster()
        return self

    def __exit__(self, *exception: object) -> None:
        for name in reversed(list(self.processes)):
            self.stop(name, signal.SIGQUIT if name == "db" else signal.SIGKILL)
        shutil.rmtree(self._folder, ignore_errors=True)

    def environment(self, service: str) -> dict[str, str]:
        given = self._services[service].get("environment", {})
        path = [str(Path(sys.executable).parent), str(postgres_folder()), os.environ["PATH"]]
        own = {name: self._localised(value) for name, value in given.items()}
        return {**os.environ, "PATH": os.pathsep.join(path), "no_proxy": "*", **own}

    def start(self, name: str, **overrides: str) -> None:
        """A name such as worker-2 is a further copy of a service. Waits until it is healthy."""
        service = name.partition("-")[0]
        with (self._folder / f"{name}.log").open("a") as log:
            self.processes[name] = subprocess.Popen(
                self._command(service),
                env=self.environment(service) | overrides,
                cwd=self._folder,
                stdout=log,
                stderr=log,
                user=self._database_user if service == "db" else None,
            )
        deadline = time.monotonic() + LONGEST_START_SECONDS
        while not self.is_healthy(service):
            if self.processes[name].poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"{name} did not start:\n{self.log(name)}")
            time.sleep(0.5)

    def stop(self, name: str, how: signal.Signals = signal.SIGKILL) -> None:
        process = self.processes.pop(name)
        process.send_signal(how)
        process.wait()

    def is_healthy(self, service: str) -> bool:
        _cmd, *check = map(self._localised, self._services[service]["healthcheck"]["test"])
        done = subprocess.run(
            check, env=self.environment(service), capture_output=True, check=False
        )
        return done.returncode == 0

    def descendants(self, name: str) -> list[psutil.Process]:
        return psutil.Process(self.processes[name].pid).children(recursive=True)

    def log(self, name: str) -> str:
        return (self._folder / f"{name}.log").read_text()

    def _command(self, service: str) -> list[str]:
        if service == "db":
            where = ["-h", "127.0.0.1", "-p", self._ports["5432"], "-k", ""]
            return ["postgres", "-D", str(self._folder / "db"), *where]
        command = list(map(self._localised, self._services[service]["command"]))
        return [*command, "--bind", "127.0.0.1"] if service == "redis" else command

    def _localised(self, text: str) -> str:
        def variable(match: re.Match[str]) -> str:
            name, kind, default = match.groups()
            return self._variables[name] if kind == "?" else self._variables.get(name, default)

        text = re.sub(r"\b(8000|5432|6379)\b", lambda port: self._ports[port[0]], text)
        text = re.sub(r"(?<=[@/])(db|redis)(?=:)|0\.0\.0\.0", "127.0.0.1", text)
        text = str(self._folder / "data") if text == "/data" else text
        return re.sub(r"\$\{(\w+):([-?])(.*?)\}", variable, text)

    def _create_cluster(self) -> None:
        """What the PostgreSQL image does at its first start."""
        environment, cluster = self.environment("db"), self._folder / "db"
        (password := self._folder / "password").write_text(environment["POSTGRES_PASSWORD"])
        (self._folder / "data").mkdir()
        cluster.mkdir(mode=0o700)
        if self._database_user:
            shutil.chown(cluster, self._database_user)
        shared: dict[str, Any] = {"env": environment, "user": self._database_user, "cwd": cluster}
        shared |= {"check": True, "capture_output": True}
        account = [
            "-U",
            environment["POSTGRES_USER"],
            "-A",
            "scram-sha-256",
            "--pwfile",
            str(password),
        ]
        subprocess.run(["initdb", "-D", ".", "-E", "UTF8", "--no-sync", *account], **shared)
        create = f"CREATE DATABASE {environment['POSTGRES_DB']}".encode()
        subprocess.run(
            ["postgres", "--single", "-D", str(cluster), "postgres"], input=create, **shared
        )
