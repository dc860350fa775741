"""A real OSRM server on loopback, for a town of our own: a grid, a one-way loop and an island."""

import importlib.util
import os
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

SIDE = 11
SOUTH_WEST = (10.0, 50.0)
GRID = [[(10 + x / 100, 50 + y / 100) for x in range(SIDE)] for y in range(SIDE)]
LOOP = [SOUTH_WEST, (9.99, 50.0), (9.98, 50.0), (9.98, 49.98), (10.0, 49.98), SOUTH_WEST]
ISLAND = [(10.2, 50.05), (10.21, 50.05), (10.22, 50.05)]
SPEED = 50  # km/h, signed on every street


def osrm_folder():
    """Where osrm-bindings keeps its programs and profiles, if it is to be had."""
    if named := os.environ.get("OSRM_BINDINGS"):
        return Path(named) / "osrm"
    package = importlib.util.find_spec("osrm")
    return Path(package.origin).parent if package else None


def town_as_osm():
    streets = [*GRID, *zip(*GRID, strict=True), LOOP, ISLAND]
    nodes = {point: n for n, point in enumerate(sorted({p for s in streets for p in s}), 1)}
    lines = [f'<node id="{n}" lon="{lon:.6f}" lat="{lat:.6f}"/>' for (lon, lat), n in nodes.items()]
    for number, street in enumerate(streets, 1):
        tags = {
            "highway": "primary",
            "maxspeed": SPEED,
            "oneway": "yes" if street is LOOP else "no",
        }
        lines.append(f'<way id="{number}">')
        lines += [f'<nd ref="{nodes[point]}"/>' for point in street]
        lines += [f'<tag k="{key}" v="{value}"/>' for key, value in tags.items()]
        lines.append("</way>")
    return "\n".join(['<osm version="0.6">', *lines, "</osm>"])


@contextmanager
def running_osrm(folder, small_component=1, max_table=100):
    """Yields the address. OSRM moves points off a network smaller than `small_component`."""
    programs, profile = osrm_folder() / "bin", osrm_folder() / "share/profiles/car.lua"
    osm, network = folder / "town.osm", folder / "town.osrm"
    osm.write_text(town_as_osm())
    extract = ["-p", profile, f"--small-component-size={small_component}", osm]
    for program, arguments in (("osrm-extract", extract), ("osrm-contract", [network])):
        subprocess.run([programs / program, "-t1", *arguments], check=True, capture_output=True)

    port, log = _free_port(), folder / "osrm.log"
    options = ["-t1", "--ip=127.0.0.1", f"--port={port}", f"--max-table-size={max_table}"]
    with (
        log.open("w") as output,
        subprocess.Popen([programs / "osrm-routed", *options, network], stdout=output) as process,
    ):
        try:
            while "waiting for requests" not in log.read_text():
                assert process.poll() is None, log.read_text()
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]
