from django.urls import path

from webapp.tables.views import editor, exports, grids, history, imports, settings, undo

urlpatterns = [
    path("tables/<slug:name>/", editor.rows, name="rows"),
    path("tables/<slug:name>/grid/", grids.grid, name="grid"),
    path("tables/<slug:name>/grid.xlsx", grids.export_grid, name="export_grid"),
    path("tables/<slug:name>/new/", editor.edit_row, name="new_row"),
    path("tables/<slug:name>/<int:row_id>/", editor.edit_row, name="edit_row"),
    path("tables/<slug:name>/delete/", editor.delete_rows, name="delete_rows"),
    path("tables/<slug:name>/paste/", imports.paste_rows, name="paste_rows"),
    path("tables/<slug:name>.<slug:extension>", exports.export_table, name="export_table"),
    path("settings/", settings.settings, name="settings"),
    path("settings/departments/", settings.departments, name="departments"),
    path("history/", history.history, name="history"),
    path("history/<int:change_set_id>/undo/", undo.undo_import, name="undo_import"),
    path("files/", imports.files, name="files"),
    path("files/<int:upload_id>/", imports.import_preview, name="import_preview"),
    path("files/forget/", imports.forget_answers, name="forget_answers"),
    path("files/blank.xlsx", exports.blank_workbook, name="blank_workbook"),
    path("files/plant.<slug:extension>", exports.export_plant, name="export_plant"),
]
