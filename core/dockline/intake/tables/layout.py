"""What is wrong, or worth saying, about a table's columns and the shape of its rows."""

from dataclasses import replace

from dockline.errors import Problem
from dockline.intake.fields import FIELDS
from dockline.intake.files.encoding import CODE_PAGES, Encoding
from dockline.intake.headers import key_of, resembled_field
from dockline.intake.notes import Notes, listed, nearest, quoted
from dockline.intake.questions import Option, Question
from dockline.intake.tables.recognition import BY_CELLS
from dockline.intake.tables.table import Row, Table
from dockline.intake.tables.unused import column_letters, note_unused, unused_columns
from dockline.intake.values import looks
from dockline.intake.values.cells import cell_text
from dockline.intake.words import senses_of

_NO_AMOUNT = {"id", "plate", "phone", "postcode", "line", "date"}


def check_layout(table: Table, notes: Notes) -> list[Row]:
    """Note how the table is laid out, and give the rows that hold data."""
    note_encoding(table.file, table.encoding, notes)
    if table.titles:
        message = f"The headers are in row {table.header_row}; the rows above are not used."
        notes.assumptions.append(table.problem(message))
    _note_guesses(table, notes)
    note_unused(table, notes)
    for name, field in FIELDS[table.role].items():
        in_window = name.startswith("window") and "window" in table.columns
        if field.assumed and name not in table.columns and not in_window:
            notes.assumptions.append(table.problem(f"With no {name} column, {field.assumed}."))
    return [row for row in table.rows if _holds_data(table, row, notes)]


def note_encoding(file: str, encoding: Encoding | None, notes: Notes) -> None:
    if encoding and encoding.guessed:
        message = (
            f"The encoding was guessed as {encoding.name} ({CODE_PAGES.get(encoding.name, '?')}). "
            "If names look wrong, set the file's encoding, or save it as CSV UTF-8."
        )
        notes.warnings.append(Problem(message, file, harmless=True))


def note_missing(table: Table, name: str, notes: Notes, remedy: str = "") -> None:
    """Refuse a table without a required column of numbers, and ask if another is the one."""
    spare = [
        table.headers[position]
        for position in unused_columns(table)
        if table.headers[position] and looks.like("number", table.filled(position))
    ]
    spare = [header for header in spare if not senses_of(header) & _NO_AMOUNT]
    near = next((header for header in spare if resembled_field(header, table.role) == name), None)
    if near := near or nearest(name, spare, likeness=0.3):
        hint = f"The nearest header is {quoted(near)}: rename it if it is the {name}, or add the"
    else:
        hint = f"The headers are {listed([quoted(h) for h in table.headers if h])}. Add the"
    message = f"The {name} column is missing. {hint} column{remedy}."
    problem = Problem(message, table.file, table.header_row, name)
    spare.sort(key=lambda header: header != near)
    if options := [Option(h, table.role, {"columns": {h: name}}) for h in spare]:
        asking = replace(problem, message=f"{message} Which column is it?")
        notes.ask(Question(asking, tuple(options), blocking=True))
    else:
        notes.errors.append(problem)


def _note_guesses(table: Table, notes: Notes) -> None:
    guesses = [
        f"{quoted(table.headers[position] or column_letters(position))} as {name}"
        for position, name in table.read_as.items()
        if key_of(table.headers[position]) != key_of(name) and table.file_of(position) == table.file
    ]
    if guesses:
        notes.assumptions.append(table.problem(f"Columns are read: {', '.join(guesses)}."))
    _doubt_delivery_time(table, notes)
    for span in ("window", "shift"):
        sides = [f"{span}_start", f"{span}_end"]
        if all(side in table.claims and table.claims[side][0].rank == BY_CELLS for side in sides):
            start, end = (table.headers[table.claims[side][0].position] for side in sides)
            message = (
                f"Going by their cells, {quoted(start)} to {quoted(end)} is the {span}. Is it?"
            )
            options = (
                Option(label, table.role, {"columns": dict(zip((start, end), names, strict=True))})
                for label, names in (("yes", sides), ("no", ("", "")))
            )
            notes.ask(Question(table.problem(message), tuple(options)))


def _doubt_delivery_time(table: Table, notes: Notes) -> None:
    """`Delivery time` is as often the whole journey as the stay."""
    header = table.header("service_time") if table.has_values("service_time") else ""
    senses = senses_of(header)
    is_vague = "delivery" in senses and not senses & {"service", "duration"}
    if is_vague and header not in table.corrections.columns:
        options = (
            Option(label, table.role, {"columns": {header: name}})
            for label, name in (("yes", "service_time"), ("no", ""))
        )
        message = "This is read as the time that is spent at the stop. Is it?"
        notes.ask(Question(table.problem(message, name="service_time"), tuple(options)))


def _holds_data(table: Table, row: Row, notes: Notes) -> bool:
    """Whether the row is neither the headers again nor out of step with them."""
    width = len(table.headers)
    if row.cells[:width] == table.headers:
        repeated = table.problem("This row repeats the headers, and is left out.", row)
        notes.warnings.append(replace(repeated, harmless=True))
        return False
    if beyond := [cell for cell in row.cells[width:] if cell != ""]:
        message = (
            f"{quoted(cell_text(beyond[0]))} lies beyond the last header, so the row's cells may "
            "have slipped. Put quotes round any value that holds the separator, or add a header."
        )
        notes.errors.append(table.problem(message, row))
        return False
    if table.encoding and len(row.cells) <= max(table.columns.values(), default=0):
        message = "This row has fewer cells than there are headers; the last are taken as blank."
        notes.warnings.append(table.problem(message, row))
    return True
