#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""A light GTK program for any size of panel. A key or a touch on its button changes its heading."""
import gi

gi.require_version("Gtk", "3.0")
from gi.repository import Gtk  # noqa: E402

answers = iter(["Ringing", "Coming"])
heading = Gtk.Label(label="Visitors")
button = Gtk.Button(label="Bell")
button.connect("clicked", lambda _: heading.set_text(next(answers)))
column = Gtk.Box(orientation=Gtk.Orientation.VERTICAL, homogeneous=True, border_width=6, spacing=8)
column.add(heading)
column.add(button)
Gtk.Window(decorated=False, child=column).show_all()
button.grab_focus()
Gtk.main()
