from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from webapp.accounts.translating import catalogs
from webapp.accounts.translating.extraction import extracted


class Command(BaseCommand):
    help = "Merges the source's texts into each catalog, compiles it, and lists what it lacks."

    def handle(self, *arguments: Any, **options: Any) -> None:
        source, unfinished = extracted(settings.PACKAGE.parent), []
        for language in catalogs.translated_languages():
            catalog, path = catalogs.merged(language, source), catalogs.path_of(language)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(catalogs.as_po(catalog))
            path.with_suffix(".mo").write_bytes(catalogs.as_mo(catalog))
            faults = list(catalogs.faults(catalog))
            for message, fault in faults:
                self.stdout.write(f"{message.locations[0][0]}: {fault}: {message.id!r}")
            self.stdout.write(f"{language}: {len(catalog) - len(faults)} of {len(catalog)} texts")
            unfinished += [str(path)] if faults else []
        if unfinished:
            raise CommandError(f"Fill in {', '.join(unfinished)}, and run this again.")
