"""The columns that Dockline knows, and what other products call them.

To teach it a header, add it to a field's `aliases`. Case, spaces and punctuation do not matter.
Where two columns name one field, the earlier alias wins.
"""

import math
from dataclasses import dataclass
from typing import Literal

from dockline.intake.limits import MAX_MINUTES, MAX_NUMBER

Role = Literal["retailers", "fleet", "matrix", "durations", "scenario"]
Kind = Literal["text", "number", "count", "duration", "time", "window"]


@dataclass(frozen=True)
class Field:
    name: str
    kind: Kind
    aliases: str = ""  # separated by commas
    default: str = ""  # what is assumed without the column, if that is worth saying
    lowest: float = 0
    highest: float = MAX_NUMBER
    infinity: float | None = None  # the infinite value that is allowed, if one is

    @property
    def headers(self) -> list[str]:
        return [self.name, *filter(None, self.aliases.split(", "))]


def _by_name(*fields: Field) -> dict[str, Field]:
    return {field.name: field for field in fields}


RETAILER_FIELDS = _by_name(
    Field(
        "id",
        "text",
        "retailer id, order id, order no, order number, customer id, cust no, customer no, "
        "customer number, cust id, stop id, store id, location id, code, reference, ref, no, "
        "شناسه, کد",
        default="each id is the name, else the retailer's number in the table",
    ),
    Field(
        "name",
        "text",
        "retailer name, location name, alias, customer name, stop name, store name, retailer, "
        "customer, client, store, shop, company, location, stop, نام",
    ),
    Field("type", "text", "stop type, location type, kind"),  # read only to find the depot's row
    Field("x", "number", "x coord, x coordinate, coord x, pos x, easting", lowest=-MAX_NUMBER),
    Field("y", "number", "y coord, y coordinate, coord y, pos y, northing", lowest=-MAX_NUMBER),
    Field("lat", "number", "latitude, gps lat, عرض جغرافیایی", lowest=-90, highest=90),
    Field(
        "lon",
        "number",
        "longitude, lng, long, gps lon, gps lng, طول جغرافیایی",
        lowest=-180,
        highest=180,
    ),
    Field(
        "demand",
        "number",
        "load, quantity, qty, order quantity, order size, weight, volume, pallets, units, تقاضا",
    ),
    Field(
        "unit_processing_time",
        "duration",
        "processing time per unit, unit time, time per unit, minutes per unit",
        highest=MAX_MINUTES,
    ),
    Field(
        "processing_time",
        "duration",
        "processing, production time, preparation time, prep time, picking time, زمان پردازش",
        highest=MAX_MINUTES,
    ),
    Field(
        "service_time",
        "duration",
        "service, service duration, time at stop, stop duration, stop time, duration, "
        "unloading time, dwell time, زمان سرویس",
        default="a stop takes no time",
        highest=MAX_MINUTES,
    ),
    Field(
        "window_start",
        "time",
        "time window from, time window start, window from, tw from, tw start, earliest time, "
        "ready time, earliest, earliest arrival, not before, time from, from time, start time, "
        "opening time, opens, open, from, start",
        default="no stop can be early",
        lowest=-MAX_MINUTES,
        highest=MAX_MINUTES,
        infinity=-math.inf,
    ),
    Field(
        "window_end",
        "time",
        "time window to, time window end, window to, tw to, tw end, latest time, due date, "
        "due time, latest, latest arrival, not after, deadline, time to, to time, end time, "
        "closing time, closes, close, due, to, end",
        default="no stop can be late",
        lowest=-MAX_MINUTES,
        highest=MAX_MINUTES,
        infinity=math.inf,
    ),
    Field("window", "window", "time window, time windows, delivery window, time slot, slot, tw"),
    Field("early_penalty", "number", "earliness penalty, early cost", infinity=math.inf),
    Field("late_penalty", "number", "lateness penalty, tardiness penalty, late cost"),
)

FLEET_FIELDS = _by_name(
    Field(
        "type",
        "text",
        "vehicle type, vehicle name, vehicle, name, vehicle id, id, truck, نوع",
        default="the vehicle types are numbered",
    ),
    Field("capacity", "number", "vehicle capacity, max load, payload, load, max weight, ظرفیت"),
    Field(
        "fixed_cost",
        "number",
        "fixed, cost per vehicle, cost per trip, cost per day, daily cost, هزینه ثابت",
        default="using a vehicle has no fixed cost",
    ),
    Field(
        "cost_per_distance",
        "number",
        "cost per km, cost km, per km, cost per kilometre, cost per kilometer, distance cost, "
        "unit distance cost, variable cost",
        default="a unit of distance costs 1",
    ),
    Field(
        "count",
        "count",
        "number of vehicles, no of vehicles, vehicle count, num vehicles, num available, "
        "available, number, quantity, qty, تعداد",
        default="there is no limit on the number of vehicles",
        infinity=math.inf,
    ),
)

FIELDS: dict[Role, dict[str, Field]] = {"retailers": RETAILER_FIELDS, "fleet": FLEET_FIELDS}

# The settings of scenario.toml. A key of its [depot] table is written `depot.x`.
SETTINGS = {
    "format": Field("format", "count", lowest=1),
    "name": RETAILER_FIELDS["name"],
    "production_start": Field("production_start", "time", lowest=-MAX_MINUTES, highest=MAX_MINUTES),
    "unit_processing_time": RETAILER_FIELDS["unit_processing_time"],
    "early_penalty": RETAILER_FIELDS["early_penalty"],
    "late_penalty": RETAILER_FIELDS["late_penalty"],
    "speed": Field("speed", "number", lowest=0.001),
    "detour_factor": Field("detour_factor", "number", lowest=0.001, highest=1000),
    **{f"depot.{name}": RETAILER_FIELDS[name] for name in ("id", "x", "y", "lat", "lon")},
}

# What a file or a sheet may be called. The first name is Dockline's own, and wins.
ROLE_NAMES: dict[Role, tuple[str, ...]] = {
    "retailers": ("retailers", "retailer", "orders", "customers", "stops", "stores", "deliveries"),
    "fleet": ("fleet", "vehicles", "vehicletypes", "trucks"),
    "matrix": ("matrix", "distances", "distance", "distancematrix"),
    "durations": ("durations", "duration", "durationmatrix", "traveltimes", "timematrix"),
    "scenario": ("scenario", "settings"),
}

ADDRESS_WORDS = ("address", "street", "city", "postcode", "postalcode", "zip", "آدرس")
