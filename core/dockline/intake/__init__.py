"""From a planner's files to a Scenario, and back.

One pipeline serves the dashboard, the command line and the library:

    bytes    files/    folders, zips, encodings, separators and sheets give rows of cells
    tables   gather    finds each table and its header row; the result is a Draft, open to edits
    columns  headers   says which column is which field, from the table in `fields`
    values   values/   reads numbers and times in the light of the rest of their column
    Scenario review    puts it together, with every error, warning and assumption
"""

from dockline.intake.library import read, read_scenario
from dockline.intake.review import Reading
from dockline.intake.values.column import parse_time
from dockline.intake.writing import scenario_to_workbook, scenario_to_zip

__all__ = [
    "Reading",
    "parse_time",
    "read",
    "read_scenario",
    "scenario_to_workbook",
    "scenario_to_zip",
]
