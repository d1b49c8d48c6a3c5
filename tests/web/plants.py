"""A plant, driven through its pages."""

import html
import re
from collections import defaultdict

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from webapp.plants.models import Plant
from webapp.runs.executing import execute
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored


def text_of(response):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", response.text)).split())


def filled_in(*forms):
    """What a browser would send for some forms as they are shown."""
    fields = {}
    for field in (field for form in forms for field in form):
        fields[field.html_name] = field.value() or ""
        if field.widget_type == "dateandtime":
            day, _, hour = fields[field.html_name].partition(" ")
            fields |= {field.html_name: day, f"{field.html_name}_time": hour}
    return fields


def grid_fields(page):
    """What a browser would send for a grid, and the name of each cell by its label."""
    fields, names = defaultdict(list), {}
    for tag in re.findall(r"<input [^>]*>", page.text):
        found = {name: html.unescape(text) for name, text in re.findall(r'(\S+)="(.*?)"', tag)}
        if "value" in found:
            fields[found["name"]].append(found["value"])
            names[found.get("aria-label")] = found["name"]
    return dict(fields), names


class Mill:
    def __init__(self, client, name="New", department="weaving"):
        self.client = client
        fields = {"general_settings-name": name, "departments": department}
        client.post(reverse("new_plant"), fields)
        self.plant = Plant.objects.latest("pk")

    def url(self, route, *arguments):
        return reverse(route, args=[self.plant.pk, *arguments])

    def get(self, route, *arguments, **query):
        return self.client.get(self.url(route, *arguments), query)

    def post(self, route, /, *arguments, **fields):
        return self.client.post(self.url(route, *arguments), fields, follow=True)

    def preview(self, files, **fields):
        return self.post("files", files=[SimpleUploadedFile(*file) for file in files], **fields)

    def confirm(self, preview):
        fields = {"fingerprint": preview.context["preview"].fingerprint}
        return self.client.post(preview.request["PATH_INFO"], fields, follow=True)

    def load(self, files, **fields):
        preview = self.preview(files, **fields)
        assert [str(fault) for fault in preview.context["faults"]] == []
        return self.confirm(preview)

    def snapshot(self):
        return Stored(self.plant).snapshot(all_tables().values())

    def rows(self, table):
        return self.snapshot().tables[table]

    def row_id(self, table, first_value):
        rows = Stored(self.plant).rows(all_tables()[table])
        return next(pk for pk, row in rows.items() if next(iter(row.values())) == first_value)

    def open_row(self, table, code):
        row_id = self.row_id(table, code)
        return row_id, filled_in(self.get("edit_row", table, row_id).context["form"])

    def edit(self, table, which, **changes):
        row_id, fields = self.open_row(table, which)
        return self.post("edit_row", table, row_id, **{**fields, **changes})

    def open_settings(self):
        return filled_in(*(form for _group, form in self.get("settings").context["groups"]))

    def start(self, time_limit=3, weave_mode="looms"):
        return self.queue("weave", time_limit=time_limit, weave_mode=weave_mode)

    def plan(self, **options):
        return self._execute(self.start(**options))

    def queue(self, planner, **fields):
        self.post("planner", planner, **{"time_limit": 3, **fields})
        return self.plant.runs.latest("pk")

    def solve(self, planner, **fields):
        return self._execute(self.queue(planner, **fields))

    def plan_mix(self, minimums="market"):
        return self.solve("mix", mix_goal="contribution", mix_minimums=minimums)

    def plan_dyeing(self, goal="makespan"):
        return self.solve("dye", dye_goal=goal)

    def _execute(self, run):
        execute(run.pk)
        run.refresh_from_db()
        return run
