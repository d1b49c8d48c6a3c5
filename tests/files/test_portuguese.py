"""Everything that a scheduler reads is in Portuguese too."""

import html
import io
import json
import re
import threading
from pathlib import Path

import openpyxl
import pytest
from django.template.base import Lexer, TokenType
from django.test import Client
from django.utils import translation

from planning.limits import Limits
from planning.result import message
from tests.web.plants import text_of
from webapp.accounts.translating import catalogs
from webapp.accounts.translating.extraction import extracted
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.runs import solving
from webapp.runs.models import FORMAT_VERSION, RunResult, State
from webapp.runs.planners import all_planners
from webapp.runs.report import worded
from webapp.tables.schema import all_settings, all_tables

ROOT = Path(__file__).parents[2]
LANGUAGE = "pt-br"
READ_ALOUD = re.compile(r'\b(?:aria-label|title|placeholder|alt|data-confirm)="([^"]*)"')
WORD = re.compile(r"[^\W\d_]{3,}")
IN_ANY_LANGUAGE = {
    "Millplan",
    "CSV",
    "PDF",
    "English",
    "Português",
    "Brasil",
    "UTC",
    "API",
    "Ctrl",
    "min",
}
OPENS, CLOSES = "⟦", "⟧"


@pytest.fixture(scope="module")
def catalog():
    return catalogs.merged(LANGUAGE, extracted(ROOT))


def test_every_text_is_translated_with_its_placeholders(catalog):
    """`python manage.py translations` lists them too."""
    assert [(text.id, fault) for text, fault in catalogs.faults(catalog)] == []


def test_the_compiled_catalog_is_up_to_date(catalog):
    with translation.override(LANGUAGE):
        for text in filter(lambda text: text.id, catalog):
            if text.pluralizable:
                assert translation.ngettext(*text.id, 2) == text.string[1]
            elif text.context:
                assert translation.pgettext(text.context, text.id) == text.string
            else:
                assert translation.gettext(text.id) == text.string


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ('text = "Lot %(lot)s is late"\nmessage(text, lot=1)', ["Lot %(lot)s is late"]),
        ('TEXTS = {1: "No crew is free."}', ["No crew is free."]),
        ('naming("Shortfalls", names)', ["Shortfalls"]),
        ('"""A docstring is no text."""\nkey = "%(app)s_key"', []),
    ],
)
def test_the_planners_unmarked_sentences_are_found(tmp_path, source, expected):
    (tmp_path / "planning").mkdir()
    (tmp_path / "planning/check.py").write_text(source)
    assert [text.id for text in extracted(tmp_path) if text.id] == expected


@pytest.mark.parametrize(
    ("text", "translated"),
    [("%(a)s of %(b)d", "%(a)s de %(c)d"), ("%s of %d", "%d de %s"), ("%s%%", "%s%"), ("Yes", "")],
)
def test_a_faulty_translation_is_noticed(tmp_path, text, translated):
    faulty = extracted(tmp_path)
    faulty.add(text, translated)
    assert len(list(catalogs.faults(faulty))) == 1


def words_in(markup):
    markup = re.sub(r"<(script|code|svg)\b.*?</\1>", " ", markup, flags=re.S)
    text = " ".join([*READ_ALOUD.findall(markup), re.sub(r"<[^>]*>", " ", markup)])
    return html.unescape(text)


def test_no_template_has_words_that_are_not_marked():
    unmarked = {}
    for path in (ROOT / "templates").rglob("*.html"):
        source = re.sub(
            r"{% blocktranslate.*?endblocktranslate %}", "", path.read_text(), flags=re.S
        )
        source = re.sub(r"{% block width %}\w*", "", source)  # a class
        tokens = Lexer(source).tokenize()
        markup = "".join(token.contents for token in tokens if token.token_type == TokenType.TEXT)
        if words := set(WORD.findall(words_in(markup))) - IN_ANY_LANGUAGE:
            unmarked[path.name] = words
    assert unmarked == {}


def test_a_language_is_chosen_for_one_user_and_otherwise_by_the_browser(mill, sign_in):
    page = mill.client.post(
        "/language/", {"language": LANGUAGE}, headers={"referer": mill.url("files")}, follow=True
    )
    assert "Importar e exportar" in text_of(page)
    assert "Your plants" in text_of(sign_in("other").get("/"))
    assert "Entrar" in text_of(Client().get("/sign-in/", headers={"accept-language": "pt-BR"}))
    mill.client.post("/language/", {"language": "en"})
    assert "Your plants" in text_of(mill.client.get("/", headers={"accept-language": "pt-BR"}))


def test_a_solvers_message_is_worded_for_its_reader(mill):
    text = "The runs and setups on %(day)s take %(percent)s%% of the day."
    with translation.override(LANGUAGE):
        found = worded(message(text, day="Mon 1 Feb", percent=1250.5), Formats.of(mill.plant))
    assert found == "As corridas e os setups em Seg 1 Fev tomam 1.250,5% do dia."


