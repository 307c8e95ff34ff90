"""A model that is made from another opens in a window of its own."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt

from portique.model.types import Model

if TYPE_CHECKING:
    from portique.gui.window import Window

OTHER_WINDOWS: list["Window"] = []  # Python would destroy a window that nothing refers to


def open_beside(window: "Window", model: Model, unsaved: bool = False) -> "Window":
    OTHER_WINDOWS.append(other := type(window)())
    other.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    other.destroyed.connect(lambda: OTHER_WINDOWS.remove(other))
    other.filing.start(model, unsaved)
    other.workspace.show(step="Results", units=window.workspace.display.units)
    other.show()
    return other
