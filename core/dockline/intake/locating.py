"""Looking up a draft's addresses, by whatever means the caller has."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from dockline.errors import InputError
from dockline.intake.content.addresses import Found, address_of
from dockline.intake.draft import Draft
from dockline.intake.fields import SETTINGS
from dockline.intake.notes import quoted
from dockline.intake.review import Review, review
from dockline.intake.values.cells import BadValue
from dockline.intake.values.column import Column
from dockline.intake.values.looks import pair_in
from dockline.model import Point

# Given addresses, and a place that they are probably near. It may leave some unanswered.
Locate = Callable[[Sequence[str], Point | None], Mapping[str, Found]]


def located(draft: Draft, locate: Locate | None) -> tuple[Draft, Review]:
    """The draft with what `locate` finds for it, and its review."""
    reviewed = review(draft)
    if not (locate and reviewed.scenario and reviewed.unplaced):
        return draft, reviewed
    found: dict[str, Found] = {}
    near = reviewed.scenario.depot.position
    if near is None and (address := depot_address(reviewed)) in reviewed.unplaced:
        found.update(locate([address], None))
        near = found[address].position if address in found else None
    found.update(locate([address for address in reviewed.unplaced if address not in found], near))
    if not found:
        return draft, reviewed
    draft = replace(draft, found={**draft.found, **found})
    return draft, review(draft)


def typed_position(text: str) -> Point:
    """From a latitude and a longitude, as a map gives them to copy."""
    try:
        lon, lat = pair_in(text.strip()) or ("", "")
        return Point(
            Column(SETTINGS["depot.lon"]).number(lon), Column(SETTINGS["depot.lat"]).number(lat)
        )
    except BadValue:
        raise InputError(
            f"{quoted(text)} is no position. Write one such as 50.98, 11.03."
        ) from None


def depot_address(reviewed: Review) -> str:
    row, settings = reviewed.stops and reviewed.stops.depot, reviewed.draft.settings
    return (row and address_of(row)) or (settings and settings.text("depot.address")) or ""
