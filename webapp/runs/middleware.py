from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin
from django_htmx.http import HttpResponseClientRefresh

from webapp.plants.access import membership_of
from webapp.runs.queueing import QueueFullError


class QueueFullMiddleware(MiddlewareMixin):
    """Many pages start runs, and any of them can find the plant's queue full."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        membership = membership_of(request)
        if not (isinstance(error, QueueFullError) and membership):
            return None
        messages.error(request, str(error))
        if getattr(request, "htmx", False):
            return HttpResponseClientRefresh()
        return redirect("planner", membership.plant_id, error.planner_name)
