"""Drives a server on loopback as a browser or an ERP would."""

import html
import json
import re
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from http.cookiejar import CookieJar
from pathlib import Path
from typing import Any
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener
from uuid import uuid4

USER, PASSWORD = "benchmark", "warp-and-weft"
PREPARE = """
import sys, django
from pathlib import Path
django.setup()
from django.core.management import call_command
call_command("migrate", verbosity=0)
from webapp.accounts.models import User
from webapp.home.new_plants import create_from_files
name, password, *folders = sys.argv[1:]
owner = User.objects.create_superuser(name, password=password)
for folder in folders:
    create_from_files(owner, Path(folder))
"""


def prepare(environment: Mapping[str, str], *plants: Path) -> None:
    """Fills a new database with an account and its plants, numbered from 1."""
    environment = {**environment, "DJANGO_SETTINGS_MODULE": "webapp.settings"}
    command = [sys.executable, "-c", PREPARE, USER, PASSWORD, *map(str, plants)]
    subprocess.run(command, env=environment, check=True)


class Visitor:
    def __init__(self, address: str, plant: int = 1) -> None:
        self.address, self._plant, self.cookies = address, plant, CookieJar()
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self.cookies))
        self.get("/sign-in/")
        self.post("/sign-in/", {"username": [USER], "password": [PASSWORD]})

    @cached_property
    def token(self) -> str:
        page = self.post("tokens/", {"name": ["ERP"], "may_write": ["on"]})
        return str(re.findall(r'value="(millplan_.*?)"', page)[0])

    def api(self, path: str, body: object = None) -> Any:
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        data = None if body is None else json.dumps(body).encode()
        return json.loads(self._text(Request(self.url(f"/api/v1/{path}"), data, headers)))

    def url(self, path: str) -> str:
        """Within the plant, unless it starts with a slash."""
        return self.address + (path[1:] if path.startswith("/") else f"plants/{self._plant}/{path}")

    def get(self, path: str) -> str:
        return self._text(Request(self.url(path)))

    def fetch(self, path: str) -> bytes:
        with self._opener.open(self.url(path)) as response:
            return bytes(response.read())

    def post(self, path: str, fields: Mapping[str, Sequence[object]], target: str = "") -> str:
        headers = {"X-CSRFToken": self._csrf_token()}
        headers |= {"HX-Request": "true", "HX-Target": target} if target else {}
        return self._text(Request(self.url(path), urlencode(fields, doseq=True).encode(), headers))

    def upload(self, path: str, name: str, content: bytes) -> tuple[str, str]:
        """Returns the path of the page that it leads to, and that page."""
        boundary = uuid4().hex
        head = f'--{boundary}\r\nContent-Disposition: form-data; name="files"; filename="{name}"'
        body = f"{head}\r\n\r\n".encode() + content + f"\r\n--{boundary}--\r\n".encode()
        headers = {
            "Content-Type": f"multipart/form-data; boundary={boundary}",
            "X-CSRFToken": self._csrf_token(),
        }
        with self._opener.open(Request(self.url(path), body, headers)) as response:
            return urlsplit(response.url).path, response.read().decode()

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

    def _csrf_token(self) -> str:
        return next(cookie.value or "" for cookie in self.cookies if cookie.name == "csrftoken")

    def _text(self, request: Request) -> str:
        with self._opener.open(request) as response:
            return str(response.read().decode())
