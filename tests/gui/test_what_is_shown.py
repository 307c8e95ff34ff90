"""What the window shows is what holds: typed values, advice, and nothing left over from another model."""

import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from support.designs import continuous_beam
from support.footings import as_example
from support.surfaces import slab

import portique as p
from portique.gui.document import Selection
from portique.gui.glosses import glossed
from portique.model.edits import change
from portique.units import SI, TONNE_FORCE, US

TEE = p.Tee(bw=0.3, h=0.5, bf=1.0, hf=0.15)


def begin_typing(user, label, text):
    editor = user.window.inspector.form.editor(label)
    editor.setFocus()
    editor.selectAll()
    QTest.keyClicks(editor, text)
    return editor


def test_a_step_enters_the_value_that_is_being_typed(user):
    user.open(continuous_beam([5]))
    user.choose_in_outline("sections", "s0")
    begin_typing(user, "Depth h", "650")
    user.step("Design")
    assert user.model.sections["s0"].h == 0.65


def test_a_refused_value_never_stands_unmarked(user):
    user.open(continuous_beam([5], [TEE]))
    user.choose_in_outline("sections", "s0")
    form = user.window.inspector.form
    user.fill("Flange depth", "600")
    user.fill("Flange width", "1200")
    assert user.model.sections["s0"] == replace(TEE, bf=1.2)
    assert form.refused and form.editor("Flange depth").styleSheet()
    user.fill("Web width", "3 kN")
    assert form.editor("Flange depth").styleSheet() and form.editor("Web width").styleSheet()
    user.fill("Web width", "300")
    user.fill("Depth h", "800")
    assert user.model.sections["s0"] == replace(TEE, bf=1.2, h=0.8, hf=0.6)
    assert not form.refused and not form.editor("Flange depth").styleSheet()


@pytest.mark.parametrize(("typed", "after"), [("a, along X", "b, along Y"), ("Name", "X")])
def test_tab_goes_on_to_the_next_field_though_the_form_is_made_again(user, typed, after):
    user.open(model := as_example())
    user.document.select(Selection(nodes=(next(iter(model.footings)),)))
    QApplication.processEvents()
    QTest.keyClick(begin_typing(user, typed, "1.75"), Qt.Key.Key_Tab)
    user.settle()
    assert user.model != model and QApplication.focusWidget() is user.window.inspector.form.editor(after)


def test_the_tabs_are_laid_out_on_leaving_the_drawings(user):
    user.open(continuous_beam([5]))
    for step in ("Drawings", "Results"):
        user.step(step)
        user.settle()
    bar = user.window.tabs.tabBar()
    assert "Modes" in [bar.tabText(index) for index in range(bar.count()) if bar.tabRect(index).width()]


def test_another_model_starts_from_its_first_sheet_and_a_diagram_that_it_has(user):
    user.open(continuous_beam([5]))
    user.workspace.show(step="Drawings", diagram="soil")
    user.settle()
    user.window.sheets.index.setCurrentRow(1)
    user.open(slab())
    assert user.workspace.display.diagram == "shells"
    user.open(continuous_beam([6]))
    assert user.workspace.display.diagram == "My"
    user.step("Drawings")
    user.settle()
    assert user.window.sheets.index.currentRow() == 0


def test_a_footing_that_gets_no_bars_is_not_shown_to_pass(user):
    model = change(as_example(), "footings", ["1"], h=0.2)
    user.open(replace(model, design=replace(model.design, footing=replace(model.design.footing, cover=0.15))))
    user.step("Design")
    user.canvas.set_view("Plan")
    assert user.labels().count("not designed") == 1 and not any(text.startswith("F1 ") for text in user.labels())


def test_advice_is_also_given_in_the_units_on_the_screen(user):
    user.open(continuous_beam([9], [p.Rectangle(b=0.3, h=0.3)]))
    user.workspace.show(step="Design", units=US)
    user.settle()
    text = user.window.panels["Checks"].detail.toPlainText()
    millimetres, _, inches, *_ = text.partition("The smallest depth that passes is ")[2].split()
    assert float(inches.lstrip("(")) == pytest.approx(float(millimetres) / 25.4, abs=0.005)


@pytest.mark.parametrize(
    ("text", "units", "shown"),
    [
        ("it needs 254 mm.", US, "it needs 254 mm (10.00 in)."),
        ("3.048 x 6.096 m", US, "3.048 x 6.096 m (10.00 x 20.00 ft)"),
        ("a slab's 254 mm in 'Wall 200 mm'", US, "a slab's 254 mm (10.00 in) in 'Wall 200 mm'"),
        ("98.07 kN·m/m at 2 m", TONNE_FORCE, "98.07 kN·m/m (10.00 tf·m/m) at 2 m"),
        ("4 members, 300 mm², 0.3 mm/m, B2 m, 1,500 kN", US, None),
        ("it needs 254 mm.", SI, None),
    ],
)
def test_values_in_a_sentence_are_converted_and_names_are_not(text, units, shown):
    assert glossed(text, units) == (shown or text)


def test_undo_in_a_field_takes_back_the_typing_and_then_the_edit(user):
    user.open(continuous_beam([5], [p.Rectangle(b=0.3, h=0.6)]))
    user.choose_in_outline("sections", "s0")
    user.fill("Depth h", "450")
    editor = begin_typing(user, "Depth h", "7")
    user.press("Ctrl+Z")
    assert (editor.text(), user.model.sections["s0"].h) == ("450", 0.45)
    user.press("Ctrl+Z")
    assert (editor.text(), user.model.sections["s0"].h) == ("600", 0.6)
    user.press("Ctrl+Shift+Z")
    assert (editor.text(), user.model.sections["s0"].h) == ("450", 0.45)
