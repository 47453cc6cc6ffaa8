"""An app with no auth code: it shows what the gate told it. Usage: app.py PORT PORCH_URL"""

import sys
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

PORT, PORCH_URL = int(sys.argv[1]), sys.argv[2]
SHOWN = ["X-Auth-User", "X-Auth-Email", "X-Auth-Name", "X-Auth-Role", "X-Auth-Groups", "Cookie"]

PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>Behind the gate</title>
<body style="font: 1rem/1.6 system-ui; max-width: 34rem; margin: 3rem auto; padding: 0 1rem">
<h1>Behind the gate</h1>
<p>{host} has no auth code. These headers reached it:</p>
<table style="text-align: left; width: 100%">{rows}</table>
<p><a href="{porch}/account">Your account</a> is where you sign out.</p>
</html>"""


class App(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        values = {name: unquote(self.headers.get(name, "(none)")) for name in SHOWN}
        rows = "".join(f"<tr><th>{name}<td>{escape(value)}" for name, value in values.items())
        page = PAGE.format(host=escape(self.headers.get("Host", "")), rows=rows, porch=PORCH_URL)
        self.send_response(200)
        self.send_header("Content-Type", "text/html; charset=utf-8")
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        self.wfile.write(page.encode())


ThreadingHTTPServer(("127.0.0.1", PORT), App).serve_forever()
