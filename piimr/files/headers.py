"""Which column holds what, going by its header."""

import re
import unicodedata
from functools import lru_cache
from typing import Any

from ..model.errors import InputError
from ..model.instance import COSTS
from ..model.text import listed

_OTHER_NAMES = {
    "name": """
        site name, store name, location name, customer name, retailer name,
        shop name, nombre, nom, bezeichnung, 名称, 名稱, 门店名称, 店名, 名字, store, site,
        shop, customer, retailer, branch, outlet, tienda, sucursal, cliente,
        filiale, standort, kunde, magasin, client, 门店, 客户, 站点, location, place,
        label, city, town, ciudad, ort, stadt, ville, 城市, 地点, id""",
    "role": """
        location type, site type, node type, rol, rolle, 角色, type, kind,
        category, tipo, typ, art, 类型, 類型, 类别""",
    "x": "x coord, x coordinate, coord x, easting, coordenada x, x koordinate, 横坐标, x坐标",
    "y": "y coord, y coordinate, coord y, northing, coordenada y, y koordinate, 纵坐标, y坐标",
    "lat": "latitude, latitud, breite, breitengrad, geografische breite, 纬度, 緯度",
    "lon": """
        longitude, lng, long, longitud, länge, laenge, längengrad, laengengrad,
        geografische länge, 经度, 經度""",
    "lat_lon": """
        lat long, lat lng, latitude longitude, latitud longitud, coordinates,
        coords, gps, position, geolocation, coordenadas, koordinaten,
        coordonnées, 坐标, 座標""",
    "lon_lat": "long lat, lng lat, longitude latitude, longitud latitud, 经纬度",
    "x_y": "",
    "demand": """
        volume, weight, pop, population, quantity, qty, units, sales, demanda,
        volumen, peso, cantidad, población, ventas, nachfrage, bedarf, menge,
        gewicht, absatz, einwohner, demande, quantité, poids, ventes, 需求, 需求量,
        年需求量, 销量, 数量, 重量, 人口, 货量, 运量""",
    "order_cost": """
        ordering cost, setup cost, cost per order, fixed order cost,
        costo de pedido, coste de pedido, costo por pedido, coste por pedido,
        bestellkosten, coût de commande, coût de passation, 订货成本, 订购成本, 订货费,
        訂貨成本""",
    "trip_cost": """
        shipment cost, delivery cost, cost per trip, cost per shipment,
        cost per delivery, dispatch cost, costo de viaje, coste de viaje,
        costo por viaje, coste por viaje, costo de envío, coste de envío,
        fahrtkosten, lieferkosten, coût de trajet, coût par trajet,
        coût de livraison, 运输成本, 发货成本, 配送成本, 運輸成本""",
    "distance_cost": """
        cost per km, cost per distance, km cost, cost per mile, mileage cost,
        costo por km, coste por km, costo de distancia, coste de distancia,
        costo por distancia, coste por distancia, kilometerkosten,
        entfernungskosten, kosten pro km, coût par km, coût kilométrique,
        coût de distance, 距离成本, 每公里成本, 距離成本""",
    "holding_cost": """
        carrying cost, storage cost, inventory cost, inventory holding cost,
        costo de almacenamiento, coste de almacenamiento,
        costo de mantenimiento, coste de mantenimiento, lagerkosten,
        lagerhaltungskosten, coût de stockage, coût de possession, 持有成本, 库存成本,
        仓储成本, 库存持有成本, 庫存成本""",
}
FIELDS = tuple(_OTHER_NAMES)
PAIRS = {"lat_lon": ("lat", "lon"), "lon_lat": ("lon", "lat"), "x_y": ("x", "y")}
VAGUE_ROLES = {"type", "kind", "category", "tipo", "typ", "art", "类型", "類型", "类别"}
"""Headers that may as well hold "supermarket": they count only if some cell names a role."""
_FILLERS = {"de", "du", "del", "of"}
_QUALIFIERS = {
    *("annual", "yearly", "monthly", "weekly", "daily", "total", "avg", "average", "expected"),
    *("per", "year", "month", "week", "day", "in", "kg", "t", "tons", "tonnes", "pallets", "units"),
    *("deg", "degrees", "dd", "decimal", "wgs84", "m", "km", "mile", "usd", "eur", "gbp", "unit"),
    *("store", "site", "customer", "anual", "annuelle", "forecast"),
}


