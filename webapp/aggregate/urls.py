from django.urls import path

from webapp.aggregate.views import pairs, ranking

urlpatterns = [
    path("goals/", ranking.rank_goals, name="rank_goals"),
    path("goals/pairs/", pairs.goal_pairs, name="goal_pairs"),
]
