"""A Flask app behind the gate that verifies who is calling, and so need not trust the network.
It needs `flask` and `pyjwt[crypto]`, and `jwt = true` on the app.

    PORCH_URL=https://auth.example.net PORCH_APP=notes flask --app examples/flask/behind_gate.py run
"""

import os

import jwt
from flask import Flask, abort, g, request
from flask.typing import ResponseReturnValue

ISSUER, APP_ID = os.environ["PORCH_URL"].rstrip("/"), os.environ["PORCH_APP"]
# Whoever can answer at this address can be anyone, so it must be https or loopback.
KEYS = jwt.PyJWKClient(os.environ.get("PORCH_INTERNAL_URL", ISSUER).rstrip("/") + "/oidc/jwks")

app = Flask(__name__)


@app.before_request
def verify_caller() -> None:
    token = request.headers.get("X-Auth-JWT", "")
    try:
        # An ID token for this app has the same signer and audience, and another type.
        if jwt.get_unverified_header(token).get("typ") != "porch-gate+jwt":
            abort(401)
        key = KEYS.get_signing_key_from_jwt(token)
        g.caller = jwt.decode(token, key, ["RS256"], audience=APP_ID, issuer=ISSUER, leeway=30)
    except jwt.PyJWKClientConnectionError:
        abort(503, "Porch's keys cannot be fetched just now.")
    except jwt.PyJWTError:
        abort(401)


@app.get("/")
def who() -> ResponseReturnValue:
    # A guest has no email, and the role "guest".
    return {"email": g.caller.get("email"), "role": g.caller["role"], "groups": g.caller["groups"]}
