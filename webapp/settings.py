"""Settings. What a site may change comes from the environment: see docs/running.md."""

import os
from datetime import timedelta
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import dj_database_url

from webapp import environment
from webapp.datafolder import data_folder, secret_key
from webapp.operations.logs import advise_on_hosts

PACKAGE = Path(__file__).parent
# A wheel carries templates and static files inside the package; a checkout, beside it.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent
DATA_FOLDER = data_folder()

DEBUG = False
SECRET_KEY = os.environ.get("MILLPLAN_SECRET_KEY") or secret_key()
LOCAL_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
ALLOWED_HOSTS = [*LOCAL_HOSTS, *os.environ.get("MILLPLAN_HOSTS", "").replace(",", " ").split()]

_site = environment.address("MILLPLAN_URL", "https", "http")
SITE_URL = _site.geturl()
if _site.hostname:
    ALLOWED_HOSTS.append(_site.hostname)
    CSRF_TRUSTED_ORIGINS = [SITE_URL]
# Millplan itself speaks plain HTTP, so an https address means that a proxy stands before it.
IS_BEHIND_PROXY = _site.scheme == "https"
if IS_BEHIND_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST, SECURE_REDIRECT_EXEMPT = _site.netloc, ["^health/$"]
    SECURE_HSTS_SECONDS = 180 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

_mail = environment.address("MILLPLAN_MAIL", "smtp", "smtp+tls", "smtps")
# A link in a mail cannot be built from the request, whose host name anyone can choose.
SENDS_MAIL = bool(_mail.hostname and SITE_URL)
EMAIL_USE_TLS, EMAIL_USE_SSL = _mail.scheme == "smtp+tls", _mail.scheme == "smtps"
EMAIL_HOST = _mail.hostname or ""
EMAIL_PORT = _mail.port or {"smtp+tls": 587, "smtps": 465}.get(_mail.scheme, 25)
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = unquote(_mail.username or ""), unquote(_mail.password or "")
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = os.environ.get("MILLPLAN_MAIL_FROM") or f"millplan@{_site.hostname}"

DEPARTMENT_APPS = [
    "webapp.weaving",
    "webapp.dyeing",
    "webapp.knitting",
    "webapp.sieving",
    "webapp.mix",
    "webapp.aggregate",
    "webapp.staffing",
    "webapp.sequencing",
    "webapp.simulation",
]
INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_htmx",
    "webapp.accounts",
    "webapp.plants",
    "webapp.catalog",
    "webapp.orders",
    "webapp.tables",
    "webapp.runs",
    "webapp.board",
    *DEPARTMENT_APPS,
    "webapp.people",
    "webapp.api",
    "webapp.home",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "webapp.operations.middleware.ContentSecurityPolicyMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "webapp.accounts.middleware.chosen_language",
    "django_htmx.middleware.HtmxMiddleware",
    "webapp.accounts.middleware.SignInRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "webapp.runs.middleware.QueueFullMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "webapp.urls"
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "django.templatetags.static"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "webapp.people.views.passwords.mail_settings",
                "webapp.accounts.views.languages",
                "webapp.home.navigation.navigation",
            ],
        },
    }
]

_database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3"}
if os.environ.get("DATABASE_URL"):
    _database = dict(dj_database_url.config(conn_max_age=60, conn_health_checks=True))
    _database.setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
if _database["ENGINE"].endswith("sqlite3"):
    _database.setdefault("NAME", DATA_FOLDER / "millplan.sqlite3")
    # With Django's defaults, writers that meet fail at once with "database is locked".
    _database["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 20,
    }
DATABASES = {"default": _database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
REDIS_URL = os.environ.get("REDIS_URL", "")
SOLVE_MEGABYTES = environment.count("MILLPLAN_SOLVE_MB", 4096)
SILENCE_SECONDS = environment.count("MILLPLAN_SILENCE_SECONDS", 30)

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AXES_FAILURE_LIMIT, AXES_COOLOFF_TIME = 5, timedelta(minutes=5)
# By both together: an office shares an address, and a stranger must not lock a colleague out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_CLIENT_IP_CALLABLE = "webapp.people.throttling.client_address"
AXES_LOCKOUT_CALLABLE = "webapp.people.throttling.locked_out"
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = AXES_ENABLE_ADMIN = False
PASSWORD_RESET_TIMEOUT = 24 * 3600
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign_in"
LOGIN_REDIRECT_URL = "plants"

DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000  # a grid sends two for each cell
DATA_UPLOAD_MAX_MEMORY_SIZE = 25 * 2**20  # the API takes a whole table as JSON

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("pt-br", "Português (Brasil)")]  # each in its own words
LOCALE_PATHS = [PACKAGE / "locale"]
TIME_ZONE = "UTC"
USE_TZ = True

STATIC_URL = "static/"
STATIC_ROOT = DATA_FOLDER / "static"
STATICFILES_DIRS = [ASSETS / "static"]
STATICFILES_FINDERS = [
    "django.contrib.staticfiles.finders.FileSystemFinder",
    "django.contrib.staticfiles.finders.AppDirectoriesFinder",
    "webapp.staticfiles.LibraryFinder",
]
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.InMemoryStorage"},
    "staticfiles": {"BACKEND": "webapp.staticfiles.Storage"},
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django.request": {"level": "ERROR"},
        "django.security.DisallowedHost": {"filters": [advise_on_hosts]},
        "waitress.queue": {"level": "ERROR"},
        "webapp": {"level": "INFO"},
    },
}
