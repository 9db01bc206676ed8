# SPDX-License-Identifier: GPL-2.0-only
"""Runs in the guest: shows the host's pictures with this project's driver."""
from tests.lib.guest import Panel


def record(name, modes, folder):
    """For each mode, write NAME-MODE.trace, whose last refresh shows NAME-MODE.rgb in that mode."""
    panel = Panel(name)
    client = panel.client()
    buffer = client.buffer()

    def show(picture, mode):
        with open(f"{folder}/{name}-{picture}.rgb", "rb") as file:
            buffer.load_rgb(file.read())
        client.show(buffer, refresh=mode)
        panel.settle()

    for mode in modes:
        if mode == "partial":
            show("old", "full")
        show(mode, mode)
        with open(panel.folder + "/trace", "rb") as trace:
            with open(f"{folder}/{name}-{mode}.trace", "wb") as copy:
                copy.write(trace.read())
