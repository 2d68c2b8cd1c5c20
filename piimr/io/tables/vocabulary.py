"""The words that site tables use, in English, Spanish, German, French, Chinese and a few more.

They are matched without case, accents or spacing.
"""


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Whole headers

OTHER_NAMES = {
    "name": """
        site name, store name, location name, customer name, retailer name,
        shop name, nombre, nom, nome, naam, nazwa, bezeichnung,
        名称, 名稱, 门店名称, 店名, 名字, store, site,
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
    "lat": "latitude, latitud, breite, breitengrad, geografische breite, 纬度, 緯度, широта",
    "lon": """
        longitude, lng, long, longitud, länge, laenge, längengrad, laengengrad,
        geografische länge, 经度, 經度, 経度, долгота""",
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
        cost per km, cost km, cost mile, cost per distance, km cost, cost per mile, mileage cost,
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
    "capacity": "",
    "fixed_cost": "",
}
"""Other headers for each field. For names, the earlier the better."""

ADDRESS_NAMES = {
    "town": """city, city name, town name, municipality, locality, ciudad, municipio,
        localidad, ort, stadt, gemeinde, ville, commune, 城市, cidade, città, comune, place,
        location, address, full address, endereço, indirizzo,
        dirección, adresse, anschrift, 地址""",
    "state": """st, state code, state name, province, state province, estado, provincia,
        bundesland, 省, 省份""",
    "country": "country code, country name, nation, país, land, pays, 国家",
}
"""Headers that place a row with no coordinates, the earlier the better. One may be the name too."""
ROLE_HEADERS = _set("role rol rolle 角色")
"""Headers that mean a role whatever is below them. "Type" may as well hold "supermarket"."""
YEAR_HEADERS = _set("year fiscalyear ano jahr annee 年 年份")

# Single words of a header

QUALIFIERS = _set("""annual yearly monthly weekly daily total avg average expected forecast sum per
    quarterly quarter year month week day in kg t tons tonnes pallet pallets case cases pcs
    unit units deg degrees dd decimal wgs84 m km mile miles metres meters ft feet
    usd eur gbp store site customer anual annuelle""")
"""Words that may stand beside a header without changing which field it is."""
SITE_WORDS = _set("""store shop site customer cust client retailer branch outlet location loc node
    point depot warehouse wh dc hub facility plant supplier candidate demand city centre center""")
AXIS_WORDS = _set("""coord coords coordinate coordinates cord pos position utm axis centroid km m mi
    ft kilometres kilometers""")
"""With SITE_WORDS, these may stand beside x or y. "Sales X" is no coordinate."""
NAME_WORDS = _set("name nombre nom nome naam nazwa bezeichnung title")
NOT_SITES = _set("admin region province state county country district manager owner contact")
"""Beside "name" or "ID", one of these says that the column does not name the site itself."""
KIND_WORDS = _set("role type kind category class layer tier echelon function typ tipo")
CODE_WORDS = _set("""id fid gid oid objectid uid pk key code codigo cod num number nummer numero no
    nr ref index idx rank zip zipcode postcode postal postalcode plz cep cp pincode phone tel
    telephone fax year fips stfip cofip plfip geoid ansicode cbsa lsad""")
"""A column of numbers under one of these words labels the rows, and measures nothing."""
LABEL_WORDS = _set("""id fid objectid code ref label address street addr zip zipcode postcode
    plz county district region phone email url""")
"""A header that ends in one of these is of a label or an address, which changes no plan."""
ORDER_WORDS = _set("order invoice shipment pedido factura auftrag rechnung commande facture")
"""A column headed with one of these tells orders apart, and not sites."""
ADDRESS_WORDS = {
    "town": _set("city town municipality ciudad cidade stadt ville"),
    "state": _set("state province"),
    "country": _set("country"),
}

DEMAND_ENDINGS = tuple(
    _set("""demand demands demanda demandas demande demandes bedarf bedarfe
    bedarfsmenge nachfrage nachfragemenge 需求 需求量 需求数量""")
)
"""A header with a word that ends so may be demand, unless it also holds a word of NOT_DEMAND."""
DEMAND_WORDS = _set("""volume vol weight quantity qty units sales volumen peso cantidad ventas menge
    gewicht absatz quantite poids ventes quantidade quantita domanda vraag""")
GOODS = _set("""pallet pallets paletten palettes palets paletes case cases carton cartons box boxes
    crate crates kisten cajas caixas parcels packages pakete colis pieces pcs items stuck ton tons
    tonne tonnes tonnen toneladas tonnage kg kgs kilos lbs litres liters gallons m3 cbm teu
    containers truckloads loads load orders bestellungen pedidos commandes shipments deliveries
    lieferungen entregas livraisons sendungen consumption usage sold shipped delivered ordered
    forecast requirement requirements need needs needed required requested supply""")
"""Words for an amount of goods. Such a column is not taken for demand unasked."""
STAND_INS = _set("""pop population poblacion populacao einwohner inhabitants habitantes habitants
    residents households visitors visits footfall customers patients students revenue turnover
    umsatz 人口""")
"""Words for what is often used in place of demand, when demand itself is not known."""
NOT_DEMAND = _set("""cost kosten type id name code date share growth rank index std sd class point
    x y lat lon lng latitude longitude capacity price rate ratio density percent pct area rep
    manager tax min max node zone nr ref key""")
RATIO_WORDS = _set("index idx ratio percent pct score rank")
TRAITS = (
    CODE_WORDS
    | RATIO_WORDS
    | _set("""area aland awater sqmi elevation elev altitude alt
    height density income gdp age priority rating price rate growth time minutes duration window
    tiempo tempo zeit dauer duree distance dist km miles""")
)
"""Words for a number that describes a site, and so is no demand."""

CAPACITY_STEMS = ("capacit", "capacid", "kapazit", "throughput", "durchsatz", "容量", "产能")
VEHICLES = _set("truck vehicle van lorry fleet")
COST_STEMS = ("cost", "kosten", "cout", "custo", "成本", "费用")
RENTS = _set("rent rental lease miete alquiler renta loyer aluguel opex overhead 租金 固定成本")
FIXED_WORDS = _set("""fixed fix fixe fixes fijo fijos fixo fixos fixkosten fixedcost betriebskosten
    opening open operating operation operational operations running""")
MONEY_WORDS = _set("usd eur gbp inr chf cny rmb brl cad aud euro euros dollars k m in per")

MONTHS = _set("""jan january feb february mar march apr april may jun june jul july aug august sep
    sept september oct october nov november dec december enero febrero marzo abril mayo junio julio
    agosto septiembre octubre noviembre diciembre januar februar marz mai juni juli okt oktober dez
    dezember janvier fevrier mars avril juin juillet aout septembre octobre novembre decembre""")
WEEKDAYS = _set("""mon monday tue tues tuesday wed wednesday thu thur thurs thursday fri friday sat
    saturday sun sunday""")

# Cells

MAKERS = _set("plant factory manufacturer fabrica fabricante werk hersteller usine fabricant 工厂")
"""Words for a supplier that could as well describe a customer."""
_ROLE_NAMES = {
    "supplier": f"""supplier supply source vendor origin proveedor oferta lieferant angebot
        fournisseur offre 供应商 供应 供應商 {" ".join(sorted(MAKERS))}""",
    "retailer": """retailer retail demand store shop customer destination minorista tienda
        cliente demanda handler haendler einzelhandler filiale kunde nachfrage detaillant magasin
        client demande consumer demandpoint 零售商 门店 客户 需求 需求点 門店""",
    "candidate": """candidate candidatesite candidatedc candidatelocation candidatewarehouse
        potential potentialsite potentialdc potentiallocation potentialwarehouse candidato kandidat
        kandidaten candidat 候选 候选点 备选点""",
    "existing": """existing existingdc existingsite existingwarehouse existingdepot currentdc
        existente bestehend existant 现有 现有仓库""",
    "depot": """warehouse depot dc hub distributioncentre distributioncenter lager almacen entrepot
        centrodistribucion centrodistribuicao centredistribution centrodidistribuzione
        distributiecentrum verteilzentrum armazem 仓库 配送中心""",
}
ROLES = {
    name + ending: role
    for role, names in _ROLE_NAMES.items()
    for name in names.split()
    for ending in ("", "s")
} | {"factories": "supplier"}
"""What cells and the names of sheets call each role. A "depot" may supply, or be a DC."""

ROLE_STEMS = _set("candida kandidat potential supplier warehouse depot 候选 备选 供应 仓")
"""Parts of a longer word for a site that is not a retailer."""
CLOSED = _set("closed inactive shut planned no false geschlossen cerrado cerrada ferme fechado")
"""Words that explain why a shop has no demand."""
YES_OR_NO = _set("0 1 true false yes no y n")

SUMS = (
    r"\b(?:grand|sub|zwischen)?(?:totale?s?|totaux|totaal|sum|summe|suma|somme|overall)\b"
    r"|\b(?:ins)?gesamt\w*|^all(?: stores| sites)?$|合计|总计|小计|合計|總計"
    r"|\bcent(?:re|er) of gravity\b"
)
MEANS = r"\b(?:average|mean|promedio|mittelwert|moyenne)\b|平均"
"""SUMS and MEANS are patterns for the label of a totals row."""

# Units

PERIOD_NOUNS = {
    "year": _set("year years annum yr ano anos jahr jahre annee"),
    "quarter": _set("quarter quarters qtr trimestre quartal"),
    "month": _set("month months mth mes meses monat monate mois"),
    "week": _set("week weeks wk wks semana semanas woche semaine semaines"),
    "day": _set("day days dia dias tag tage jour jours"),
}
SHORT_PERIODS = {"a": "year", "an": "year", "y": "year", "mo": "month", "d": "day"}
"""These name a period only after "per"."""
PERIOD_ADJECTIVES = {
    "year": ("yearly", "annual", "anual", "jahrlich", "jahres", "annuel"),
    "quarter": ("quarterly", "trimestral", "trimestriel", "quartals"),
    "month": ("monthly", "mensual", "mensal", "mensuel", "monatlich", "monats"),
    "week": ("weekly", "semanal", "wochentlich", "wochen", "hebdomadaire"),
    "day": ("daily", "diari", "taglich", "tages", "quotidien", "journalier"),
}
"""How each period's adjectives begin."""
PERIOD_CHARACTERS = {
    "年": "year",
    "季": "quarter",
    "月": "month",
    "周": "week",
    "日": "day",
    "天": "day",
}
PER = _set("per pro por par je")
SHORT_TIMES = _set("hour hours hr h minute min shift stunde schicht hora heure")
SINGLE_UNITS = _set("unit units item piece each sku einheit unidad unite")
PERIOD_CHANGERS = _set("""bi tri semi half twice other second two three four five six seven eight
    nine ten twelve zwei drei vier halb dos tres deux trois demi working work business trading""")
"""Before a period, one of these words makes it another period, as in "bi-weekly"."""
OTHER_PERIODS = (
    r"\b(?:(?:bi|tri|semi|half|halb|zwei|vier|viertel|work)(?:week|month|year|ann?u|day|woch|monat"
    r"|jahr|mens|seman)|fortnight|quincen|quinzen|bimest|semest|season|saison|hourly|weekday"
    r"|werktag|arbeitstag|[ymq]td\b|h[12]\b)|[半双两]个?[年月周]|小时"
)
"""A pattern for the periods that an instance cannot have."""
MULTIPLES = {
    100.0: _set("hundreds"),
    1e3: _set("thousand thousands k tsd tausend milliers millares 千"),
    1e4: _set("万"),
    1e5: _set("lakh lakhs"),
    1e6: _set("million millions mio mn millionen millones milhoes 百万"),
    1e7: _set("crore crores 千万"),
    1e8: _set("亿"),
    1e9: _set("billion billions bn mrd"),
}
UNCLEAR_MULTIPLES = _set("m mm mil mill miles dozen dozens hundred cent cents ct pence")
"""Such as M, which is a million to some people and a thousand to others."""
COST_WORDS = _set("cost costo coste custo cout kosten 成本 period h").union(
    RENTS, FIXED_WORDS, MONEY_WORDS, SITE_WORDS, GOODS, SINGLE_UNITS, PER, *MULTIPLES.values()
) | _set("holding carrying storage inventory pallet case avg average")
"""The words of a cost's header that surely say nothing about its period."""
RETAILERS = _set("stores shops retailers customers outlets branches")
AREAS = _set("sqft sqm sq m2 ft2 qm square area acres")
DISTANCE_WORDS = _set("""distance distances dist km kms kilometres kilometers miles mileage
    distancia distancias distanz distanzen entfernung entfernungen distanze 距离""")
FROM_WORDS = _set("from origin source von origen origem desde start depart origine partenza")
TO_WORDS = _set("to destination dest target nach destino hasta end arrive arrivee arrivo")
