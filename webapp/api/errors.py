"""Every refusal has one shape."""

from collections.abc import Sequence
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from ninja import Field, NinjaAPI, Schema
from ninja.errors import AuthenticationError, HttpError, ValidationError

from webapp.board.adapters import ImpossibleError
from webapp.board.forms import FieldError
from webapp.runs.queueing import QueueFullError
from webapp.tables.reading.cells import CellError

MOST_FAULTS = 200


class Remark(Schema):
    text: str
    row: int | None = Field(default=None, description="Among the rows that were sent, from 1")
    column: str | None = None


class Refusal(Schema):
    detail: str
    faults: list[Remark] = []


REFUSALS = {frozenset([400, 401, 403, 404, 409, 422, 429]): Refusal}


class RefusalError(Exception):
    def __init__(self, status: int, detail: str, faults: Sequence[Remark] = ()) -> None:
        super().__init__(detail)
        self.status, self.faults = status, faults


def invalid(faults: Sequence[Remark]) -> RefusalError:
    return RefusalError(422, _("Nothing was saved: the request has faults."), faults)


def _as_refusal(error: Exception) -> RefusalError:
    match error:
        case RefusalError():
            return error
        case ValidationError():
            places = [(".".join(map(str, own["loc"])), own["msg"]) for own in error.errors]
            return invalid([Remark(text=text, column=place) for place, text in places])
        case FieldError():
            return invalid([Remark(text=error.fault, column=error.name)])
        case AuthenticationError():
            return RefusalError(401, _("Send a valid token, as “Authorization: Bearer TOKEN”."))
        case HttpError():
            return RefusalError(error.status_code, str(error))
        case Http404():
            return RefusalError(404, _("There is no such thing in this plant."))
        case QueueFullError():
            return RefusalError(429, str(error))
    return RefusalError(409, str(error))


def _answer(_request: HttpRequest, error: Any) -> HttpResponse:
    refusal = _as_refusal(error)
    body = Refusal(detail=str(refusal), faults=list(refusal.faults[:MOST_FAULTS]))
    return JsonResponse(body.model_dump(), status=refusal.status)


@csrf_exempt
def no_such_route(request: HttpRequest, _address: str) -> HttpResponse:
    return _answer(request, Http404())


def handle_errors(api: NinjaAPI) -> None:
    ours = (RefusalError, QueueFullError, ImpossibleError, CellError)
    for kind in (*ours, ValidationError, AuthenticationError, HttpError, Http404):
        api.add_exception_handler(kind, _answer)
