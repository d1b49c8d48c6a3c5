from django.urls import path

from webapp.board.views import current, deliveries, editing, printouts, promise, tablet, versions

urlpatterns = [
    path("runs/<int:number>/draft/", editing.draft, name="draft"),
    path("runs/<int:number>/draft/chart/", editing.chart, name="draft_chart"),
    path("runs/<int:number>/draft/bar/", editing.bar, name="draft_bar"),
    path("runs/<int:number>/draft/finish/", editing.finish, name="finish_draft"),
    path("runs/<int:number>/deliveries/", deliveries.deliveries, name="deliveries"),
    path("runs/<int:number>/why/", deliveries.why, name="why_late"),
    path("runs/<int:number>/changes/", versions.changes, name="run_changes"),
    path("runs/<int:number>/publish/", versions.publish_run, name="publish"),
    path("floor/<slug:name>/", current.current, name="current_plan"),
    path("floor/<slug:name>/chart/", current.chart, name="actual_chart"),
    path("floor/<slug:name>/print/", printouts.printout, name="printout"),
    path("floor/<slug:name>/machines/", tablet.tablet, name="tablet"),
    path("promise/", promise.promise, name="promise"),
]
