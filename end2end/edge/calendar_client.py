"""Makes a calendar and an event through CalDAV, and prints what it reads back. Usage: URL PASSWORD CA"""

import sys
from datetime import datetime

import caldav

url, password, ca = sys.argv[1:]
with caldav.DAVClient(url, username="aunt", password=password, ssl_verify_cert=ca) as client:
    calendar = client.principal().make_calendar(name="Family")
    calendar.save_event(dtstart=datetime(2027, 6, 24, 18), dtend=datetime(2027, 6, 24, 23), summary="Midsummer")
    print(*(event.icalendar_component["summary"] for event in calendar.events()))
