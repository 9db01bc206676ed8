# SPDX-License-Identifier: GPL-2.0-only
"""gtk_form.py light|dark LAYOUT: shows a form in the Adwaita theme.

The texts and the rectangles of the widgets are written to the file LAYOUT, as JSON.
"""
import json
import sys
from pathlib import Path

import gi

gi.require_version("Gtk", "3.0")
from gi.repository import GLib, Gtk  # noqa: E402

dark = sys.argv[1] == "dark"
settings = Gtk.Settings.get_default().props
settings.gtk_application_prefer_dark_theme = dark
settings.gtk_font_name = "Liberation Serif 14px" if dark else "Liberation Sans 13px"
settings.gtk_enable_animations = False


def styled(widget, name):
    widget.get_style_context().add_class(name)
    return widget


entry = Gtk.Entry(text="Harbour Street 48", width_chars=15)
outlined = {
    "entry": entry,
    "empty entry": Gtk.Entry(placeholder_text="Postal code", width_chars=10),
    "unticked box": Gtk.CheckButton(),
    "ticked box": Gtk.CheckButton(active=True),
    "switch off": Gtk.Switch(),
    "switch on": Gtk.Switch(active=True),
    "frame": Gtk.Frame(child=Gtk.Label(label="Two parcels leave on Monday", margin=10)),
    "pressed": Gtk.ToggleButton(label="Express", active=True),
    "disabled": Gtk.Button(label="Track", sensitive=False),
    "button": Gtk.Button(label="Back"),
    "destructive": styled(Gtk.Button(label="Remove"), "destructive-action"),
    "suggested": styled(Gtk.Button(label="Send parcel"), "suggested-action"),
}
labels = [Gtk.Label(label=text) for text in ("Delivery address", "Fragile", "Signed for")] + [
    styled(Gtk.Label(label="Prices include tax"), "dim-label"),
    Gtk.Label(label="No courier nearby", sensitive=False)]
widgets = list(outlined.values())
rows = [[labels[0], labels[3]], widgets[:2], [widgets[2], labels[1], widgets[3], labels[2]],
        [*widgets[4:6], labels[4]], widgets[6:8], widgets[8:]]
column = Gtk.Box(orientation=Gtk.Orientation.VERTICAL, border_width=12, homogeneous=True)
for row in rows:
    box = Gtk.Box(spacing=12)
    for widget in row:
        widget.set_valign(Gtk.Align.CENTER)
        box.add(widget)
    column.add(box)
window = Gtk.Window(decorated=False, default_width=400, default_height=300, child=column)


def rectangle(widget, inset=0):
    x, y = widget.translate_coordinates(window, 0, 0)
    size = widget.get_allocation()
    return x + inset, y + inset, x + size.width - inset, y + size.height - inset


def describe():
    children = [widget.get_child() for widget in widgets if isinstance(widget, Gtk.Bin)]
    texts = [(label.get_text(), rectangle(label)) for label in labels + children if label]
    texts += [(field.get_text() or field.get_placeholder_text(), rectangle(field, 5))
              for field in widgets[:2]]
    outlines = {name: rectangle(widget) for name, widget in outlined.items()}
    Path(sys.argv[2]).write_text(json.dumps({"texts": texts, "outlines": outlines}))


window.show_all()
# Move the focus off the entry, whose caret Tesseract would read as a letter.
outlined["button"].grab_focus()
GLib.idle_add(describe, priority=GLib.PRIORITY_LOW)
Gtk.main()
