from importlib.util import find_spec

from django.conf import settings
from django.urls import include, path

from webapp.operations import views as operations

handler500 = operations.server_error
urlpatterns = [
    path("health/", operations.health, name="health"),
    path("", include("webapp.people.urls")),
    path("", include("webapp.api.urls")),
    path("", include("webapp.accounts.urls")),
    path("", include("webapp.home.urls")),
    path("plants/<int:plant_id>/", include("webapp.plants.urls")),
    path("plants/<int:plant_id>/", include("webapp.tables.urls")),
    path("plants/<int:plant_id>/", include("webapp.runs.urls")),
    path("plants/<int:plant_id>/", include("webapp.board.urls")),
    path("plants/<int:plant_id>/", include("webapp.load.urls")),
]
urlpatterns += [
    path("plants/<int:plant_id>/", include(f"{app}.urls"))
    for app in settings.DEPARTMENT_APPS
    if find_spec(f"{app}.urls")
]
