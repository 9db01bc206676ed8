# SPDX-License-Identifier: GPL-2.0-only
"""qt_form.py light|dark|caret|SIZE LAYOUT: a Fusion form, or lines of text of SIZE pixels.

The texts and the rectangles of the widgets are written to the file LAYOUT, as JSON.
"""
import json
import sys
from pathlib import Path

from PyQt6 import QtWidgets as Q
from PyQt6.QtCore import QPoint, QTimer
from PyQt6.QtGui import QColor, QFont, QPalette

# The text colour and background colour of each theme
THEMES = {
    "Nord": ("#d8dee9", "#2e3440"), "Nord frost": ("#88c0d0", "#2e3440"),
    "Dracula pink": ("#ff79c6", "#282a36"), "Dracula comment": ("#6272a4", "#282a36"),
    "Gruvbox": ("#ebdbb2", "#282828"), "Gruvbox light": ("#b57614", "#fbf1c7"),
    "GitHub muted": ("#656d76", "#f6f8fa"), "GitHub link": ("#0969da", "#ffffff"),
    "GitHub dark": ("#7d8590", "#0d1117"), "Bootstrap primary": ("#ffffff", "#0d6efd"),
    "Bootstrap success": ("#ffffff", "#198754"), "Bootstrap danger": ("#ffffff", "#dc3545"),
    "Bootstrap warning": ("#000000", "#ffc107"), "Material purple": ("#ffffff", "#6200ee"),
    "Material error": ("#b00020", "#ffffff"),
}
FAMILIES = ["Liberation Sans", "Liberation Serif", "Liberation Mono"]
SENTENCES = ["Seven ferries cross the bay at 18:40", "Bring warm gloves and a map",
             "Quiet zones have extra luggage racks", "Your journey takes 25 minutes"]


def font(family, size):
    result = QFont(family)
    result.setPixelSize(size)
    return result


def page(size):
    for row, (theme, (ink, paper)) in enumerate(THEMES.items()):
        label = Q.QLabel(SENTENCES[(row + size) % 4], window, indent=8)
        label.setFont(font(FAMILIES[(row + size) % 3], size))
        label.setStyleSheet(f"color: {ink}; background: {paper}")
        label.setGeometry(0, 20 * row, 400, 20)
        texts.append((label.text(), label, (3, 2, -3, -2), f"{theme}, {label.font().family()}"))


def form(look):
    if look == "dark":
        palette = QPalette(QColor("#31363b"), QColor("#2a2e32"))
        palette.setColor(QPalette.ColorRole.Base, QColor("#1b1e20"))
        palette.setColor(QPalette.ColorRole.PlaceholderText, QColor("#a1a9b1"))
        palette.setColor(QPalette.ColorGroup.Disabled, QPalette.ColorRole.ButtonText,
                         QColor("#6e7173"))
        app.setPalette(palette)
    app.setFont(font("Liberation Mono", 12) if look == "dark" else font("Liberation Sans", 12))
    grid = Q.QGridLayout(window)
    grid.setSpacing(12)
    outlined.update({
        "entry": Q.QLineEdit("Greenhouse north"),
        "empty entry": Q.QLineEdit(placeholderText="Search plants"),
        "unticked box": Q.QCheckBox(), "ticked box": Q.QCheckBox(checked=True),
        "combo": Q.QComboBox(), "spin": Q.QSpinBox(value=35, suffix=" litres"),
        "list": Q.QListWidget(), "progress": Q.QProgressBar(value=40, textVisible=False),
        "pressed": Q.QPushButton("Sprinkler", checkable=True, checked=True),
        "disabled": Q.QPushButton("Open vents", enabled=False),
        "button": Q.QPushButton("Water now")})
    outlined["combo"].addItem("Every morning")
    label = Q.QLabel("Soil is damp")
    for index, widget in enumerate([*outlined.values(), label]):
        grid.addWidget(widget, index // 2, index % 2)
    for name, widget in outlined.items():
        if name in ("combo", "spin"):
            text = widget.currentText() if name == "combo" else widget.text()
            texts.append((text, widget, (3, 3, -22, -3)))
        elif isinstance(widget, (Q.QLineEdit, Q.QPushButton)):
            texts.append((widget.text() or widget.placeholderText(), widget, (3, 3, -3, -3)))
        elif isinstance(widget, Q.QCheckBox):
            widget.setFixedSize(14, 14)
    texts.append((label.text(), label, (0, 0, 0, 0)))
    plants = outlined["list"]
    plants.addItems(["Tomatoes", "Sweet peppers", "Cucumbers"])
    plants.setCurrentRow(1)
    outlined["entry" if look == "caret" else "button"].setFocus()


def rectangle(widget, shifts=(0, 0, 0, 0)):
    at = widget.mapTo(window, QPoint())
    edges = at.x(), at.y(), at.x() + widget.width(), at.y() + widget.height()
    return [edge + shift for edge, shift in zip(edges, shifts)]


def describe():
    if plants := outlined.get("list"):
        for item in map(plants.item, range(plants.count())):
            # A list item is not a widget, so create a hidden widget with the same rectangle.
            place = Q.QWidget(plants.viewport(), geometry=plants.visualItemRect(item))
            texts.append((item.text(), place, (1, 1, -1, 0)))
    Path(sys.argv[2]).write_text(json.dumps({
        "texts": [(text, rectangle(widget, shifts), *note)
                  for text, widget, shifts, *note in texts],
        "outlines": {name: rectangle(widget) for name, widget in outlined.items()}}))


app = Q.QApplication(["form", "-style", "Fusion"])
window = Q.QWidget()
window.setFixedSize(400, 300)
texts, outlined = [], {}
if sys.argv[1].isdigit():
    page(int(sys.argv[1]))
else:
    form(sys.argv[1])
window.show()
window.activateWindow()
QTimer.singleShot(500, describe)
app.exec()
