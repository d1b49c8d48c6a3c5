from django.urls import path

from webapp.home import overview, scenarios, views
from webapp.home.guides.views import next_step

urlpatterns = [
    path("", views.plants, name="plants"),
    path("plants/new/", views.new_plant, name="new_plant"),
    path("examples/<slug:name>/", views.open_example, name="open_example"),
    path("plants/<int:plant_id>/", overview.overview, name="plant"),
    path("plants/<int:plant_id>/delete/", views.delete_plant, name="delete_plant"),
    path("plants/<int:plant_id>/today/", overview.today, name="today"),
    path("plants/<int:plant_id>/next-step/", next_step, name="next_step"),
    path("plants/<int:plant_id>/scenarios/", scenarios.scenarios, name="scenarios"),
    path("plants/<int:plant_id>/compare/", scenarios.compare, name="compare"),
]
