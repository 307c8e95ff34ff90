import json
import threading

import pytest
from msgspec.structs import replace
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressDialog
from support.designs import continuous_beam
from support.footings import as_example
from support.surfaces import slab

from portique.files import design_folder
from portique.templates.blank import blank


@pytest.fixture
def drawings(user):
    user.open(continuous_beam([5, 6]))
    user.step("Drawings")
    user.settle()
    return user


def test_each_file_is_exported(drawings, tmp_path):
    starts = {
        "dxf": b"  0",
        "pdf": b"%PDF",
        "xlsx": b"PK",
        "csv": b"\xef\xbb\xbfElement",
        "report": b"%PDF",
        "json": b"{",
    }
    for kind, start in starts.items():
        drawings.path = tmp_path / kind
        drawings.command(f"export_{kind}")
        assert drawings.path.read_bytes().startswith(start)
    assert not drawings.told


def test_a_folder_is_replaced_only_when_the_user_agrees(drawings, tmp_path):
    drawings.path = tmp_path
    (tmp_path / "report.pdf").write_text("mine")
    drawings.command("export_design")
    assert "report.pdf" in drawings.offered[0] and [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    drawings.choice = "Replace"
    drawings.command("export_design")
    assert {path.name for path in tmp_path.iterdir()} == set(design_folder.FILES)

    index = drawings.window.sheets.index
    index.setCurrentRow(index.count() - 1)
    table = drawings.window.sheets.schedule.currentWidget()
    assert table.isVisible()
    shown = {table.item(row, 2).text(): int(table.item(row, 5).text()) for row in range(table.rowCount())}
    assert shown == {
        mark: each["count"] for mark, each in json.loads((tmp_path / "design.json").read_bytes())["marks"].items()
    }


def test_the_window_lives_during_an_export_and_cancel_writes_nothing(drawings, tmp_path, monkeypatch):
    release, threads = threading.Event(), []

    def slow(schedule):
        threads.append(threading.current_thread())
        return release.wait(20) and b"late"

    def cancel():
        if not threads:
            return QTimer.singleShot(10, cancel)
        return drawings.window.findChildren(QProgressDialog)[-1].canceled.emit()

    monkeypatch.setattr(design_folder, "serialise_report", slow)
    drawings.path = tmp_path / "report.pdf"
    QTimer.singleShot(0, cancel)
    drawings.command("export_report")
    release.set()
    assert threads[0] is not threading.main_thread()
    drawings.path = tmp_path / "next.csv"
    drawings.command("export_csv")  # it starts once the cancelled one has ended
    assert [path.name for path in tmp_path.iterdir()] == ["next.csv"]


def test_the_sheets_of_a_model_with_no_title_follow_the_name_of_its_file(user, tmp_path):
    user.open(replace(continuous_beam([5]), title=""))
    user.step("Drawings")
    for name in ("Lintel", "Sill"):
        user.settle()
        user.document.save(tmp_path / f"{name}.portique")
        user.settle()
        assert name in {getattr(item, "text", "") for item in user.workspace.sheets[0].items}


@pytest.mark.parametrize("kind", ["slab", "footings"])
def test_a_model_with_no_members_is_exported(user, tmp_path, kind):
    model = as_example(tied=False)
    if kind == "slab":
        plate, usual = slab(material="C30/37", loads={}, mesh=0.5), blank("space")
        model = replace(usual, nodes=plate.nodes, supports=plate.supports, surfaces=plate.surfaces)
    assert not model.members
    user.open(model)
    user.path = tmp_path / "bars.json"
    user.command("export_json")
    assert json.loads(user.path.read_text())["shells" if kind == "slab" else "footings"]


def test_an_export_says_that_the_design_fails(user, tmp_path):
    user.open(continuous_beam([12], dead=200))
    user.path = tmp_path / "beam.dxf"
    user.command("export_dxf")
    assert user.path.exists() and user.window.status.hint.text().startswith("THE DESIGN FAILS")
