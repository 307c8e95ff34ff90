import csv
import io
import json
import zipfile

import openpyxl
import pytest
from msgspec.structs import replace
from pypdf import PdfReader
from support.designs import CODES, continuous_beam, designed, loaded, read_dxf, text_rows

import portique as p
from portique.cli import main
from portique.design.check import Check, Value
from portique.files import design_folder
from portique.files.design_folder import FILES, write_design
from portique.files.examples import example
from portique.files.report.formula import working
from portique.model.support_kinds import usual_supports
from portique.model.types import Shell
from portique.templates.blank import blank

NAMES = ["=1+1", "#x", "a\\Pb", "%%c", "$x^2$", "<b>&amp;", "\\U+0041", "*y*]"]


def pdf_text(path):
    return "".join("".join(page.extract_text() for page in PdfReader(path).pages).split())


@pytest.mark.parametrize("code", CODES)
def test_the_frame_example_writes_every_file(code, tmp_path):
    model = example("frame")
    p.save(replace(model, design=replace(model.design, code=code)), tmp_path / "frame.portique")
    status = main(["design", str(tmp_path / "frame.portique"), "--out", str(tmp_path / "out")])
    assert {path.name for path in (tmp_path / "out").iterdir()} == set(FILES)
    document = json.loads((tmp_path / "out/design.json").read_bytes())
    assert status == (not document["passed"]) and set(document["members"]) == set(model.members)
    page = PdfReader(tmp_path / "out/drawings.pdf").pages[0].mediabox
    assert (page.width, page.height) == pytest.approx((841 / 25.4 * 72, 594 / 25.4 * 72), abs=0.01)
    report = pdf_text(tmp_path / "out/report.pdf")
    assert f"Portique{p.__version__}" in report
    assert all("".join(text.split()) in report for text in (*document["members"], document["unchecked"][0]))


def test_names_stay_text(tmp_path):
    model = continuous_beam([4] * 6)
    members = dict(zip(NAMES, model.members.values(), strict=False))
    model = loaded(replace(model, title=" ".join(NAMES), members=members), members, 10, 5)
    write_design(designed(model), tmp_path)
    book = openpyxl.load_workbook(tmp_path / "schedule.xlsx")
    cells = [cell for page in book for row in page.iter_rows() for cell in row]
    assert {model.title, ", ".join(members)} <= {cell.value for cell in cells}
    assert "f" not in {cell.data_type for cell in cells}
    rows = list(csv.DictReader(io.StringIO((tmp_path / "schedule.csv").read_text(encoding="utf-8-sig"))))
    assert {row["Members"] for row in rows} == {"'" + ", ".join(members)}
    assert sum(name.endswith(".png") for name in zipfile.ZipFile(tmp_path / "schedule.xlsx").namelist()) == len(rows)
    for name in ("report.pdf", "drawings.pdf"):
        assert "".join(NAMES) in pdf_text(tmp_path / name)
    drawing = read_dxf((tmp_path / "drawings.dxf").read_bytes())
    assert any(model.title in "".join(row) for row in text_rows(drawing))
    for text in drawing.modelspace().query("TEXT[layer=='TEXT']"):
        assert "\\" not in text.dxf.text[:-1] and "%%" not in text.plain_text()


