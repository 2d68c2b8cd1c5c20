"""GeoJSON points as a table: their properties, then their coordinates."""

import re
from typing import Any

from ...core.errors import InputError
from .headers import PLACES, meaning
from .sheets import Sheet, cell_of, check_rows, quoted

MAX_PROPERTIES = 1000


def is_geojson(value: Any) -> bool:
    """Whether a JSON value is one feature or a collection of them."""
    return isinstance(value, dict) and value.get("type") in ("FeatureCollection", "Feature")


def geojson_sheet(document: dict[str, Any]) -> Sheet:
    """Feature k, counted from 1, is row k + 1."""
    features = document.get("features", [document])
    if not isinstance(features, list) or not all(isinstance(each, dict) for each in features):
        raise InputError('The GeoJSON\'s "features" is not a list of objects', "save it again")
    check_rows(len(features))
    records = list(map(_properties, features))
    names = _property_names(records)
    rows = [
        [*(cell_of(record.get(name)) for name in names), *_point(number, feature)]
        for number, (record, feature) in enumerate(zip(records, features, strict=True), 1)
    ]
    # GeoJSON is in longitude and latitude, but older files may name another system.
    system = str(document.get("crs") or "CRS84")
    is_geographic = re.search(r"CRS84|\b(4326|4258|4269|4283|4490)\b", system)
    axes = ("lon", "lat") if is_geographic else ("x", "y")
    return Sheet(lambda: map(list, [[*names, *axes], *rows]))


def _properties(feature: dict[str, Any]) -> dict[str, Any]:
    """The feature's own id is one too, and so can name it."""
    own = {"id": feature["id"]} if "id" in feature else {}
    properties = feature.get("properties")
    return own | (properties if isinstance(properties, dict) else {})


def _property_names(records: list[dict[str, Any]]) -> list[str]:
    """The properties that become columns. Any that repeats the geometry is left out."""
    keys = dict.fromkeys(key for record in records for key in record)
    if len(keys) > MAX_PROPERTIES:
        problem = f"The GeoJSON has over {MAX_PROPERTIES:,} properties"
        raise InputError(problem, "remove the unused ones")
    meanings = {key: meaning(key) for key in keys}
    return [key for key, named in meanings.items() if named is None or named.field not in PLACES]


def _point(number: int, feature: dict[str, Any]) -> list[Any]:
    match feature.get("geometry"):
        case None:
            return ["", ""]
        case {"type": "Point", "coordinates": [x, y, *_]}:
            return [cell_of(x), cell_of(y)]
        case {"type": "MultiPoint", "coordinates": [[x, y, *_]]}:
            return [cell_of(x), cell_of(y)]
        case {"type": str(kind)} if kind != "Point":
            raise InputError(
                f"Feature {number} is a {quoted(kind)}, and a site is a point",
                "remove it, or replace each shape by its centroid in a GIS",
                row=number + 1,
            )
    raise InputError(f"Feature {number} has no two coordinates", "correct it", row=number + 1)
