"""The benchmark files of vehicle routing: VRPLIB, TSPLIB and Solomon. The depot is the supplier."""

import math
import re
from typing import Any

import numpy as np

from ...core.errors import InputError
from .numbers import parse
from .sheets import Row, Sheet, quoted

NO_ROUTES = "Read a routing file: its depot is the supplier, and vehicles and times are ignored."
OWN_DISTANCES = (
    "Did not use the file's own distances in EDGE_WEIGHT_SECTION, but the straight lines between "
    "its coordinates. To use them, save them as a table of distances, with the nodes' numbers."
)


def routing_sheet(text: str) -> Sheet | None:
    """The file's nodes, or None if it is in none of these formats."""
    head = text[:5000]
    if re.search(r"^\s*DIMENSION\s*:", head, re.MULTILINE) and "_SECTION" in text:
        return _vrplib(text)
    solomon = re.search(r"(?ms)^\s*VEHICLE\s+NUMBER\s+CAPACITY.*?XCOORD.*?DEMAND[^\r\n]*", head)
    return _solomon(text[solomon.end() :]) if solomon else None


def _solomon(body: str) -> Sheet:
    nodes = [line.split() for line in body.splitlines() if line.strip()]
    for node in nodes:
        if len(node) != len(nodes[0]) or len(node) < 4:
            raise InputError(f"The Solomon file's node {node[0][:20]} lacks a number", "correct it")
    rows = [[*node[:4], "retailer" if i else "supplier"] for i, node in enumerate(nodes)]
    return _sheet(["name", "x", "y", "demand", "role"], rows, {"decimal": "."}, [NO_ROUTES])


def _vrplib(text: str) -> Sheet:
    """A section may list the nodes in any order, by their numbers."""
    text = "\n".join(line.strip() for line in text.splitlines() if not line.startswith("#"))
    entries = dict(re.findall(r"(?m)^([A-Z_]+) *: *(.*)", text.replace("\t", " ")))
    sections = dict(re.findall(r"(?ms)^([A-Z_]+)_SECTION[ \t:]*(.*?)(?=^[A-Z]|\Z)", text))
    points = _by_node(sections.get("NODE_COORD") or sections.get("DISPLAY_DATA", ""), 2)
    if str(len(points)) != entries.get("DIMENSION"):
        raise InputError(
            "The file must give two coordinates in NODE_COORD_SECTION for each of its DIMENSION "
            "nodes. Distances alone cannot place a DC",
            "add the coordinates",
        )
    demands = _by_node(sections.get("DEMAND", ""), 1)
    depots = {node.lstrip("0") or "0" for node in sections.get("DEPOT", "").split()} - {"-1"}
    if (demands and demands.keys() != points.keys()) or depots - points.keys():
        problem = "DEMAND_SECTION or DEPOT_SECTION has other node numbers than NODE_COORD_SECTION"
        raise InputError(problem, "number the nodes alike in all of them")

    kind = entries.get("EDGE_WEIGHT_TYPE")
    header = ["name", "role", *(("lat", "lon") if kind == "GEO" else ("x", "y"))]
    settings: dict[str, Any] = {"metric": "manhattan"} if kind == "MAN_2D" else {}
    if demands:
        header.append("demand")
    else:
        settings["demand"] = 1.0
    rows = []
    for node, point in points.items():
        if kind == "GEO":  # Latitude and longitude as degrees.minutes.
            point = [math.trunc(angle) + math.fmod(angle, 1) * 100 / 60 for angle in point]
        rows.append(
            [node, "supplier" if node in depots else "retailer", *point, *demands.get(node, ())]
        )
    sheet = _sheet(header, rows, settings, [NO_ROUTES] if depots else [])
    sheet.warnings = [OWN_DISTANCES] if "EDGE_WEIGHT" in sections else []
    return sheet


def _by_node(section: str, count: int) -> dict[str, list[float]]:
    """For each node of a section, the `count` numbers after its own."""
    nodes = {}
    for line in filter(None, section.split("\n")):
        number, *cells = line.split()
        node = number.lstrip("0") or "0"
        values = parse(cells, ".", "any")
        if node in nodes or len(values) != count or not np.isfinite(values).all():
            raise InputError(
                f"The line {quoted(line)} is not valid VRPLIB or TSPLIB",
                "give each node once, with two coordinates and at most one demand",
            )
        nodes[node] = values.tolist()
    return nodes


def _sheet(header: Row, rows: list[Row], settings: dict[str, Any], notes: list[str]) -> Sheet:
    return Sheet(lambda: map(list, [header, *rows]), settings=settings, notes=notes)
