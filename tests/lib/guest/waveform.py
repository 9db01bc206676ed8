# SPDX-License-Identifier: GPL-2.0-only
"""Builds waveform files in each controller's layout, from the datasheets, without the driver.

A waveform is a list of (frames, levels). `levels` has a character for each of LUTs 0 to 3: `+`
drives to black, `-` to white, and `0` not at all.
"""
FULL = [(15, "-+-+")] + [(15, "+-+-")] * 4
FAST = [(15, "+-+-")] * 2
PARTIAL = [(15, "0-+0")] * 2
GRAY = [(15, "----"), (15, "----"), (3, "0+++"), (5, "00++"), (15, "000+")]

CODES = {"0": 0, "+": 1, "-": 2}
AT_50_HZ = 2
# The registers that follow the LUT in a complete waveform setting, as (name, value). The voltages
# are 19 V, 14 V, 5 V and -14 V, and VCOM is -1.25 V.
VOLTAGES = [("vgh", 0x15), ("vsh1", 0x3c), ("vsh2", 0xa8), ("vsl", 0x2e)]
VCOM = [("vcom", 0x32)]
LINES = [("dummy_lines", 0x30), ("line_time", 0x0a)]
END = [("end", 0x22)]
REGISTERS = {
    "il3895": [("dummy_lines", 0x1a), ("vsh1", 0x19), ("line_time", 0x08)],
    "ssd1608": [("vsh1", 0x08), ("spare", 0)],
    "ssd1619a": VOLTAGES + LINES,
    "ssd1675a": VOLTAGES + LINES,
    "ssd1675b": VOLTAGES + VCOM + LINES,
    "ssd1677": VOLTAGES + VCOM + [("spare", 0)] * 2,
    "ssd1680": END + VOLTAGES + VCOM,
    "ssd1681": END + VOLTAGES + VCOM,
    "ssd1683": END + VOLTAGES + VCOM,
}
CONTROLLERS = list(REGISTERS)
# For each controller: the LUT's size in bytes, the number of groups, the size of a group's timing
# record, and whether frame rates follow the records.
GROUPED = {
    "ssd1619a": (70, 7, 5, False), "ssd1675a": (70, 7, 5, False), "ssd1675b": (100, 10, 5, False),
    "ssd1677": (105, 10, 5, True), "ssd1680": (153, 12, 7, True), "ssd1681": (153, 12, 7, True),
}


def _generation_1(controller, phases):
    table = bytearray(29 if controller == "il3895" else 30)
    for index, (frames, levels) in enumerate(phases):
        table[index] = sum(CODES[level] << 2 * lut for lut, level in enumerate(levels))
        if controller == "il3895":
            table[16 + index] = frames
        else:
            table[20 + index // 2] |= frames << 4 * (index % 2)
    return table


def _grouped(controller, phases, runs):
    size, groups, record, has_rates = GROUPED[controller]
    table = bytearray(size)
    for index, (frames, levels) in enumerate(phases):
        for lut, level in enumerate(levels):
            table[lut * groups + index] = CODES[level] << 6
        table[5 * groups + record * index] = frames
        table[5 * groups + record * (index + 1) - 1] = runs - 1
    if has_rates:
        rates = (5 + record) * groups
        table[rates:rates + groups // 2] = [AT_50_HZ * 0x11] * (groups // 2)
    return table


def _ssd1683(phases, runs):
    table = bytearray(227)
    for index, (frames, levels) in enumerate(phases):
        for start, level in zip((168, 126, 84, 42, 0), levels + "0"):
            at = start + 7 * index
            table[at:at + 7] = runs, CODES[level] << 6 | frames, 0, 0, 0, 1, 1
    table[224] = AT_50_HZ
    return table


def lut(controller, phases, runs=1):
    if controller in GROUPED:
        return bytes(_grouped(controller, phases, runs))
    return bytes(_ssd1683(phases, runs) if controller == "ssd1683" else
                 _generation_1(controller, phases))


def whole_set(controller, phases, **changes):
    """The LUT and the registers that follow it. `changes` overrides registers by name."""
    return lut(controller, phases) + bytes(changes.get(name, value)
                                           for name, value in REGISTERS[controller])


def install(mode, content):
    """Put a file where the firmware loader looks, and return the property that names it."""
    with open(f"/lib/firmware/test-{mode}.bin", "wb") as file:
        file.write(content)
    return f"str:solomon,{mode}-waveform=test-{mode}.bin"


def small_size(controller):
    """A small panel size that suits the controller.

    The SSD1677 scans at least 300 gates. On older chips, too few gates would shorten the frames.
    """
    return "44x300" if controller == "ssd1677" else "44x200"
