from django.urls import include, path

urlpatterns = [
    path("", include("webapp.accounts.urls")),
    path("", include("webapp.home.urls")),
    path("plants/<int:plant_id>/", include("webapp.plants.urls")),
    path("plants/<int:plant_id>/", include("webapp.tables.urls")),
    path("plants/<int:plant_id>/", include("webapp.runs.urls")),
]
