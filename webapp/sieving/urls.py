from django.urls import path

from webapp.sieving.views import accepting, recording, replanning, sizes

urlpatterns = [
    path("sieving/sizes/", sizes.size_distributions, name="size_distributions"),
    path("sieving/sizes/figures/", sizes.size_figures, name="size_figures"),
    path("runs/<int:number>/sieving/replan/", replanning.replan, name="replan_sieves"),
    path("runs/<int:number>/sieving/accept/", accepting.accept, name="accept_suggestions"),
    path("runs/<int:number>/sieving/record/", recording.record_days, name="record_days"),
]
