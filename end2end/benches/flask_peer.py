"""The Flask peer: /auth/me over server-side sessions, kept in files so that they are durable."""

from cachelib import FileSystemCache
from flask import Flask, Response, jsonify, request, session
from flask_session import Session

app = Flask(__name__)
app.config.update(
    SESSION_TYPE="cachelib",
    SESSION_CACHELIB=FileSystemCache("sessions", threshold=0),
    # Its best setting: no write on a read.
    SESSION_REFRESH_EACH_REQUEST=False,
)
Session(app)


@app.post("/session")
def start_session() -> str:
    """Stands in for the sign-in, which is not measured."""
    session["user"] = {"email": request.form["email"], "name": request.form["name"], "role": "whitelisted"}
    return ""


@app.get("/auth/me")
def me() -> tuple[Response, int]:
    user = session.get("user")
    role = user["role"] if user else "public"
    state = jsonify(authenticated=bool(user), is_authorized=role != "public", user=user, role=role)
    return state, 200 if user else 401
