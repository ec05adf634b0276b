"""The HTTP API under load: errors, requests a second and latency, against a server that this starts.

Usage: python -m benchmarks.http [--seconds 30] [--clients 16] [--data DIR]

Each client keeps one connection, and sends its next request as soon as the last is answered. The clients
run on the same machine as the server. Exits 1 if any request failed.
"""

import argparse
import json
import math
import random
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPException
from typing import NamedTuple
from urllib.parse import quote, urlsplit

_TIMEOUT_SECONDS = 30


class Call(NamedTuple):
    """A sound answer is a 200 that has the key `expected`."""

    route: str
    path: str
    body: dict[str, object] | None
    expected: str


class Sample(NamedTuple):
    route: str
    seconds: float
    is_sound: bool


def mix(chance: random.Random, cell_ids: Sequence[str]) -> list[Call]:
    """One request for each route, with jobs that differ each time."""
    rpm = chance.choice((870, 1160, 1750))
    belt = {"rpm": rpm, "driven_rpm": round(rpm / chance.uniform(1, 4)), "hours": chance.choice((8, 16, 24))}
    pump = {**belt, "power": round(chance.uniform(5, 100), 1), "machine": "piston pump"}
    drill = {**belt, "power": round(chance.uniform(0.05, 0.25), 3), "machine": "drill press"}
    speeds = {"torque": chance.randint(20, 200), "min_rpm": 700, "max_rpm": 2100, "duty": "normal"}
    load = {"power": chance.randint(10, 40), "rpm": rpm, "service_factor": 1.4}
    fitted = {**load, "driver_sheave": 8.5, "driven_sheave": 36, "belt": "C144", "belts": 4}
    asked: dict[str, dict[str, object]] = {
        "select/v-belt": pump,
        "select/timing": drill,
        "select/variable-speed": speeds,
        "check/v-belt": fitted,
    }
    return [
        *(Call(route, route, body, "drives") for route, body in asked.items()),
        Call("catalogs", "catalogs", None, "rated_sections"),
        Call("cells/{cell_id}", f"cells/{quote(chance.choice(cell_ids))}", None, "raw_text"),
    ]


def send(connection: HTTPConnection, call: Call) -> Sample:
    start = time.perf_counter()
    try:
        body = call.body and json.dumps(call.body).encode()
        method, headers = ("POST", {"content-type": "application/json"}) if body else ("GET", {})
        connection.request(method, f"/api/v1/{call.path}", body or None, headers)
        answer = connection.getresponse()
        is_sound = f'"{call.expected}"'.encode() in answer.read() and answer.status == 200
    except (OSError, HTTPException):
        connection.close()
        is_sound = False
    return Sample(call.route, time.perf_counter() - start, is_sound)


def client(address: str, seed: int, cell_ids: Sequence[str], until: float) -> list[Sample]:
    chance, samples = random.Random(seed), list[Sample]()
    with closing(HTTPConnection(address, timeout=_TIMEOUT_SECONDS)) as connection:
        while time.perf_counter() < until:
            samples.append(send(connection, chance.choice(mix(chance, cell_ids))))
    return samples


def warm_up(address: str) -> list[str]:
    """Have the server read its tables, which it does once, and get the ids of some cells."""
    with closing(HTTPConnection(address, timeout=_TIMEOUT_SECONDS)) as connection:
        connection.request("GET", "/api/v1/cells?table=ratings&limit=1000")
        cell_ids = [cell["cell_id"] for cell in json.load(connection.getresponse())]
        for call in mix(random.Random(0), cell_ids):
            send(connection, call)
    return cell_ids


@contextmanager
def server(data: str | None) -> Iterator[str]:
    command = [sys.executable, "-m", "beltbook_app", "serve", "--port=0", "--read-only"]
    with subprocess.Popen(command + (["--data", data] if data else []), stdout=subprocess.PIPE) as process:
        try:
            url = process.stdout.readline().decode() if process.stdout else ""
            if not url:
                raise SystemExit("The server did not start.")
            yield urlsplit(url.strip()).netloc
        finally:
            process.terminate()


def row(name: str, samples: Sequence[Sample], seconds: float) -> str:
    times = sorted(sample.seconds for sample in samples)
    median_ms, p99_ms = (1000 * times[math.ceil(share * len(times)) - 1] for share in (0.5, 0.99))
    errors = sum(not sample.is_sound for sample in samples)
    figures = (len(times), errors, len(times) / seconds, median_ms, p99_ms)
    return f"| {name} | {' | '.join(f'{figure:,.0f}' for figure in figures)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--clients", type=int, default=16)
    parser.add_argument("--data", help="curated folder")
    options = parser.parse_args()
    if options.seconds < 1 or options.clients < 1:
        parser.error("--seconds and --clients must be at least 1")
    with server(options.data) as address, ThreadPoolExecutor(options.clients) as pool:
        cell_ids = warm_up(address)
        start = time.perf_counter()
        runs = pool.map(
            lambda seed: client(address, seed, cell_ids, start + options.seconds), range(options.clients)
        )
        samples = [sample for run in runs for sample in run]
        seconds = time.perf_counter() - start
    print(f"{options.clients} clients on loopback for {options.seconds:g} s\n")
    print("| route | requests | errors | requests a second | median, ms | p99, ms |")
    print("|---|--:|--:|--:|--:|--:|")
    for route in sorted({sample.route for sample in samples}):
        print(row(f"`{route}`", [sample for sample in samples if sample.route == route], seconds))
    print(row("**all**", samples, seconds))
    sys.exit(not all(sample.is_sound for sample in samples))


if __name__ == "__main__":
    main()
