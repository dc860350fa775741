import io
import unicodedata

import pytest
from pypdf import PdfReader

from dockline.reports.export import export, export_comparison
from dockline.reports.formats import typesetting
from dockline.studies.compare import compare
from tests.reports.plans import ODD_NAMES, PERSIAN, in_batches, large_plan, named_plan, night_plan

NOTICE = "no font here has"


def pages_of(content):
    texts = (page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
    return [" ".join(unicodedata.normalize("NFKC", text).split()) for text in texts]


def squeezed(text):
    """Without the spaces and breaks that a line may gain or lose in a table."""
    return "".join(text.replace("\u200b", "").split())


@pytest.fixture
def bare_machine(monkeypatch):
    """A computer with no fonts of its own."""
    shipped = typesetting._fonts(system=False)
    monkeypatch.setattr(typesetting, "_fonts", lambda system: shipped)


def test_the_summary_comes_first_then_the_workstation_then_a_sheet_for_each_driver():
    summary, *_, workstation, van, truck = pages_of(export(night_plan(), ".pdf"))
    for expected in ("Night run", "175.00", "Workstation", "Route 2 · truck", "Map"):
        assert expected in summary
    assert "Workstation sequence" in workstation
    assert "1 001 Ash 4 23:00 23:20" in workstation
    assert "Route 1 · van" in van
    assert "Cedar" not in van
    stops, loading = truck.split("Loading list")
    assert "1d 01:30" in stops
    assert stops.index("Cedar") < stops.index("Dale")
    assert loading.index("Dale") < loading.index("Cedar")


def test_a_long_route_runs_over_pages_and_loses_no_stop():
    plan = in_batches(large_plan(70).scenario, 70)
    sheet = " ".join(pages_of(export(plan, ".pdf"))).split("Orders ready")[1]
    assert all(sheet.split().count(r.id) == 2 for r in plan.scenario.retailers)


def test_names_print_as_written_with_no_fonts_on_the_machine(bare_machine):
    content = export(named_plan(), ".pdf")
    text = " ".join(pages_of(content))
    for name in ODD_NAMES:
        assert name == PERSIAN or squeezed(name) in squeezed(text)
    assert set(PERSIAN) <= set(text)  # the reader, not the PDF, decides their order
    assert b"NotoSansArabic" in content
    assert NOTICE not in text


def test_a_character_with_no_font_is_owned_up_to_on_every_page(bare_machine):
    pages = pages_of(export(named_plan(["Shop 北京"]), ".pdf"))
    assert "Shop ??" in pages[0]
    assert all(NOTICE in page and "CJK" in page for page in pages)


def test_control_characters_do_not_break_the_drawings():
    assert "a b c" in pages_of(export(named_plan(["a\x00b\x1bc"]), ".pdf"))[0]


def test_a_comparison_has_its_verdict_and_then_each_plan():
    comparison = compare({"Today": night_plan(), "#strict": night_plan(late_penalty=5)})
    figures, today, strict = pages_of(export_comparison(comparison, ".pdf"))
    assert "Costs 10.00" in figures
    assert "175.00" in today
    assert "#strict" in strict
