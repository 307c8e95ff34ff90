"""The concrete mix and the rates. Each change is an edit."""

from functools import partial
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from portique.design.mix import doubts, proportions, strength_at_28_days
from portique.gui.dialogs.form_dialog import FormDialog
from portique.gui.panels.form import Button, Field, Flag, Form, Heading, Note, Words
from portique.gui.panels.record_fields import RecordFields
from portique.model.site import CostLine, Costs, Cylinder, Mix, Site

if TYPE_CHECKING:
    from portique.gui.workspace import Workspace


class SiteDialog(FormDialog):
    def __init__(self, workspace: "Workspace", parent: QWidget) -> None:
        super().__init__(parent)
        self.workspace, self.document = workspace, workspace.document
        self.setWindowTitle("Mix and cost")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.mix, self.costs, buttons = Form(), Form(), QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        row, column = QHBoxLayout(), QVBoxLayout(self)
        for form in (self.mix, self.costs):
            area = QScrollArea(widgetResizable=True)
            area.setWidget(form)
            row.addWidget(area)
        column.addLayout(row)
        column.addWidget(buttons)
        self.resize(720, 540)
        buttons.rejected.connect(self.close)
        self.document.changed.connect(self.refresh)
        self.workspace.displayed.connect(self.refresh)
        self.refresh()

    @property
    def site(self) -> Site:
        return self.document.model.site

    def refresh(self) -> None:
        self.mix.show_fields(self._mix_fields(), self.workspace.display)
        self.costs.show_fields(self._cost_fields(), self.workspace.display)

    def _set(self, label: str, **changes: Any) -> None:
        self.document.edit(label, lambda model: replace(model, site=replace(model.site, **changes)))

    def _change_mix(self, **changes: Any) -> None:
        self._set("Change the mix", mix=replace(self.site.mix or Mix(), **changes))

    def _change_costs(self, **changes: Any) -> None:
        self._set("Change the rates", costs=replace(self.site.costs or Costs(), **changes))

    def _change_line(self, index: int, **changes: Any) -> None:
        """With no changes, the line is removed."""
        lines = list((self.site.costs or Costs()).extras)
        lines[index : index + 1] = [replace(lines[index], **changes)] * bool(changes)
        self._change_costs(extras=tuple(lines))

    def _mix_fields(self) -> list[Field]:
        mix, settings, units = self.site.mix, self.document.model.design, self.workspace.display.units
        wanted = Flag("Give a mix", bool(mix), lambda on: self._set("Change the mix", mix=Mix() if on else None))
        if mix is None:
            return [Heading("Concrete mix"), wanted]
        fields = RecordFields([mix], self._change_mix)
        found: list[Field] = [
            Heading("Concrete mix"),
            wanted,
            fields.number("Water / cement", "water_cement", "factor"),
            fields.number("Sand's fineness modulus", "fineness", "factor"),
            fields.number("Coarse aggregate, in bulk", "bulk_density", "density"),
            fields.number("Bag of cement", "bag", "mass"),
            fields.number("Waste", "waste", "percent"),
        ]
        found += self._cylinder_fields(mix)
        if settings is None:
            return [*found, Note("", "Choose a design code: its settings hold the size of the aggregate.")]
        found += [Heading("Trial mix"), Note("Largest aggregate", units.show(settings.aggregate, "size"))]
        masses = proportions(mix, settings.aggregate)._asdict()
        found += [Note(name.capitalize(), units.show(mass / 1e3, "density")) for name, mass in masses.items()]
        return [*found, Note("", " ".join([*doubts(mix, settings.aggregate), "Show its strength by test."]))]

    def _change_cylinder(self, index: int, **changes: Any) -> None:
        """With no changes, it is removed."""
        cylinders = list((self.site.mix or Mix()).cylinders)
        cylinders[index : index + 1] = [replace(cylinders[index], **changes)] * bool(changes)
        self._change_mix(cylinders=tuple(cylinders))

    def _cylinder_fields(self, mix: Mix) -> list[Field]:
        found: list[Field] = [Heading("Cylinders crushed")]
        for number, cylinder in enumerate(mix.cylinders, 1):
            fields = RecordFields([cylinder], partial(self._change_cylinder, number - 1))
            found += [
                fields.number(f"Age {number}, in days", "age", "count"),
                fields.number(f"Strength {number}", "strength", "stress"),
                Button(f"Remove cylinder {number}", commit=partial(self._remove_cylinder, number - 1)),
            ]
        if mix.cylinders:
            mean = self.workspace.display.units.show(strength_at_28_days(mix.cylinders), "stress")
            found.append(Note("Mean at 28 days", mean))
        more = (*mix.cylinders, Cylinder(age=28, strength=20e3))
        return [*found, Button("Add a cylinder", commit=lambda _: self._change_mix(cylinders=more))]

    def _remove_cylinder(self, index: int, _: object) -> None:
        self._change_cylinder(index)

    def _cost_fields(self) -> list[Field]:
        costs = self.site.costs
        wanted = Flag(
            "Give a cost", bool(costs), lambda on: self._set("Change the rates", costs=Costs() if on else None)
        )
        if costs is None:
            return [Heading("Cost estimate"), wanted]
        fields = RecordFields([costs], self._change_costs)
        found: list[Field] = [
            Heading("Cost estimate"),
            wanted,
            Words("Currency", costs.currency, lambda text: self._change_costs(currency=text)),
            fields.number("Concrete, for 1 m³", "concrete", "factor"),
            fields.number("Formwork, for 1 m²", "formwork", "factor"),
            fields.number("Steel, for 1 kg", "steel", "factor"),
            fields.number("Contingency", "contingency", "percent"),
            Note("", "The estimate is in Drawings, beside the bar schedule."),
        ]
        for index, line in enumerate(costs.extras):
            found += self._line_fields(index, line)
        more = (*costs.extras, CostLine(item="New item"))
        return [*found, Button("Add a line", commit=lambda _: self._change_costs(extras=more))]

    def _line_fields(self, index: int, line: CostLine) -> list[Field]:
        change, number = partial(self._change_line, index), index + 1
        fields = RecordFields([line], change)
        return [
            Heading(f"Extra line {number}"),
            Words(f"Item {number}", line.item, lambda text: change(item=text)),
            fields.number(f"Quantity {number}", "quantity", "factor"),
            Words(f"Unit {number}", line.unit, lambda text: change(unit=text)),
            fields.number(f"Rate {number}", "rate", "factor"),
            Button(f"Remove line {number}", commit=lambda _: change()),
        ]
