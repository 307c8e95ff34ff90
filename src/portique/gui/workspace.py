"""What every panel shares: the document, the display, and the results that follow them."""

import time
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, Signal

from portique.analysis.threads import one_blas_thread
from portique.gui.diagrams import Diagram
from portique.gui.display import Display, Source, drivable, sources
from portique.gui.document import Document
from portique.gui.jobs import Worker
from portique.model.errors import ModelError
from portique.model.progress import Progress

if TYPE_CHECKING:
    from portique.analysis.results import Results
    from portique.design.reinforce import Design
    from portique.drawing.sheet import Sheet
    from portique.gui.answers import Answer

_Name = TypeVar("_Name")


class _Names(NamedTuple):
    sources: tuple[Source, ...]
    cases: tuple[str, ...]


def _followed(chosen: _Name | None, before: tuple[_Name, ...], after: tuple[_Name, ...]) -> _Name | None:
    """A choice outlasts its renaming, or the next load would go to another case. One that is gone gives the first."""
    if chosen in after:
        return chosen
    changed = [(old, new) for old, new in zip(before, after, strict=False) if old != new]
    if len(before) == len(after) and len(changed) == 1 and changed[0][0] == chosen:
        return changed[0][1]
    return next(iter(after), None)


class Workspace(QObject):
    """`results`, `diagram`, `design` and `sheets` are of the current model, or are empty. They are never stale."""

    displayed = Signal()
    solved = Signal()  # the results, the diagram or the problem
    designed = Signal()
    progressed = Signal(str, float)
    asked = Signal(object)  # a Probe: why has it that value?
    said = Signal(str)  # a quiet message, such as why an edit was refused

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document, self.display = Document(self), Display()
        self.results: Results | None = None
        self.diagram: Diagram | None = None
        self.problem: ModelError | None = None  # why there are no results
        self.seconds = 0.0
        self._answer: tuple[object, Answer | None] = None, None
        self.design: Design | None = None
        self.sheets: list[Sheet] = []
        self.design_problem: ModelError | None = None
        self._names = _Names((), ())
        self._analyser, self._designer = Worker(self), Worker(self)
        self._analyser.finished.connect(self._take_results)
        self._designer.finished.connect(self._take_design)
        for worker in (self._analyser, self._designer):
            worker.progressed.connect(self.progressed)
        self.document.changed.connect(self._follow_model)
        self.document.opened.connect(self._start_afresh)
        self.document.saved.connect(self._follow_name)
        self._follow_model()

    @property
    def empty(self) -> bool:
        """Whether there is nothing to solve."""
        model = self.document.model
        return not (model.members or model.footings or model.shells or model.surfaces)

    @property
    def solving(self) -> bool:
        return self._analyser.busy

    @property
    def busy(self) -> bool:
        return self._analyser.busy or self._designer.busy

    @property
    def answer(self) -> "Answer | None":
        """To the display's "why?"."""
        results, source, probe = self.results, self.display.source, self.display.why
        if results is None or source is None or probe is None:
            return None
        if self._answer[0] != (question := (source, probe, self.diagram is None)):
            from portique.gui.answers import explain

            self._answer = question, explain(results, source, probe, self.diagram)
        return self._answer[1]

    def show_all(self) -> None:
        self.show(only_plane=False, hidden_nodes=frozenset(), hidden_members=frozenset())

    def show(self, **changes: Any) -> None:
        before, self.display = self.display, replace(self.display, **changes)
        if before == self.display:
            return
        if self.display.why or self.display.influence or self.display.source != before.source:
            self.display = replace(self.display, drive=None)
        if before.diagram != self.display.diagram:
            self.display = self.display.asking_of_diagram()
        if any(
            getattr(before, key) != getattr(self.display, key) for key in ("source", "diagram", "contour", "influence")
        ):
            self.diagram, self._answer = None, (None, None)
            self.solve()
        elif before.drive != self.display.drive:
            # A diagram carries its own vehicle, so the last one may stay until the next is ready.
            self.diagram = self.diagram if before.drive and self.display.drive else None
            self.solve()
        self._design_if_shown()
        self.displayed.emit()

    def solve(self) -> None:
        model, shape, known, display = self.document.model, self.document.shape, self.results, self.display

        def work(progress: Progress) -> tuple["Results", Diagram | None, float]:
            from portique.analysis.static import analyse_checked
            from portique.gui.making_diagrams import make_diagram

            one_blas_thread()
            start = time.perf_counter()
            results = known or analyse_checked(model, shape, progress)
            seconds = time.perf_counter() - start
            drawing = partial(progress, "Drawing the diagram", 0.95)
            drawing()
            return results, make_diagram(results, display, drawing), seconds

        if not self.empty:
            self.problem = None
            self._analyser.start(work)

    def cancel(self) -> None:
        stopped = ModelError("Cancelled. Edit the model, or choose Results > Solve again")
        if self._analyser.busy and self.results is None:
            self.problem = stopped
        if self._designer.busy:
            self.design_problem = stopped
        self._analyser.cancel()
        self._designer.cancel()
        self.solved.emit()
        self.designed.emit()

    def resume(self) -> None:
        self.design_problem = None
        self.solve()

    def close(self) -> None:
        for worker in self.findChildren(Worker):
            worker.close()

    def _follow_model(self) -> None:
        model, display = self.document.model, self.display
        self._analyser.cancel()
        self._designer.cancel()
        self.results = self.diagram = self.problem = self.design = self.design_problem = None
        self.sheets, self._answer = [], (None, None)
        known = sources(model)
        before, self._names = self._names, _Names(tuple(known), tuple(model.cases))
        source = _followed(display.source, before.sources, self._names.sources)
        case = _followed(display.case, before.cases, self._names.cases)
        why, influence = (probe if probe and probe.is_in(model) else None for probe in (display.why, display.influence))
        # A name that is freed may be given to something new, which must not be born hidden.
        nodes = frozenset(name for name in display.hidden_nodes if name in model.nodes)
        members = frozenset(name for name in display.hidden_members if name in model.members)
        self.display = replace(
            display, source=source, case=case, why=why, influence=influence, hidden_nodes=nodes, hidden_members=members
        )
        if display.drive and display.drive.name not in drivable(model):
            self.display = replace(self.display, drive=None)
        if display.only_plane and model.kind != "space":
            self.display = replace(self.display, only_plane=False)
        self.solve()

    def _follow_name(self) -> None:
        """The sheets of a model with no title bear the name of its file."""
        path, design = self.document.path, self.design
        renamed = design.file_name != path.stem if design and path else self._designer.busy
        if renamed and not self.document.model.title:
            self._designer.cancel()
            self.design, self.sheets = None, []
            self._design_if_shown()
            self.designed.emit()

    def _start_afresh(self) -> None:
        model, diagram = self.document.model, self.display.diagram
        shelled = bool(model.shells or model.surfaces)
        if not {"soil": model.footings, "settlement": model.footings, "shells": shelled}.get(diagram, True):
            diagram = "shells" if shelled else "My"  # the last model's would show nothing
        contour = self.display.contour._replace(steel="")  # a map would hide what fails
        self.show(underlay=None, why=None, influence=None, drive=None, diagram=diagram, contour=contour)
        self.show_all()

    def _take_results(self, job: Future[Any]) -> None:
        try:
            results, self.diagram, seconds = job.result()
            self.results, self.seconds = results, self.seconds if results is self.results else seconds
        except ModelError as error:
            self.problem = error.with_traceback(None)
        except Exception:
            self.problem = ModelError("The analysis stopped on an unexpected error")
            raise
        finally:
            self._design_if_shown()
            self.solved.emit()

    def _design_if_shown(self) -> None:
        results, wanted = self.results, self.display.step in ("Design", "Drawings")
        if results is None or not wanted or self.design or self.design_problem or self._designer.busy:
            return
        file_name = self.document.path.stem if self.document.path else ""

        def work(progress: Progress) -> tuple["Design", list["Sheet"]]:
            from portique.design.reinforce import reinforce
            from portique.drawing.sheets import sheets

            design = replace(reinforce(results, progress=progress), file_name=file_name)
            progress("Drawing the sheets", 0.95)
            return design, sheets(design)

        self._designer.start(work)

    def _take_design(self, job: Future[Any]) -> None:
        try:
            self.design, self.sheets = job.result()
        except ModelError as error:
            self.design_problem = error.with_traceback(None)
        except Exception:
            self.design_problem = ModelError("The design stopped on an unexpected error")
            raise
        finally:
            self.designed.emit()
