"""A server of its own on loopback, with one plant, driven as a browser would."""

import html
import os
import re
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Mapping, Sequence
from http.cookiejar import CookieJar
from pathlib import Path
from typing import Self
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

from benchmark.command import Plant, write_plant

USER, PASSWORD = "benchmark", "warp-and-weft"
PREPARE = """
import sys, django
from pathlib import Path
django.setup()
from django.core.management import call_command
call_command("migrate", verbosity=0)
from webapp.accounts.models import User
from webapp.home.new_plants import create_from_files
owner = User.objects.create_superuser(sys.argv[2], password=sys.argv[3])
create_from_files(owner, Path(sys.argv[1]))
"""


class Site:
    def __init__(self, plant: Plant | Path) -> None:
        self._folder = tempfile.TemporaryDirectory()
        folder = Path(self._folder.name)
        if not isinstance(plant, Path):
            write_plant(plant, folder)
        environment = {
            **os.environ,
            "MILLPLAN_DATA": str(folder / "data"),
            "DATABASE_URL": "",
            "REDIS_URL": "",
            "DJANGO_SETTINGS_MODULE": "webapp.settings",
        }
        files = plant if isinstance(plant, Path) else folder
        (folder / "data").mkdir()
        subprocess.run(
            [sys.executable, "-c", PREPARE, files, USER, PASSWORD], env=environment, check=True
        )
        command = [sys.executable, "-m", "webapp.cli", "serve", "--port", "0"]
        self._server = subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True)
        self.cookies = CookieJar()
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self.cookies))

    def __enter__(self) -> Self:
        assert self._server.stdout
        self.address = self._server.stdout.readline().split()[-1]
        self.get("/sign-in/")
        self.post("/sign-in/", {"username": [USER], "password": [PASSWORD]})
        return self

    def __exit__(self, *exception: object) -> None:
        self._server.terminate()
        self._server.communicate()
        self._folder.cleanup()

    def url(self, path: str) -> str:
        """Within the plant, unless it starts with a slash."""
        return self.address + (path[1:] if path.startswith("/") else f"plants/1/{path}")

    def get(self, path: str) -> str:
        return self._text(Request(self.url(path)))

    def post(self, path: str, fields: Mapping[str, Sequence[object]], target: str = "") -> str:
        headers = {
            "X-CSRFToken": next(c.value or "" for c in self.cookies if c.name == "csrftoken")
        }
        headers |= {"HX-Request": "true", "HX-Target": target} if target else {}
        return self._text(Request(self.url(path), urlencode(fields, doseq=True).encode(), headers))

    def plan(self, planner: str, **options: object) -> None:
        """Makes run 1, in the shortest time on offer."""
        self.post(
            f"plan/{planner}/",
            {name: [value] for name, value in {"time_limit": 3, **options}.items()},
        )
        while "Download workbook" not in self.get("runs/1/"):
            time.sleep(1)

    @staticmethod
    def form_around(page: str, mark: str) -> dict[str, list[str]]:
        """The hidden fields before a mark, in its form."""
        form, fields = page[: page.index(mark)].rpartition("<form")[2], defaultdict(list)
        for name, value in re.findall(r'type="hidden" name="(.*?)" value="(.*?)"', form):
            fields[name].append(html.unescape(value))
        return dict(fields)

    def _text(self, request: Request) -> str:
        with self._opener.open(request) as response:
            return str(response.read().decode())
