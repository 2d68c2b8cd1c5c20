"""The words that site tables use, in English, Spanish, German, French and Chinese.

They are matched without case, accents or spacing.
"""

OTHER_NAMES = {
    "name": """
        site name, store name, location name, customer name, retailer name,
        shop name, nombre, nom, bezeichnung, 名称, 名稱, 门店名称, 店名, 名字, store, site,
        shop, customer, retailer, branch, outlet, tienda, sucursal, cliente,
        filiale, standort, kunde, magasin, client, 门店, 客户, 站点, location, place,
        label, city, town, ciudad, ort, stadt, ville, 城市, 地点, id,
        store no, store number, site no, filialnummer""",
    "role": """
        location type, site type, node type, rol, rolle, 角色, type, kind,
        category, tipo, typ, art, 类型, 類型, 类别""",
    "x": """x coord, x coordinate, coord x, point x, easting, coordenada x,
        x koordinate, 横坐标, x坐标""",
    "y": """y coord, y coordinate, coord y, point y, northing, coordenada y,
        y koordinate, 纵坐标, y坐标""",
    "lat": "latitude, latitud, breite, breitengrad, geografische breite, 纬度, 緯度",
    "lon": """
        longitude, lng, long, longitud, länge, laenge, längengrad, laengengrad,
        geografische länge, 经度, 經度""",
    "lat_lon": """
        lat long, lat lng, latitude longitude, latitud longitud, coordinates,
        coords, gps, position, geolocation, coordenadas, koordinaten,
        coordonnées, 坐标, 座標""",
    "lon_lat": "long lat, lng lat, longitude latitude, longitud latitud, 经纬度, geometry, wkt",
    "x_y": "",
    "demand": """
        volume, weight, pop, population, quantity, qty, units, units sold, sales,
        demanda,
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
"""Other headers for each field. For names, the earlier the better."""

ADDRESS_NAMES = {
    "town": """city, city name, town name, municipality, locality, ciudad, municipio,
        localidad, ort, stadt, gemeinde, ville, commune, 城市, place, location, address,
        full address, dirección, adresse, anschrift, 地址""",
    "state": """st, state code, state name, province, state province, estado, provincia,
        bundesland, 省, 省份""",
    "country": "country code, country name, nation, país, land, pays, 国家",
}
"""Headers that place a row with no coordinates, the earlier the better. One may be the name too."""
MONTHS = """jan january feb february mar march apr april may jun june jul july aug august sep sept
    september oct october nov november dec december enero febrero marzo abril mayo junio julio
    agosto septiembre octubre noviembre diciembre januar februar marz mai juni juli okt oktober dez
    dezember janvier fevrier mars avril juin juillet aout septembre octobre novembre decembre"""
ORDER_WORDS = "order invoice shipment pedido factura auftrag rechnung commande facture"
"""A column headed with one of these tells orders apart, and not sites."""
YEAR_HEADERS = "year fiscalyear ano jahr annee 年 年份"

DEMAND_STEMS = ("demand", "bedarf", "nachfrage", "需求")
"""A header that holds one of these may be demand, unless it also holds a word of NOT_DEMAND."""
NOT_DEMAND = "cost kosten type id name code date share growth rank index std sd class point"
QUALIFIERS = """annual yearly monthly weekly daily total avg average expected forecast sum per year
    month week day in kg t tons tonnes pallet pallets case cases pcs unit units deg degrees dd
    decimal wgs84 m km mile usd eur gbp store site customer anual annuelle"""
"""Words that may stand beside a header without changing which field it is."""
ROLE_HEADERS = "role rol rolle 角色"
"""Headers that mean a role whatever is below them. "Type" may as well hold "supermarket"."""

MAKERS = "plant factory manufacturer fabrica fabricante werk hersteller usine fabricant 工厂"
"""Words for a supplier that could as well describe a customer."""
_ROLE_NAMES = {
    "supplier": f"""supplier supply source vendor origin proveedor oferta lieferant angebot
        fournisseur offre 供应商 供应 供應商 {MAKERS}""",
    "retailer": """retailer retail demand store shop customer destination minorista tienda
        cliente demanda handler haendler einzelhandler filiale kunde nachfrage detaillant magasin
        client demande 零售商 门店 客户 需求 需求点 門店""",
    "candidate": """candidate candidatesite candidatedc candidatelocation candidatewarehouse
        potential potentialsite potentialdc potentiallocation potentialwarehouse candidato kandidat
        kandidaten candidat 候选 候选点 备选点""",
    "existing": """existing existingdc existingsite existingwarehouse existingdepot currentdc
        existente bestehend existant 现有 现有仓库""",
    "depot": """warehouse depot dc hub distributioncentre distributioncenter lager almacen entrepot
        仓库""",
}
ROLES = {
    name + ending: role
    for role, names in _ROLE_NAMES.items()
    for name in names.split()
    for ending in ("", "s")
} | {"factories": "supplier"}
"""What cells and the names of sheets call each role. A "depot" may supply, or be a DC."""

TOTALS = (
    r"(?i)\b(grand|sub|zwischen)?(totale?s?|totaux|sum|summe|suma|somme|average|mean|promedio)\b"
    r"|\b(ins)?gesamt|^all( stores| sites)?$|合计|总计|小计|合計|總計|平均"
)

PERIODS = {
    "year": (
        "year annum yr ano jahr an annee a",
        "yearly annual anual jahrlich jahres annuel pa",
        "年",
    ),
    "quarter": ("quarter trimestre quartal", "quarterly trimestral trimestriel", "季"),
    "month": ("month mo mth mes monat mois", "monthly mensual mensuel monatlich monats", "月"),
    "week": (
        "week wk semana woche semaine",
        "weekly semanal wochentlich wochen hebdomadaire",
        "周",
    ),
    "day": ("day dia tag jour", "daily diari taglich tages quotidien journalier", "日天"),
}
"""Each period's nouns (as in "per week"), the beginnings of its adjectives, and its characters."""
KILOMETRES = {"km": 1.0, "m": 0.001, "ft": 0.0003048} | dict.fromkeys(
    ["mi", "mile", "miles", "mileage"], 1.609344
)
