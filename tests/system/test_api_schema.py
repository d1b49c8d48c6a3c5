"""schemathesis against the API of a server on loopback."""

import subprocess
import sys
from pathlib import Path

import pytest

from benchmark.visitor import Visitor, prepare
from tests import samples
from tests.system import processes

# Left out: checks that want every well-formed request accepted, though its codes may be unknown.
CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,"
    "response_schema_conformance,ignored_auth,missing_required_header"
)
CONFIGURATION = """
[[operations]]
include-path = "/api/v1/tables/{table}"
parameters = { table = "%s" }
"""


@pytest.mark.slow
def test_no_request_breaks_the_api_or_its_description(tmp_path):
    (tmp_path / "data").mkdir()
    prepare(processes.environment(tmp_path), samples.folder(tmp_path / "plant"))
    with processes.server(tmp_path) as address:
        visitor = Visitor(f"{address}/")
        visitor.plan("weave", weave_mode="looms")
        visitor.post("runs/1/publish/", {"replaces": [""]})
        (tmp_path / "schemathesis.toml").write_text(CONFIGURATION % "orders")
        command = [Path(sys.executable).with_name("st"), "run", f"{address}/api/v1/openapi.json"]
        command += ["--header", f"Authorization: Bearer {visitor.token}", "--checks", CHECKS]
        command += ["--phases", "examples,coverage,fuzzing", "--max-examples", "25", "--seed", "1"]
        environment = processes.environment(tmp_path, no_proxy="*")
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False
        )
        assert done.returncode == 0, done.stdout + done.stderr
        assert "Tested: 12" in done.stdout, done.stdout
