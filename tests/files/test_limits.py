import io
import json
import zipfile

import pytest
from msgspec.structs import replace
from support.books import exported, imported
from support.frames import beam

import portique as p
from portique.files import strict_json
from portique.files.examples import example
from portique.files.model_file import parse, serialise
from portique.files.records import parse_signal
from portique.files.tables import package
from portique.model import limits
from portique.model.surfaces import refined

SPAN = beam([0, 6], ["Pinned", "Roller"], [])
HEAD = b'{"format": "portique", "version": 1, "kind": "space", "template": {"name": "t", "parameters": {"a": '
SHEET = "xl/worksheets/sheet1.xml"


def with_part(name, chunks, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(exported(SPAN))) as source,
        zipfile.ZipFile(packed, "w", method, compresslevel=1) as out,
    ):
        for each in set(source.namelist()) - {name}:
            out.writestr(each, source.read(each))
        with out.open(name, "w") as part:
            for chunk in chunks:
                part.write(chunk)
    return packed.getvalue()


def sheet(body):
    space = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    return b'<worksheet xmlns="' + space + b'">' + body + b"</worksheet>"


def test_a_model_file_that_is_too_large_is_not_read(tmp_path):
    with (tmp_path / "a.portique").open("wb") as file:
        file.truncate(limits.LARGEST_MODEL_FILE + 1)
    with pytest.raises(p.ModelError, match="larger than the limit of 100 MB"):
        p.load(tmp_path / "a.portique")


@pytest.mark.parametrize(
    ("make", "why"),
    [
        (lambda: b"[" * 30 + b"]" * 30, "nested brackets"),
        (lambda: b"[" + b"[]," * limits.MOST_OBJECTS + b"1]", "objects and lists"),
        (lambda: b"[" + b"1," * limits.MOST_VALUES + b"1]", "values"),
    ],
)
def test_a_model_file_past_a_limit(make, why):
    with pytest.raises(p.ModelError, match=f"more .*{why}.* than the limit"):
        parse(HEAD + make() + b"}}}")


@pytest.mark.parametrize("piece", [1, 2, 3, 7, 1000])
def test_brackets_in_names_count_for_nothing(piece, monkeypatch):
    monkeypatch.setattr(strict_json, "_CHUNK", piece)
    names = ["\\", '\\"' + "[" * 40, '"' + "{" * 40 + "\\\\"]
    assert strict_json.read_json(json.dumps(names)) == names
    assert parse(HEAD + b"[" * 29 + b"]" * 29 + b"}}}").template.name == "t"
    with pytest.raises(p.ModelError, match="nested"):
        strict_json.read_json(json.dumps(names)[:-1] + "," + "[" * 32)


@pytest.mark.parametrize(
    ("part", "make", "why"),
    [
        ("xl/media/a.png", lambda: [bytes(10**6)] * 151, "unpacked, is larger than the limit of 150 MB"),
        (SHEET, lambda: [b"<c r='A1'/>" * 100_000] * 31, "more cells"),
        (SHEET, lambda: [b"<a>" * 100_000], "nesting"),
        (SHEET, lambda: [b"<a/>" * 100_000] * 26, "tags"),
        (SHEET, lambda: [b'<!DOCTYPE a [<!ENTITY b "c">]>', sheet(b"&b;")], "document type"),
        (SHEET, lambda: ['<!DOCTYPE a [<!ENTITY b SYSTEM "other.txt">]><a>&b;</a>'.encode("utf-16")], "document type"),
    ],
)
def test_a_workbook_past_a_limit(part, make, why):
    with pytest.raises(p.ModelError, match=why):
        imported(with_part(part, make()))


def test_a_workbook_packed_so_that_its_size_cannot_be_watched():
    with pytest.raises(p.ModelError, match="packed as no spreadsheet"):
        imported(with_part("extra", [b"a"], zipfile.ZIP_BZIP2))


def test_gaps_and_merged_ranges_are_not_filled_in():
    rows = b"".join(b'<row r="%d"><c r="XFD%d"><v>1</v></c></row>' % (n, n) for n in range(1, 10**6, 1000))
    cells = b"<sheetData>" + rows + b"</sheetData>"
    with pytest.raises(p.ModelError, match="no row of headings"):
        imported(with_part(SHEET, [sheet(cells)]))
    with pytest.raises(p.ModelError, match="merged cells"):
        imported(with_part(SHEET, [sheet(cells + b'<mergeCells><mergeCell ref="A1:XFD1048576"/></mergeCells>')]))


@pytest.mark.parametrize("separator", ",;\t\n")
def test_a_csv_file_with_too_many_cells(separator):
    with pytest.raises(p.ModelError, match="more cells in the file than the limit"):
        imported("Name,X,Z\n" + f"1{separator}" * limits.MOST_CELLS, "csv")


def test_a_mesh_that_is_too_fine_is_refused_before_it_is_made():
    model = example("flat-slab")
    huge = replace(model, nodes={name: (x * 1e6, y * 1e6, z) for name, (x, y, z) in model.nodes.items()})
    with pytest.raises(p.ModelError, match="over the limit of 100,000"):
        p.analyse(parse(serialise(refined(huge, 0.1))))


@pytest.mark.parametrize(
    ("merged", "why"), [(b'<mergeCell ref="A1:XFD999"/>', "merged cells"), (b'<mergeCell ref="A1:B1"/>', "ranges")]
)
@pytest.mark.parametrize("piece", [61, 1 << 16])
def test_merged_cells_are_counted_before_a_sheet_is_parsed(merged, why, piece, monkeypatch):
    monkeypatch.setattr(package, "_CHUNK", piece)
    monkeypatch.setattr(package, "_MOST_RANGES", 20 if why == "ranges" else 99)
    rows = b'<row r="1"><c><v>1</v></c></row>' * 10  # each range covers 10 × 16,384 cells, or 2
    package.checked(with_part(SHEET, [sheet(rows + merged * 18)]))
    with pytest.raises(p.ModelError, match=why):
        package.checked(with_part(SHEET, [sheet(rows + merged * 21)]))


@pytest.mark.parametrize("text", ["\n" * 1_500_001, "0.1\n" * 500_001, "NPTS=500001, DT=0.01\n0.1"], ids="abc")
def test_a_record_past_a_limit(text):
    with pytest.raises(p.ModelError, match=r"more (lines|values) than the limit"):
        parse_signal(text, "long")
