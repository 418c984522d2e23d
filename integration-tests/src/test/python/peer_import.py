"""Imports gzipped exports with mixpanel-utils into a loopback server, and prints the seconds that the imports took."""

import gzip
import json
import sys
import time
import urllib.request
from urllib.parse import urlsplit

from mixpanel_utils import MixpanelUtils

url, *files = sys.argv[1:]
client = MixpanelUtils("made-up", token="made-up", pool_size=10)
client.raw_api = client.import_api = client.formatted_api = url
urllib.request.install_opener(urllib.request.build_opener(urllib.request.ProxyHandler({})))

addresses = [value for value in {**vars(MixpanelUtils), **vars(client)}.values() if str(value).startswith("http")]
if {urlsplit(address).hostname for address in addresses} != {"127.0.0.1"}:
    sys.exit(f"Not every address is loopback: {addresses}")

seconds = 0.0
for file in files:
    with gzip.open(file) as lines:
        events = [json.loads(line) for line in lines]
    start = time.perf_counter()
    client.import_events(events, timezone_offset=0)
    seconds += time.perf_counter() - start
print(seconds)
