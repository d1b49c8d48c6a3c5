"""Static files: single ones out of libraries, without the megabytes that lie beside them."""

import hashlib
from collections.abc import Iterator
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles.finders import BaseFinder, get_finders
from django.core.files.storage import FileSystemStorage
from django.core.management import call_command
from whitenoise.storage import CompressedManifestStaticFilesStorage

FOLDERS = {
    "plotly.min.js": ("plotly", "plotly/package_data"),
    "swagger-ui-bundle.js": ("django-ninja", "ninja/static/ninja"),
    "swagger-ui.css": ("django-ninja", "ninja/static/ninja"),
    "swagger-ui.css.map": ("django-ninja", "ninja/static/ninja"),
}


class LibraryFinder(BaseFinder):
    def __init__(self) -> None:
        self._storages = {
            name: FileSystemStorage(str(distribution(library).locate_file(folder)))
            for name, (library, folder) in FOLDERS.items()
        }

    def find(self, path: str, find_all: bool = False, **options: Any) -> Any:
        if path not in self._storages:
            return []
        found = self._storages[path].path(path)
        return [found] if find_all else found

    def list(self, ignore_patterns: Any) -> Iterator[tuple[str, FileSystemStorage]]:
        yield from self._storages.items()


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


def collect_if_changed() -> None:
    """Compressing them takes seconds, which would be most of a restart."""
    digest = hashlib.sha256()
    for finder in get_finders():
        for name, storage in sorted(finder.list([]), key=lambda found: found[0]):
            digest.update(name.encode() + Path(storage.path(name)).read_bytes())
    stamp = Path(settings.STATIC_ROOT) / "collected.txt"
    if not stamp.exists() or stamp.read_text() != digest.hexdigest():
        stamp.unlink(missing_ok=True)
        call_command("collectstatic", verbosity=0, interactive=False)
        stamp.write_text(digest.hexdigest())
