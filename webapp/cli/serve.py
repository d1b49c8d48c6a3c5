"""`millplan serve`."""

import gc
import signal
import socket
import sys
from argparse import Namespace
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from waitress.server import create_server

from webapp.cli.main import BAD_INPUT
from webapp.operations.upgrading import upgrade
from webapp.runs.background import start_threads
from webapp.staticfiles import collect_if_changed
from webapp.tables.reading.limits import MOST_BYTES

EVERY_ADDRESS = ("0.0.0.0", "::")


def run(options: Namespace) -> int:
    upgrade()
    collect_if_changed()
    settings.ALLOWED_HOSTS += _host_names(options.host)
    try:
        server = create_server(
            get_wsgi_application(),
            host=options.host,
            port=options.port,
            threads=8,
            max_request_body_size=4 * MOST_BYTES,
            # Django trusts none of them; the first-account page must see that a proxy sent them.
            clear_untrusted_proxy_headers=False,
        )
    except (OSError, ValueError, OverflowError) as error:
        print(f"Cannot listen on {options.host}, port {options.port}: {error}", file=sys.stderr)
        print("Choose another with --host or --port.", file=sys.stderr)
        return BAD_INPUT
    import_module(settings.ROOT_URLCONF)  # or the first visitor waits for every view to load
    gc.freeze()  # what is loaded by now stays, and need not be swept again and again
    start_threads()
    shown = "localhost" if options.host in (*EVERY_ADDRESS, "127.0.0.1") else options.host
    print(f"Millplan is at http://{shown}:{getattr(server, 'effective_port', options.port)}/")
    print(f"Its data is in {settings.DATA_FOLDER}. Press Ctrl+C to stop.", flush=True)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    server.run()
    return 0


def _host_names(host: str) -> list[str]:
    """Opened to the network, it answers to any name unless MILLPLAN_HOSTS lists them."""
    if host not in EVERY_ADDRESS:
        return [f"[{host}]" if ":" in host else host, socket.gethostname()]
    return ["*"] if settings.ALLOWED_HOSTS == settings.LOCAL_HOSTS else []
