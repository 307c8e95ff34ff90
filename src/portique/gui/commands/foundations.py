"""Commands for foundations: footings under a structure or in a model of their own, and placing them by hand."""

from dataclasses import replace
from typing import TYPE_CHECKING

from portique.gui.commands.beside import open_beside
from portique.gui.commands.command import Command, tool_command
from portique.gui.dialogs.template_dialog import TemplateDialog
from portique.gui.tools.footings import FootingTool, PropertyLineTool
from portique.model.errors import ModelError
from portique.model.validation import validate
from portique.templates import foundation
from portique.templates.revision import Revision
from portique.templates.template import Template, Values

if TYPE_CHECKING:
    from portique.gui.window import Window

MENU = "Model/Foundations"


def _under(window: "Window") -> None:
    window.canvas.tool.cancel()
    workspace, model = window.workspace, window.workspace.document.settled
    template = foundation.under_columns(model)

    def make(values: Values) -> Revision:
        validate(after := template.build(values))
        return Revision(after, foundation.under_warnings(model, after))

    def take(made: Revision) -> bool:
        workspace.document.edit("Put footings under the columns", lambda _: made.model)
        return True

    TemplateDialog(window, template, foundation.soil_values(model.soil), workspace.display, make, take, "Apply").open()


def _hand_over(window: "Window") -> None:
    from portique.analysis.handover import case_reactions, handover_warnings

    window.canvas.tool.cancel()
    workspace = window.workspace
    if (results := workspace.results) is None:
        raise ModelError("There are no reactions until the model is solved")
    frame, reactions = results.model, case_reactions(results)
    warnings = handover_warnings(results, workspace.display.units)

    def make(values: Values) -> Revision:
        validate(model := foundation.foundation_model(frame, reactions, values))
        return Revision(model, warnings)

    def take(made: Revision) -> bool:
        open_beside(window, made.model, unsaved=True).workspace.show(diagram="soil")
        return True

    title = "A foundation model from the reactions"
    template = Template("", title, "", foundation.ABOUT, foundation.GROUPS, lambda values: make(values).model)
    TemplateDialog(window, template, foundation.soil_values(frame.soil), workspace.display, make, take, "Open").open()


def _compare(window: "Window") -> None:
    from portique.gui.tables.panel import TablesPanel

    window.workspace.show(step="Results")
    if isinstance(panel := window.show_panel("Tables"), TablesPanel):
        panel.choose("Ties compared")


def _has_footings(window: "Window") -> bool:
    return bool(window.workspace.document.model.footings)


_PLACE = tool_command("footing", FootingTool, MENU, "mdi6.square-circle", "", "Footing", "Model")
_LINE = tool_command("property_line", PropertyLineTool, MENU, "mdi6.fence", "", "Boundary", "Model")
COMMANDS = (
    Command("footings", "Footings under the columns…", MENU, _under, "mdi6.view-grid-plus-outline"),
    Command("foundation", "Foundation model from the reactions…", MENU, _hand_over, "mdi6.arrow-collapse-down"),
    replace(_PLACE, steps=(), divider=True),
    replace(_LINE, steps=(), enabled=_has_footings),
    Command("ties_compared", "With and without ties", MENU, _compare, enabled=_has_footings, divider=True),
)
