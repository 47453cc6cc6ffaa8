"""A Django site that signs in through django-allauth, set up as Paperless-ngx sets it up."""

import json
import os
import sys

import django
from django.conf import settings
from django.core.management import call_command
from django.http import HttpResponse
from django.urls import include, path

settings.configure(
    SECRET_KEY="for-this-test",
    ALLOWED_HOSTS=["*"],
    ROOT_URLCONF=__name__,
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": "django.db"}},
    INSTALLED_APPS=[
        *(f"django.contrib.{name}" for name in ("auth", "contenttypes", "sessions", "messages")),
        *(f"allauth{name}" for name in ("", ".account", ".socialaccount", ".usersessions")),
        os.environ["PAPERLESS_APPS"],
    ],
    MIDDLEWARE=[
        "django.contrib.sessions.middleware.SessionMiddleware",
        "django.middleware.csrf.CsrfViewMiddleware",
        "django.contrib.auth.middleware.AuthenticationMiddleware",
        "django.contrib.messages.middleware.MessageMiddleware",
        "allauth.account.middleware.AccountMiddleware",
    ],
    TEMPLATES=[{
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {"context_processors": ["django.template.context_processors.request"]},
    }],
    AUTHENTICATION_BACKENDS=["allauth.account.auth_backends.AuthenticationBackend"],
    LOGIN_REDIRECT_URL="/",
    SOCIALACCOUNT_PROVIDERS=json.loads(os.environ["PAPERLESS_SOCIALACCOUNT_PROVIDERS"]),
)
django.setup()


def home(request):
    user = request.user
    return HttpResponse(f"{user.username} {user.email}" if user.is_authenticated else "nobody", content_type="text/plain")


urlpatterns = [path("", home), path("accounts/", include("allauth.urls"))]

call_command("migrate", verbosity=0)
call_command("runserver", sys.argv[1], use_reloader=False)