@pytest.fixture
def bracketed(monkeypatch):
    """Puts brackets round whatever comes from a catalog, so that the rest shows."""

    portuguese = translation.trans_real.translation(LANGUAGE)
    known = {*portuguese._catalog.keys()}
    for name in ("gettext", "ngettext"):
        look_up = getattr(portuguese, name)

        def looked_up(text, *more, look_up=look_up):
            found = look_up(text, *more)
            return f"{OPENS}{found}{CLOSES}" if {text, (text, 0)} & known else found

        monkeypatch.setattr(portuguese, name, looked_up)


def outside_brackets(text):
    count = 1
    while count:
        text, count = re.subn(f"{OPENS}[^{OPENS}{CLOSES}]*{CLOSES}", " ", text)
    return set(WORD.findall(text))


def captions(data, key=""):
    """The texts of a chart that a reader sees."""
    if isinstance(data, dict):
        for name, value in data.items():
            yield from captions(value, key if key == "legend" and name.isdigit() else name)
    elif isinstance(data, list):
        for value in data:
            yield from captions(value, key)
    elif isinstance(data, str) and key in CAPTIONS:
        yield re.sub(r"<[^>]*>|%\{[^}]*\}", " ", data)


CAPTIONS = {"name", "text", "label", "legend", "lines", "note", "x", "y"}
CAPTIONS |= {"hovertext", "hovertemplate", "ticktext"}


def quickly_planned(mill, planner):
    """In English and in this process, as a worker would in its own."""
    fields = {name: mill.snapshot().settings[name] for name in planner.options}
    mill.post("planner", planner.name, time_limit=3, **fields)
    run = mill.plant.runs.latest("pk")
    limits = Limits(0.3) if planner.board or planner.name == "sieve" else Limits(60)
    with translation.override("en"):
        report = solving.solve(planner, run.snapshot, limits, lambda _: None, threading.Event())
    RunResult(run=run, format_version=FORMAT_VERSION, content=report.freeze()).save()
    run.state, run.status, run.objective = State.FINISHED, report.status, report.objective
    run.save()
    return mill.plant.runs.get(pk=run.pk)


def everything_shown(mill, run):
    routes = ["plant", "today", "files", "settings", "history", "load_report"]
    pages = [mill.get(route) for route in routes] + [mill.get("planner", run.planner.name)]
    for page in run.planner.pages(run.report):
        pages += [mill.get("run_page", run.number, page.name, table=t.name) for t in page.tables]
        for chart in page.charts:
            yield from captions(json.loads(mill.get("run_chart", run.number, chart.name).content))
    for page in pages:
        assert page.status_code == 200
        assert not re.search(r'(max|min|width|height)="\d+,\d|<progress[^>]*="\d+,\d', page.text)
        yield words_in(re.sub(r"<datalist.*?</datalist>", "", page.text, flags=re.S))
    workbook = io.BytesIO(mill.get("download_plan", run.number, "xlsx").content)
    for sheet in openpyxl.load_workbook(workbook, read_only=True):
        if not sheet.title.startswith("Input "):
            rows = sheet.iter_rows(max_row=20, values_only=True)
            yield from (cell for row in rows for cell in row if isinstance(cell, str))


@pytest.mark.parametrize(
    ("example", "planner"),
    [
        ("sperb-orders", "weave"),
        ("sperb-dyehouse", "dye"),
        ("knitting-mill", "knit"),
        ("sperb-catalog", "mix"),
        ("grain-small", "sieve"),
        ("textile-aggregate", "aggregate"),
        ("seasonal-workshop", "staffing"),
        ("six-jobs", "sequence"),
        ("job-shop-year", "simulate"),
    ],
)
def test_pages_charts_and_workbooks_show_only_translations_and_the_plants_own_words(
    empty, bracketed, example, planner
):
    solving.warm_up(all_planners()[planner])
    empty.client.post("/language/", {"language": LANGUAGE})
    empty.client.post(f"/examples/{example}/")
    empty.plant = Plant.objects.latest("pk")
    snapshot = empty.snapshot()
    own = [snapshot.settings[name] for name, c in all_settings().items() if not c.choices]
    for name, rows in snapshot.tables.items():
        texts = [n for n, column in all_tables()[name].columns.items() if not column.choices]
        own += [row[text] for row in rows for text in texts]
    allowed = {*WORD.findall(" ".join(v for v in own if isinstance(v, str))), "owner", "Plant"}

    run = quickly_planned(empty, all_planners()[planner])
    shown = [*everything_shown(empty, run)]
    assert sum(OPENS in text for text in shown) > 20
    assert set().union(*map(outside_brackets, shown)) - allowed - IN_ANY_LANGUAGE == set()
