from django import template
from django.template.context import RequestContext

from webapp.home.navigation import Link

register = template.Library()


@register.simple_tag(takes_context=True)
def current_link(context: RequestContext, links: list[Link]) -> Link | None:
    """A page that has no link of its own names the one that it stands under."""
    here = (context.request.path, context.get("section_url"))
    return next((link for link in links if link.url in here), None)
