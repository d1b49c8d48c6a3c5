"""The inputs that forms have beside plain text."""

from contextlib import suppress
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from webapp.plants.formats import Formats
from webapp.tables.reading import dates

ORDER_BY_FIRST_LETTER = {"d": dates.DAY_FIRST, "m": dates.MONTH_FIRST}


class SuggestingInput(forms.TextInput):
    template_name = "widgets/suggesting_input.html"

    def __init__(self, suggestions: list[str]) -> None:
        super().__init__({"autocomplete": "off"})
        self.suggestions = suggestions

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        return {**super().get_context(name, value, attrs), "suggestions": self.suggestions}


class DateInput(forms.TextInput):
    """Its value is ISO text, or whatever was typed if that is no date.

    The browser's own input follows the browser's language, in which 03/04 may be another day than
    in the plant's. So it is used only where there is no style.
    """

    template_name = "widgets/date.html"

    def __init__(self, label: str, formats: Formats | None) -> None:
        super().__init__({"aria-label": label})
        self._pattern = formats.date_pattern if formats else None

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        if self._pattern:
            letters = {"dd": _("dd"), "mm": _("mm"), "yyyy": _("yyyy")}
            context["widget"] |= {"pattern": self._pattern, "hint": self._filled(letters)}
            with suppress(ValueError):
                day = date.fromisoformat(value or "")
                parts = {"dd": f"{day.day:02}", "mm": f"{day.month:02}", "yyyy": f"{day.year:04}"}
                context["widget"]["value"] = self._filled(parts)
        return context

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        """By the pattern that the form showed, even if the plant's style has changed since."""
        text = data.get(name, "").strip()
        order = ORDER_BY_FIRST_LETTER.get(data.get(f"{name}_pattern", "")[:1], "")
        day = dates.readings(text).get(order)
        return day.isoformat() if type(day) is date else text

    def _filled(self, parts: dict[str, str]) -> str:
        text = self._pattern or ""
        for letters, part in parts.items():
            text = text.replace(letters, part)
        return text


class DateAndTimeInput(forms.MultiWidget):
    """The time may stay blank."""

    template_name = "widgets/date_and_time.html"

    def __init__(self, label: str, formats: Formats | None = None) -> None:
        hour = forms.TextInput({"type": "time", "aria-label": _("%s, time of day") % label})
        super().__init__({"": DateInput(label, formats), "time": hour})

    def decompress(self, value: str | None) -> list[str]:
        day, _space, hour = (value or "").rpartition(" ")
        return [day, hour] if day and ":" in hour else [value or "", ""]

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        """One text, as a file would hold it."""
        day = self.widgets[0].value_from_datadict(data, files, name)
        return f"{day} {data.get(f'{name}_time', '')}".strip()
