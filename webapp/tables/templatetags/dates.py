from django import template

from webapp.plants.formats import Formats
from webapp.tables.widgets import DateInput

register = template.Library()


@register.simple_tag(takes_context=True)
def date_input(
    context: template.Context, name: str, value: object, label: str, **attrs: str
) -> str:
    """For a form that is written by hand. Read what it sends with `forms.typing_style`."""
    return DateInput(label, Formats.of(context["plant"])).render(
        name, str(value or ""), dict(attrs)
    )
