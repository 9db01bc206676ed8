# SPDX-License-Identifier: GPL-2.0-only
"""In the guest: creates a uinput keyboard and touch screen.

The line "key" on stdin presses Enter. Any other line touches the screen.
"""
import fcntl
import os
import struct
import sys
import time

EV_SYN, EV_KEY, EV_ABS = 0, 1, 3
KEY_ENTER, KEY_LEFTSHIFT, BTN_TOUCH, ABS_X, ABS_Y, INPUT_PROP_DIRECT = 28, 42, 0x14a, 0, 1, 1
UI_DEV_CREATE = 0x5501
UI_SET_EVBIT, UI_SET_KEYBIT, UI_SET_ABSBIT, UI_SET_PROPBIT = (
    0x40045500 + number for number in (100, 101, 103, 110))


def plug_in(name, abilities):
    device = os.open("/dev/uinput", os.O_WRONLY)
    for request, value in abilities:
        fcntl.ioctl(device, request, value)
    # struct uinput_user_dev, with axes from 0 to 100
    os.write(device, struct.pack("80s4HI256i", name, 6, 1, 1, 1, 0, *[100] * 64, *[0] * 192))
    fcntl.ioctl(device, UI_DEV_CREATE)
    return device


def send(device, *events):
    for event in (*events, (EV_SYN, 0, 0)):
        os.write(device, struct.pack("llHHi", 0, 0, *event))
    time.sleep(0.1)


keyboard = plug_in(b"keyboard", [(UI_SET_EVBIT, EV_KEY),
                                 *((UI_SET_KEYBIT, key) for key in range(1, 64))])
screen = plug_in(b"touch screen", [
    (UI_SET_EVBIT, EV_KEY), (UI_SET_KEYBIT, BTN_TOUCH), (UI_SET_PROPBIT, INPUT_PROP_DIRECT),
    (UI_SET_EVBIT, EV_ABS), (UI_SET_ABSBIT, ABS_X), (UI_SET_ABSBIT, ABS_Y)])
for line in sys.stdin:
    if line == "key\n":
        # Press Shift first, because under cage the program misses the first key.
        for key in KEY_LEFTSHIFT, KEY_ENTER:
            send(keyboard, (EV_KEY, key, 1))
            send(keyboard, (EV_KEY, key, 0))
    else:
        send(screen, (EV_ABS, ABS_X, 50), (EV_ABS, ABS_Y, 75), (EV_KEY, BTN_TOUCH, 1))
        send(screen, (EV_KEY, BTN_TOUCH, 0))
