"""Finds the texts to translate.

The planners cannot mark theirs, as they know nothing of Django, and `runs.report.worded` translates
them later. So every string in the source that is worded as a sentence counts too.
"""

import ast
import re
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from django.utils.translation.template import templatize

KEYWORDS = {
    **DEFAULT_KEYWORDS,
    **dict.fromkeys(["gettext_lazy", "gettext_noop"]),
    "ngettext_lazy": DEFAULT_KEYWORDS["ngettext"],
    "pgettext_lazy": DEFAULT_KEYWORDS["pgettext"],
}
MESSAGE_MAKERS = ("Message", "message", "naming")
SENTENCE = re.compile(r"[A-Z“]\S* .*[.?:]|(?=.* [a-z]+\b).*%\(\w+\).*")
# What speaks to whoever installs or develops Millplan, in English.
NOT_FOR_SCHEDULERS = {
    "cli",
    "management",
    "migrations",
    "translating",
    "settings.py",
    "backups.py",
    "damage.py",
}


def extracted(root: Path) -> Catalog:
    """From a checkout."""
    catalog = Catalog()
    for path in _sources(root):
        place = [(path.relative_to(root).as_posix(), 0)]
        source = path.read_text(encoding="utf-8")
        if path.suffix == ".html":
            # What comes out has the calls of Python, but the indentation of HTML.
            source = "\n".join(line.lstrip() for line in templatize(source).splitlines())
        marked = extract("python", BytesIO(source.encode()), KEYWORDS, ["Translators:"])
        for _line, text, comments, context in marked:
            catalog.add(text, locations=place, auto_comments=comments, context=context)
        for text in _unmarked_sentences(ast.parse(source)) if path.suffix == ".py" else []:
            catalog.add(text, locations=place)
    return catalog


def _sources(root: Path) -> list[Path]:
    patterns = ["webapp/**/*.py", "planning/**/*.py", "templates/**/*.html"]
    found = [path for pattern in patterns for path in sorted(root.glob(pattern))]
    return [path for path in found if NOT_FOR_SCHEDULERS.isdisjoint(path.relative_to(root).parts)]


def _unmarked_sentences(node: ast.AST) -> Iterator[str]:
    match node:
        case ast.Expr(ast.Constant()) | ast.JoinedStr() | ast.Assert():
            return  # a docstring, or what cannot be translated anyway
        case ast.Call(ast.Attribute(ast.Name("logger"))):
            return
        case ast.Call(ast.Name(name)) if "gettext" in name or name == "_":
            return
        case ast.Call(ast.Name(name), [ast.Constant(str(text)), *_]) if name in MESSAGE_MAKERS:
            yield text
        case ast.Constant(str(text)) if SENTENCE.fullmatch(text):
            yield text
    for child in ast.iter_child_nodes(node):
        yield from _unmarked_sentences(child)
