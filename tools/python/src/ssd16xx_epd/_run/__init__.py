# SPDX-License-Identifier: GPL-2.0-only
"""The part of `epdctl run` that lives inside the program. Nothing here is public.

    hook         catches the imports of hardware modules
    epdconfig, spi, rpi_gpio, libgpiod, gpio_zero, eeprom
                 stand in for them, for the panel only
    board        the panel's pins and bus, which they all lead to
    pins         decides which of the program's pins are the panel's
    decoder      turns the commands on that bus into frames, with `addressing` and `waveform`
    screen       shows the frames on a Panel
    program      looks at the program that is calling, and ends it with a message
"""
