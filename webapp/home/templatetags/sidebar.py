from django import template
from django.template.context import RequestContext

from webapp.home.navigation import Link

register = template.Library()


@register.simple_tag(takes_context=True)
def current_link(context: RequestContext, links: list[Link], parent: str) -> Link | None:
    here = (context.request.path, parent)
    return next((link for link in links if link.url in here), None)
