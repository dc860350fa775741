"""The units that may follow a header or a number."""


def _spellings(*groups: str) -> dict[str, str]:
    """Each spelling in a group, to the group's first."""
    return {word: group.split()[0] for group in groups for word in group.split()}


TIME_UNITS = _spellings(
    "seconds second secs sec s",
    "minutes minute mins min m دقیقه",
    "hours hour hrs hr h ساعت",
    "days day d",
)
SECONDS_IN = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}

LOAD_UNITS = _spellings(
    "kg kgs kilo kilos kilograms",
    "tonnes tonne tons ton t",
    "lb lbs pounds",
    "litres litre liters liter l",
    "m3 m³ cbm",
    "pallets pallet plt",
    "units unit pcs pc pieces",
)
DISTANCE_UNITS = _spellings("km kilometres kilometers", "miles mile mi")
CURRENCIES = _spellings(
    "$ usd us$ cad aud r$", "€ eur", "£ gbp", "¥ jpy cny", "₹ inr", "₽", "₺", "₩", "₪", "chf", "aed"
) | _spellings("kr sek nok dkk", "zł pln", "kč czk", "ریال irr", "تومان")

UNITS = {**TIME_UNITS, **LOAD_UNITS, **DISTANCE_UNITS, **CURRENCIES, "°": "°", "deg": "°"}
