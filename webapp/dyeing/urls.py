from django.urls import path

from webapp.dyeing.views import capacity, cleaning, cutting, inspection

urlpatterns = [
    path("dyeing/cut/", cutting.cut_lots, name="cut_lots"),
    path("dyeing/dyed/", inspection.mark_dyed, name="mark_dyed"),
    path("dyeing/redye/", inspection.redye, name="redye"),
    path("dyeing/cleaning/", cleaning.cleaning_grid, name="cleaning_grid"),
    path("dyeing/capacity/", capacity.daily_capacity, name="daily_capacity"),
]
