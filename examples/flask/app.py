"""A Flask backend that asks Porch who is calling: family reads the notes, a superuser writes
them, and the recipes are for whoever may open the app `recipes`.

    PORCH_INTERNAL_URL=http://127.0.0.1:3000 flask --app examples/flask/app.py run
"""

import os
from collections.abc import Callable
from functools import wraps
from typing import Literal, ParamSpec, Protocol, TypedDict, get_args

import requests
from flask import Flask, Response, abort, g, make_response, request
from flask.typing import ResponseReturnValue

PORCH = os.environ.get("PORCH_INTERNAL_URL", "http://127.0.0.1:3000").rstrip("/")
SESSION_COOKIES = {"porch_session", "__Secure-porch_session", "__Host-porch_session"}

Role = Literal["public", "whitelisted", "superuser"]
ROLES: tuple[Role, ...] = get_args(Role)
P = ParamSpec("P")


class User(TypedDict):
    email: str
    name: str
    role: Role
    groups: list[str]


def current_user() -> User | None:
    """None if nobody is signed in. Aborts with 503 if Porch cannot say."""
    return ask_porch()[0]


def ask_porch(app_id: str | None = None) -> tuple[User | None, bool]:
    """Who is calling, and whether they may open the app with this id."""
    pairs = (pair.strip() for pair in request.headers.get("Cookie", "").split(";"))
    cookie = "; ".join(pair for pair in pairs if pair.partition("=")[0] in SESSION_COOKIES)
    if not cookie:
        return None, False
    try:
        with requests.Session() as client:
            # The session must not travel through an HTTP_PROXY from the environment.
            client.trust_env = False
            answer = client.get(
                f"{PORCH}/auth/me",
                params={"app": app_id},
                headers={"Cookie": cookie},
                timeout=5,
                allow_redirects=False,
            )
        # The header marks a second account that uses someone else's email.
        if answer.status_code == 401 or "X-Porch-Not-Accepted" in answer.headers:
            return None, False
        state = answer.json()
        if answer.status_code == 200 and state["user"]["role"] in ROLES:
            return state["user"], state.get("is_authorized") is True
    except (requests.RequestException, KeyError, TypeError):
        pass
    abort(503, "Sign-in cannot be checked just now.")


def is_cross_origin() -> bool:
    """Sibling subdomains send the cookie too, so SameSite is not enough."""
    if site := request.headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    origin = request.headers.get("Origin")
    return origin is not None and origin.partition("://")[2] != request.host


class Guard(Protocol):
    def __call__(self, view: Callable[P, ResponseReturnValue]) -> Callable[P, Response]: ...


def require_role(role: Role) -> Guard:
    """Lets in those signed in with `role` or a higher one, and sets `g.user`."""
    return require(role, None)


def require_app(app_id: str) -> Guard:
    """Lets in those who may open that app, by role, by group or by name, and sets `g.user`."""
    return require("public", app_id)


def require(role: Role, app_id: str | None) -> Guard:
    allowed = ROLES[ROLES.index(role) :]

    def decorate(view: Callable[P, ResponseReturnValue]) -> Callable[P, Response]:
        @wraps(view)
        def guarded(*args: P.args, **kwargs: P.kwargs) -> Response:
            if request.method not in ("GET", "HEAD", "OPTIONS") and is_cross_origin():
                abort(403, "This must be done from the app's own pages.")
            g.user, may_open = ask_porch(app_id)
            if g.user is None:
                abort(401, "Sign in first.")
            if g.user["role"] not in allowed or app_id is not None and not may_open:
                abort(403, "Your account does not have access to this.")
            response = make_response(view(*args, **kwargs))
            response.headers.setdefault("Cache-Control", "no-store")
            return response

        return guarded

    return decorate


app = Flask(__name__)
notes: list[dict[str, str]] = []  # In memory, to keep the example short.


@app.get("/api/notes")
@require_role("whitelisted")
def list_notes() -> ResponseReturnValue:
    return notes


@app.get("/api/recipes")
@require_app("recipes")
def list_recipes() -> ResponseReturnValue:
    return {"recipes": ["Cinnamon buns"], "groups": g.user["groups"]}


@app.post("/api/notes")
@require_role("superuser")
def add_note() -> ResponseReturnValue:
    notes.append({"text": request.form["text"], "by": g.user["email"]})
    return notes[-1], 201
