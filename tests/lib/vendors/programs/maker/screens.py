# SPDX-License-Identifier: GPL-2.0-only
"""Panel drivers in the vendors' style. Each does its I/O through an object from wires.py."""


class Mono:
    def __init__(self, wires, width, height):
        self.wires, self.width, self.height = wires, width, height
        self.stride = (width + 7) // 8

    def send_command(self, command, *data):
        self.wires.send(0, [command])
        if data:
            self.wires.send(1, list(data))

    def send(self, *commands):
        for command in commands:
            self.send_command(*bytes.fromhex(command))

    def window(self, column, row, columns, rows):
        self.send_command(0x44, column, column + columns - 1)
        self.send_command(0x45, *row.to_bytes(2, "little"), *(row + rows - 1).to_bytes(2, "little"))
        self.send_command(0x4e, column)
        self.send_command(0x4f, *row.to_bytes(2, "little"))

    def activate(self, steps):
        self.send(f"22 {steps}", "20")
        while self.wires.busy():
            pass

    def init(self, border="05"):
        self.wires.reset()
        self.send("12", "11 03", f"3c {border}")
        self.window(0, 0, self.stride, self.height)

    def display(self, plane):
        self.send_command(0x24, *plane)
        self.send_command(0x26, *plane)
        self.activate("f7")

    def fast(self, plane):
        self.send("1a 64 00", "22 91", "20")
        self.send_command(0x24, *plane)
        self.activate("c7")

    def partial(self, plane, window=None):
        self.window(*window or (0, 0, self.stride, self.height))
        self.send_command(0x24, *plane)
        self.activate("ff")

    def partial_without_waiting(self, plane):
        self.wires.reset()
        self.send_command(0x24, *plane)
        self.send("22 ff", "20")

    def sleep(self):
        self.send("10 01")

    def gray(self, low, high):
        self.send_command(0x32, *range(153))
        self.send_command(0x24, *low)
        self.send_command(0x26, *high)
        self.activate("c7")

    def clear(self):
        self.display(b"\xff" * (self.stride * self.height))


class Color:
    __init__, send_command, send = Mono.__init__, Mono.send_command, Mono.send
    window, activate, init, partial = Mono.window, Mono.activate, Mono.init, Mono.partial

    def display(self, black, red):
        """In @red, a 0 bit is red. Like the vendors' code, this sends ~byte, which is negative."""
        self.send_command(0x24, *black)
        self.send_command(0x26, *[~byte for byte in red])
        self.activate("f7")

    def clear(self):
        self.display(*[b"\xff" * (self.stride * self.height)] * 2)
