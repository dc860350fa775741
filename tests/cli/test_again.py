"""--start, --move-penalty and --now."""

import json

import pytest

QUICK = ("--iterations", 200, "--workers", 1)


@pytest.fixture
def start(dockline, day, tmp_path):
    """007 is made from 0 to 10 and leaves; NA is made from 10 to 20."""
    path = tmp_path / "start.json"
    assert dockline("solve", day, *QUICK, "--out", path)[0] == 0
    return path


def test_a_rush_order_is_planned_around_what_has_begun(dockline, day, start, tmp_path):
    with (day / "retailers.csv").open("a") as file:
        file.write("rush,0,29,1,3,0,35\n")
    again = ("--start", start, "--now", "0:12", "--move-penalty", 50, *QUICK)
    status, printed, _ = dockline("solve", day, *again, "--out", new := tmp_path / "new.json")
    before, after = (json.loads(path.read_text()) for path in (start, new))
    assert status == 0
    assert after["production"] == [
        *before["production"],
        {"retailer": "rush", "start": 20, "end": 23},
    ]
    assert after["routes"][0] == before["routes"][0]
    assert "in the start plan: 0." in printed
    assert dockline("check", day, new)[0] == 0
    rows = dockline("sweep", day, "--vary", "late_penalty=1", *again)[1].splitlines()
    assert float(rows[1].split(",")[1]) == pytest.approx(after["cost"]["total"])


def test_a_cancelled_order_is_refused_only_once_it_has_begun(dockline, day, start):
    table = day / "retailers.csv"
    table.write_text("".join(table.read_text().splitlines(keepends=True)[:2]))
    assert dockline("solve", day, "--start", start, "--now", 5, *QUICK)[0] == 0
    status, _, errors = dockline("solve", day, "--start", start, "--now", 12, *QUICK)
    assert status == 2
    assert '"NA" cannot be cancelled' in errors


def test_a_time_after_midnight_is_on_the_night_shifts_next_morning(dockline, day, tmp_path):
    (day / "scenario.toml").write_text('production_start = "23:45"\n[depot]\nx = 0\ny = 0\n')
    header, kept = "id,x,y,demand,processing_time\n", "A,0,30,8,10\n"
    (day / "retailers.csv").write_text(header + kept + "B,40,0,8,10\n")
    start = tmp_path / "start.json"
    assert dockline("solve", day, *QUICK, "--out", start)[0] == 0
    (day / "retailers.csv").write_text(header + kept)
    errors = dockline("solve", day, "--start", start, "--now", "00:10", *QUICK)[2]
    assert "had begun by 1d 00:10" in errors


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        (["--now", "5"], "needs a plan to start from"),
        (["--start", "START", "--now", "soon"], '--now: "soon" is not a time'),
        (["--start", "START", "--out", "START"], "a plan that was read"),
        (["--start", "missing.json"], "cannot be read"),
    ],
)
def test_bad_flags_are_refused(dockline, day, start, flags, reason):
    status, _, errors = dockline("solve", day, *(start if f == "START" else f for f in flags))
    assert status == 2
    assert reason in errors


def test_a_start_that_delivers_what_it_does_not_make_is_refused(dockline, day, start):
    start.write_text(json.dumps(json.loads(start.read_text()) | {"production": []}))
    assert "is not made once and delivered once" in dockline("solve", day, "--start", start)[2]