def test_nothing_is_written_unless_everything_can_be(tmp_path, monkeypatch):
    design = designed(continuous_beam([5]))
    (tmp_path / "design.json").write_text("old")
    (tmp_path / "report.pdf").mkdir()
    with pytest.raises(p.ModelError, match=r"Cannot write .*report\.pdf"):
        write_design(design, tmp_path)
    monkeypatch.setattr(design_folder, "serialise_report", lambda schedule: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        write_design(design, tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {"design.json", "report.pdf"}
    assert (tmp_path / "design.json").read_text() == "old"


def slab_of_no_strength():
    nodes = {"a": (0, 0, 0), "b": (3, 0, 0), "c": (3, 3, 0), "d": (0, 3, 0)}
    shells = {"s": Shell(nodes=tuple(nodes), thickness=0.2, material="C30/37")}
    return replace(
        blank("space"),
        materials={"C30/37": p.Material(E=30e6, nu=0.2, unit_weight=25.0)},
        nodes=nodes,
        shells=shells,
        supports=dict.fromkeys("ab", usual_supports("space")["Fixed"]),
    )


@pytest.mark.parametrize("model", [continuous_beam([5], [p.General(A=0.1, Iy=0.002)]), slab_of_no_strength()])
def test_a_design_of_nothing_says_so(model, tmp_path):
    write_design(designed(model), tmp_path)
    assert "Nothingwaschecked" in pdf_text(tmp_path / "drawings.pdf")
    assert "NOTHINGWASCHECKED" in pdf_text(tmp_path / "report.pdf")


def spelt(node):
    kind, *parts = node
    forms = {"fraction": "{{{}}}/{{{}}}", "root": "√{{{}}}", "power": "{}^{{{}}}", "group": "{}{}{}", "attach": "{}_{}"}
    parts = [spelt(part) if isinstance(part, list) else part for part in parts]
    return forms[kind].format(*parts) if kind in forms else "".join(parts)


@pytest.mark.parametrize(
    ("formula", "numbers"),
    [
        ("V_Rd,max = b d / (cot θ + 1)", "120 kN={300 mm×450 mm}/{2.5+1}"),
        ("V_Rd,max ≥ 0.5 √f'_c b [in MPa; roughly]", "120 kN≥0.5×√{30 MPa}×300 mm"),
        ("b / d d² - N", "{300 mm}/{450 mm}×(450 mm)^{2}−(−5 kN)"),
        ("max(A_sw/s, 20 mm) f'_c^(2/3)", "max(500 mm²/m,20 mm)×(30 MPa)^{2/3}"),
        ("(b / d)^2 + |N", "({300 mm}/{450 mm})^{2}+|(−5 kN)|"),
    ],
)
def test_a_formula_is_given_its_numbers(formula, numbers):
    values = {"V_Rd,max": (120, "force"), "b": (0.3, "size"), "d": (0.45, "size"), "cot θ": (2.5, "ratio")}
    values |= {"f'_c": (30e3, "stress"), "N": (-5, "force"), "A_sw/s": (5e-4, "steel_per_length")}
    (line,) = working(Check("", "", formula, {key: Value(*value) for key, value in values.items()}, 0.5))["lines"]
    assert "".join(map(spelt, line["numbers"])) == numbers


def test_other_scripts_are_shown_or_said_to_be_missing(tmp_path):
    """typst's own fonts have Devanagari, though the sheets' font has none. No font has an unassigned character."""
    write_design(designed(replace(continuous_beam([4]), title="Pont पल")), tmp_path / "shown")
    design = designed(replace(continuous_beam([4]), title="Pont \u0378"))
    write_design(design, tmp_path / "missing")
    for name in ("drawings.pdf", "report.pdf"):
        shown = pdf_text(tmp_path / "shown" / name)
        assert "पल" in shown and "Nofont" not in shown and "(U+0378)" in pdf_text(tmp_path / "missing" / name)
    assert "(U+0378)" in design_folder.design_summary(design)


def test_a_model_with_no_title_takes_the_name_of_its_file(tmp_path, capsys):
    p.save(replace(continuous_beam([5]), title=""), tmp_path / "Lintel.portique")
    main(["design", str(tmp_path / "Lintel.portique"), "--out", str(tmp_path)])
    book = openpyxl.load_workbook(tmp_path / "schedule.xlsx")
    texts = pdf_text(tmp_path / "drawings.pdf"), pdf_text(tmp_path / "report.pdf"), book.active["A1"].value
    assert all("Lintel" in each and "Untitled" not in each for each in (*texts, capsys.readouterr().out))
