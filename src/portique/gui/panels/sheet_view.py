"""The sheets on the screen, from the same data as the DXF."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import (
    QFrame,
    QGraphicsItem,
    QGraphicsScene,
    QGraphicsView,
    QListWidget,
    QSplitter,
    QStackedWidget,
    QStyleOptionGraphicsItem,
    QWidget,
)

from portique.drawing.sheet import LAYERS, Disc, Line, Sheet, Text, exploded
from portique.gui.panels.schedule_view import ScheduleView
from portique.gui.workspace import Workspace


def paint_sheet(painter: QPainter, sheet: Sheet, thinnest: float = 0.0) -> None:
    """In millimetres, with the top left corner of the paper at the origin."""
    font = QFont(["Arial", "Liberation Sans", "DejaVu Sans"])
    font.setPixelSize(100)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    metrics = QFontMetricsF(font)
    painter.save()
    painter.setFont(font)
    painter.fillRect(QRectF(0, 0, *sheet.size), Qt.GlobalColor.white)
    painter.translate(0, sheet.size[1])
    painter.scale(1, -1)
    for item in exploded(sheet.items, sheet.scale):
        layer = LAYERS[item.layer]
        ink = QColor(layer.ink)
        painter.setPen(
            QPen(ink, max(layer.weight, thinnest), Qt.PenStyle.DashLine if layer.dashed else Qt.PenStyle.SolidLine)
        )
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if isinstance(item, Line):
            painter.drawPath(_path(item))
        elif isinstance(item, Disc):
            if item.filled:
                painter.setPen(QPen(ink, thinnest / 2))
                painter.setBrush(ink)
            painter.drawEllipse(QPointF(*item.centre), item.radius, item.radius)
        else:
            _write(painter, item, metrics)
    painter.restore()


def _write(painter: QPainter, text: Text, metrics: QFontMetricsF) -> None:
    painter.save()
    painter.translate(*text.at)
    painter.rotate(0 if text.upright else 90)
    painter.scale(text.height / metrics.capHeight(), -text.height / metrics.capHeight())
    painter.drawText(
        QPointF(-metrics.horizontalAdvance(text.text) * {"left": 0, "centre": 0.5, "right": 1}[text.align], 0),
        text.text,
    )
    painter.restore()


def _path(line: Line) -> QPainterPath:
    points = [complex(*point) for point in line.points + line.points[: line.closed]]
    path = QPainterPath(QPointF(*line.points[0]))
    for start, end, bulge in zip(points, points[1:], line.bulges or [0.0] * len(points), strict=False):
        if bulge:  # one cubic is a close fit to an arc of up to a quarter turn
            half = 2 * math.atan(bulge)
            reach, turn = (end - start) * (1 + bulge**2) / 3, complex(math.cos(half), math.sin(half))
            first, second = start + reach / turn, end - reach * turn
            path.cubicTo(first.real, first.imag, second.real, second.imag, end.real, end.imag)
        else:
            path.lineTo(end.real, end.imag)
    return path


class _Paper(QGraphicsItem):
    def __init__(self, sheet: Sheet) -> None:
        super().__init__()
        self.sheet = sheet
        self.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)  # so that panning does not paint it again

    def boundingRect(self) -> QRectF:
        return QRectF(0, 0, *self.sheet.size)

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        paint_sheet(painter, self.sheet, 0.8 / painter.worldTransform().m11())


class _Board(QGraphicsView):
    def __init__(self) -> None:
        super().__init__()
        self.setScene(QGraphicsScene(self))
        self.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        self.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.AnchorUnderMouse)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setBackgroundBrush(QColor("#7d838c"))
        self.setFrameShape(QFrame.Shape.NoFrame)

    def fit(self) -> None:
        self.setSceneRect(self.scene().itemsBoundingRect().adjusted(-4, -4, 4, 4))
        self.fitInView(self.sceneRect(), Qt.AspectRatioMode.KeepAspectRatio)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        now = self.transform().m11()
        factor = min(max(now * 1.25 ** (event.angleDelta().y() / 120), 0.3), 60) / now
        self.scale(factor, factor)


class SheetView(QSplitter):
    """The list of sheets, which ends with the whole bar schedule, beside the one that is chosen."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, self.index, self.board = workspace, QListWidget(), _Board()
        self.schedule, self.pages = ScheduleView(), QStackedWidget()
        self.sheet: Sheet | None = None
        self._row, self._on_schedule = 0, False
        self.index.setFrameShape(QFrame.Shape.NoFrame)
        self.index.setWordWrap(True)
        self.index.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.pages.addWidget(self.board)
        self.pages.addWidget(self.schedule)
        self.addWidget(self.index)
        self.addWidget(self.pages)
        self.setSizes([200, 1100])
        self.setStretchFactor(1, 1)
        self.index.currentRowChanged.connect(self._turn_to)
        workspace.designed.connect(self.refresh)
        workspace.document.changed.connect(self.refresh)
        workspace.document.opened.connect(self._start_afresh)

    def _start_afresh(self) -> None:
        self._row, self._on_schedule = 0, False

    def refresh(self) -> None:
        sheets = self.workspace.sheets
        row = len(sheets) if self._on_schedule else min(self._row, len(sheets) - 1)
        self.index.clear()
        titles = [f"{number}. {sheet.title}" + " – FAILS" * sheet.failing for number, sheet in enumerate(sheets, 1)]
        self.index.addItems([*titles, "Bar schedule"] if sheets else [])
        self.index.setCurrentRow(row)

    def _turn_to(self, row: int) -> None:
        sheets, design = self.workspace.sheets, self.workspace.design
        self.board.scene().clear()
        self.sheet = sheets[row] if 0 <= row < len(sheets) else None
        listing = bool(sheets) and row == len(sheets)
        self.pages.setCurrentWidget(self.schedule if listing else self.board)
        self.schedule.show_design(design if listing else None)
        if self.sheet or listing:
            self._row, self._on_schedule = row, listing
        if self.sheet:
            self.board.scene().addItem(_Paper(self.sheet))
            self.board.fit()
