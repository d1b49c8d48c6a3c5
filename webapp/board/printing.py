"""Sheets for the floor, as PDF."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any
from xml.sax.saxutils import escape

import pymupdf_fonts
from django.utils.translation import gettext as _
from reportlab.lib import colors
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Flowable, PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

# PDF's own fonts lack most letters outside Western Europe.
PLAIN, BOLD = "notos", "notosbo"
PAGE, MARGIN, SIZE, PADDING = landscape(A4), 12 * mm, 9, 12
WIDEST_COLUMN, NARROWEST_BLANK = 70 * mm, 26 * mm


@dataclass(frozen=True)
class Section:
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    numbers: Sequence[int] = ()  # the columns that are right-aligned
    starts_page: bool = False


@cache
def _load_fonts() -> None:
    for name in (PLAIN, BOLD):
        registerFont(TTFont(name, io.BytesIO(pymupdf_fonts.myfont(name))))


def write_pdf(title: str, subtitle: str, sections: Sequence[Section]) -> bytes:
    _load_fonts()

    def frame(canvas: Any, document: Any) -> None:
        canvas.setFont(BOLD, 12)
        canvas.drawString(MARGIN, PAGE[1] - MARGIN - 6, title)
        canvas.setFont(PLAIN, 8)
        canvas.drawString(MARGIN, 7 * mm, subtitle)
        canvas.drawRightString(PAGE[0] - MARGIN, 7 * mm, _("Page %d") % document.page)

    heading = ParagraphStyle("heading", fontName=BOLD, fontSize=11, leading=18)
    story: list[Flowable] = []
    for section in sections:
        if story:
            story.append(PageBreak() if section.starts_page else Spacer(0, 5 * mm))
        story.append(_table(section))
    story = story or [Paragraph(escape(_("Nothing is planned for this time.")), heading)]
    content = io.BytesIO()
    margins: dict[str, Any] = {
        "leftMargin": MARGIN - 6,
        "rightMargin": MARGIN - 6,
        "topMargin": MARGIN + 10,
        "bottomMargin": MARGIN,
    }
    document = SimpleDocTemplate(content, pagesize=PAGE, title=title, author="Millplan", **margins)
    document.build(story, onFirstPage=frame, onLaterPages=frame)
    return content.getvalue()


def _table(section: Section) -> Table:
    """Its title is a row, so that it repeats on every page with the headings."""
    natural, widths = _widths(section)
    plain = ParagraphStyle("cell", fontName=PLAIN, fontSize=SIZE, leading=SIZE + 3)
    rows = [
        [
            Paragraph(escape(text), plain) if natural[place] > widths[place] else text
            for place, text in enumerate(row)
        ]
        for row in section.rows
    ]
    style: list[Any] = [
        ("FONT", (0, 0), (-1, -1), PLAIN, SIZE),
        ("FONT", (0, 0), (-1, 0), BOLD, 11),
        ("FONT", (0, 1), (-1, 1), BOLD, SIZE),
        ("SPAN", (0, 0), (-1, 0)),
        ("LEFTPADDING", (0, 0), (-1, 0), 0),
        ("BACKGROUND", (0, 1), (-1, 1), colors.HexColor("#e6e8ee")),
        ("GRID", (0, 1), (-1, -1), 0.4, colors.HexColor("#8b93a6")),
        ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
        ("TOPPADDING", (0, 0), (-1, -1), 4),
        ("BOTTOMPADDING", (0, 0), (-1, -1), 5),
        *(("ALIGN", (place, 1), (place, -1), "RIGHT") for place in section.numbers),
    ]
    title = [section.title, *[""] * (len(widths) - 1)]
    return Table([title, list(section.headings), *rows], widths, style=style, repeatRows=2)


def _widths(section: Section) -> tuple[list[float], list[float]]:
    """What each column needs, and what it gets. Blank columns, for writing in, take the rest."""
    columns = list(zip(section.headings, *section.rows, strict=True))
    natural = [PADDING + 1 + max(stringWidth(text, BOLD, SIZE) for text in own) for own in columns]
    blank = [not any(own[1:]) for own in columns]
    widths = [
        max(w, NARROWEST_BLANK) if is_blank else min(w, WIDEST_COLUMN)
        for w, is_blank in zip(natural, blank, strict=True)
    ]
    spare = PAGE[0] - 2 * MARGIN - sum(widths)
    if spare < 0 or not any(blank):
        return natural, [width * (1 + spare / sum(widths)) for width in widths]
    return natural, [
        w + spare / sum(blank) * is_blank for w, is_blank in zip(widths, blank, strict=True)
    ]
