"""A Flask app that says whether it took a path for an open one."""

from flask import Flask

app = Flask(__name__)


@app.get("/public/", defaults={"name": ""})
@app.get("/public/<path:name>")
def public(name):
    return "open"


@app.get("/public/secret", strict_slashes=False)
@app.get("/public/secret/<path:name>")
@app.get("/<path:name>")
def everything_else(name=""):
    return "SECRET"
