"""Serves plotly.min.js from the plotly package, without the data sets that lie beside it."""

from collections.abc import Iterator
from importlib.metadata import distribution
from typing import Any

from django.contrib.staticfiles.finders import BaseFinder
from django.core.files.storage import FileSystemStorage
from whitenoise.storage import CompressedManifestStaticFilesStorage

SCRIPT = "plotly.min.js"


class PlotlyFinder(BaseFinder):
    def __init__(self) -> None:
        self._storage = FileSystemStorage(
            str(distribution("plotly").locate_file("plotly/package_data"))
        )

    def find(self, path: str, find_all: bool = False, **options: Any) -> Any:
        if path != SCRIPT:
            return []
        return [self._storage.path(SCRIPT)] if find_all else self._storage.path(SCRIPT)

    def list(self, ignore_patterns: Any) -> Iterator[tuple[str, FileSystemStorage]]:
        yield SCRIPT, self._storage


class Storage(CompressedManifestStaticFilesStorage):  # type: ignore[misc]
    """Names carry a hash of the content, also in imports, so that browsers can cache for good."""

    _patterns: dict[str, Any]
    support_js_module_import_aggregation = True

    def post_process(self, paths: dict[str, Any], **options: Any) -> Any:
        # Searching five megabytes of Plotly for imports, of which it has none, takes seconds.
        self._patterns = {
            pattern.replace("*.js", "js/*.js"): rules for pattern, rules in self._patterns.items()
        }
        return super().post_process(paths, **options)