def words(text: Any, brackets: bool = False) -> list[str]:
    """A header's words, without case, accents or, unless asked for, bracketed text."""
    plain = "".join(
        c for c in unicodedata.normalize("NFKD", str(text)) if not unicodedata.combining(c)
    )
    if not brackets:
        plain = re.sub(r"\(.*?\)|\[.*?\]|\{.*?\}|【.*?】", " ", plain)
    plain = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).casefold()
    return [w.replace("costs", "cost") for w in re.findall(r"[^\W_]+", plain) if w not in _FILLERS]


def key(text: Any) -> str:
    return "".join(words(text))


ALIASES = {
    field: [key(name) for name in [field, *others.split(",")] if name.strip()]
    for field, others in _OTHER_NAMES.items()
}
_RANKS = {name: (field, rank) for field in FIELDS for rank, name in enumerate(ALIASES[field])}


@lru_cache(maxsize=4096)
def meaning(header: str) -> tuple[str, int] | None:
    """The field that a header names, and a rank: 0 for the field's own name, more for another."""
    parts = words(header) or words(header, brackets=True)
    if found := _RANKS.get("".join(parts)):
        if found[0] == "lat_lon" and words(header, True)[-1] in ("lat", "latitude"):
            return "lon_lat", found[1]  # As in "Coordinates (lon, lat)".
        return found
    if found := _RANKS.get("".join(w for w in parts if w not in _QUALIFIERS and not w.isdigit())):
        return found[0], found[1] + 100
    if len(parts) > 1 and parts[-1] in ("name", "id", "code"):
        return "name", 1 if parts[-1] == "name" else 200
    return None


def candidates(row: list[str], chosen: dict[str, Any]) -> dict[str, list[int]]:
    """For each field, the columns that may hold it, the likeliest first. `chosen` overrides."""
    found: dict[str, list[int]] = {}
    for field, header in chosen.items():
        if header is not None and (named := _named(row, header)):
            found[field] = named
    taken = {index for columns in found.values() for index in columns}
    ranked = [(*hit, i) for i, cell in enumerate(row) if i not in taken and (hit := meaning(cell))]
    for field, _, index in sorted(ranked):
        if field not in chosen:
            found.setdefault(field, []).append(index)
    return found


def _named(row: list[str], header: Any) -> list[int]:
    if isinstance(header, int):
        return [header - 1] if 1 <= header <= len(row) else []
    for form in (str.strip, lambda text: "".join(words(text, True)), key):
        if (wanted := form(str(header))) and (
            hits := [i for i, c in enumerate(row) if form(c) == wanted]
        ):
            return hits
    return []


def has_coordinates(fields: Any) -> bool:
    return any(pair in fields or set(parts) <= set(fields) for pair, parts in PAIRS.items())


def settle(
    row: list[str], found: dict[str, list[int]], chosen: dict[str, Any], notes: list[str]
) -> dict[str, int]:
    """One column for each field, or an error where two are equally likely."""
    for field, header in chosen.items():
        if header is not None and field not in found:
            raise InputError(
                f"columns names {header!r} for {field}, but the headers are {listed(row, 20)}."
            )
    for field, columns in found.items():
        if len(columns) == 1 or field in ("name", "role"):
            continue
        exact = [i for i in columns if key(row[i]) == key(field)]
        names = " and ".join(f"{row[i]!r} (column {i + 1})" for i in columns)
        vague = any(key(field) in key(row[i]) for i in columns[1:])
        if len(exact) != 1 or field in chosen or (vague and field in ("demand", *COSTS)):
            first = row[columns[0]]
            pick = f'"{first}"' if row.count(first) == 1 else columns[0] + 1
            raise InputError(
                f'{names} could each be {field}: pick one with columns={{"{field}": {pick}}}.'
            )
        notes.append(f"{names} could each be {field}: took the first, which has that very name.")
    return {field: columns[0] for field, columns in found.items()}
