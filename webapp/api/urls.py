from django.contrib.auth.decorators import login_not_required
from django.urls import path
from ninja import NinjaAPI

from webapp.api import floor, promises, runs, tables, views
from webapp.api.access import Bearer
from webapp.api.errors import handle_errors, no_such_route

# ninja's own page loads its scripts from the internet, unless ninja is an installed app; and that
# would make every solve wait for pydantic to load.
api = NinjaAPI(title="Millplan", version="1", urls_namespace="api", auth=Bearer(), docs_url=None)
handle_errors(api)
api.add_router("/tables", tables.router)
for module in (runs, floor, promises):
    api.add_router("", module.router)

routes = api.urls
routes[0].append(path("<path:_address>", no_such_route))
for route in routes[0]:
    assert route.callback
    login_not_required(route.callback)

urlpatterns = [
    path("api/", views.docs, name="api_docs"),
    path("api/v1/", routes),
    path("plants/<int:plant_id>/tokens/", views.tokens, name="api_tokens"),
]
