# SPDX-License-Identifier: GPL-2.0-only
"""Nonsense from clients, sysfs, firmware and waveform files is refused and harms nothing."""
import os
import random
import struct
import time

from tests.lib.guest import (R1, RGB565, XRGB8888, Panel, Skip, case, fails_with, kernel_log, read,
                             write)
from tests.lib.guest.declare import DEFAULT_KERNEL
from tests.lib.guest.image import fourcc, least_pitch
from tests.lib.guest.native import checked, lib
from tests.lib.guest.system import LOG_WARNING, read_bytes
from tests.lib.guest.waveform import (CONTROLLERS, FULL, PARTIAL, REGISTERS, install, lut,
                                      small_size, whole_set)

MONO = "aes200200a00"
WITH_DEBUG = (DEFAULT_KERNEL, "debug")
INT_MAX, INT_MIN = 2**31 - 1, -2**31
NOBODY = 65534
OTP_COMMANDS = {0x08, 0x2a, 0x30, 0x36, 0x39}


def assert_untouched(panel, buffer):
    time.sleep(1)
    panel.expect(buffer)
    assert panel.stats().transfers == 0


@case(rotation=[0, 270], kernels=WITH_DEBUG)
def test_damage_out_of_range(rotation):
    panel = Panel("epd2in13-v4", rotation=rotation, trace=0)
    panel.set(clean_after=0)
    client = panel.client()
    w, h = client.width, client.height
    buffer = client.buffer(w + 9, h + 9)
    buffer.noise(1)
    client.show(buffer, source=(5, 5))
    panel.expect(buffer, source=(5, 5))
    before = panel.glass()

    def damage(data):
        client.commit([(client.pipe.plane, "FB_ID", buffer.id),
                       (client.pipe.plane, "FB_DAMAGE_CLIPS", client.blob(data))])

    buffer.noise(2)
    # These clips are empty, inverted or off screen. Some kernels refuse them, and some ignore them.
    for clip in [(9, 9, 9, 9), (50, 50, 10, 10), (w + 5, 0, w + 9, h), (-90, -90, -1, -1),
                 (INT_MAX - 1, INT_MAX - 1, INT_MAX, INT_MAX), (INT_MAX, INT_MAX, INT_MIN, INT_MIN),
                 (INT_MIN, INT_MIN, INT_MIN + 1, INT_MIN + 1), (0, INT_MAX, 50, INT_MIN)]:
        try:
            damage(struct.pack("4i", *clip))
        except OSError as error:
            assert error.strerror == "Invalid argument"
        panel.expect(before)
    with fails_with("EINVAL"):
        damage(bytes(15))
    buffer.dirty((60000, 60000, 5000, 5000))
    panel.expect(before)

    buffer.dirty((0, 0, 65535, 65535))
    panel.expect(buffer, source=(5, 5))


@case(format=[XRGB8888, RGB565, R1], kernels=WITH_DEBUG)
def test_odd_pitch_and_offset_up_to_the_last_byte_of_the_buffer(format):
    for rotation in 0, 90:
        panel = Panel("epd2in13-v4", rotation=rotation, trace=0)
        client = panel.client()
        if format not in client.formats:
            raise Skip("this kernel does not know R1")
        pitch = least_pitch(client.width, format) + 1
        # The last row then ends one byte before the mapping's guard page.
        buffer = client.buffer(format=format, pitch=pitch,
                               offset=4096 + -pitch * client.height % 4096)
        buffer.noise(1)
        client.show(buffer)
        panel.expect(buffer)


@case(kernels=WITH_DEBUG)
def test_impossible_buffers_planes_and_modes():
    panel = Panel(MONO)
    client, buffer = panel.drawn()
    for width, height, format, pitch, offset in [
            (200, 200, XRGB8888, 799, 0), (200, 200, XRGB8888, 0, 0), (200, 200, R1, 24, 0),
            (200, 200, XRGB8888, 4096, 0), (200, 200, XRGB8888, 800, 8192),
            (200, 200, XRGB8888, INT_MAX, 0), (200, 200, XRGB8888, 800, -4),
            (0, 200, RGB565, 400, 0), (200, 200, "????", 800, 0)]:
        with fails_with("EINVAL", "ERANGE"):
            checked(lib.kms_add_framebuffer(client.fd, buffer.handle, width, height, fourcc(format),
                                            pitch, offset))

    other, small = client.buffer(300, 300), client.buffer(199, 200)
    pipe = client.pipe
    for changes in [dict(SRC_X=101 << 16), dict(SRC_Y=2**32 - 1), dict(SRC_W=100 << 16),
                    dict(SRC_W=(200 << 16) + 1), dict(CRTC_X=1),
                    dict(CRTC_W=300), dict(CRTC_W=100, SRC_W=100 << 16), dict(CRTC_X=INT_MAX),
                    dict(FB_ID=small.id), dict(FB_ID=0), dict(CRTC_ID=0)]:
        with fails_with("EINVAL", "ERANGE", "ENOSPC"):
            client.commit([(pipe.plane, *item) for item in {"FB_ID": other.id, **changes}.items()])
    for value in 5, 2**32 + 2, 2**64 - 1:
        with fails_with("EINVAL"):
            client.commit([(pipe.crtc, "epaper_refresh", value)])
    for clock, side in (2400, 100), (INT_MAX, 200), (0, 200):
        mode = struct.pack("I10H3I32s", clock, *[side] * 4, 0, *[side] * 4, 0, 60, 0, 0, b"bad")
        with fails_with("EINVAL", "ERANGE"):
            client.commit([(pipe.crtc, "MODE_ID", client.blob(mode))], flags=0x400)
    assert_untouched(panel, buffer)


def controls(panel):
    folder = panel.device + "/epaper/"
    return {name: os.stat(folder + name).st_mode & 0o777 for name in os.listdir(folder)}


def snapshot(panel):
    """The contents of the readable sysfs files, except kept_picture, which needs a freeze."""
    return {name: read_bytes(f"{panel.device}/epaper/{name}")
            for name, mode in controls(panel).items() if mode & 0o400 and name != "kept_picture"}


@case(kernels=WITH_DEBUG)
def test_junk_in_every_sysfs_file():
    panel = Panel(MONO, read_back=1)
    panel.set(temperature=21000)
    _, buffer = panel.drawn()
    before = snapshot(panel)
    junk = [b"\n", b" ", b"junk", b"1 1", b"1.5", b"0x1", b"--1", b"1\n1", b"full full", b"FULL",
            b"ful", b"%s%n", b"\xff\xfe", b"\0", b"9" * 30, b"4294967297", b"-2147483648",
            b"2147483647", b"a" * 4096, b"1" * 5000]
    for name, mode in controls(panel).items():
        for text in junk if mode & 0o200 else junk[:1]:
            refusals = ["EBUSY"] if name == "kept_picture" else ["EINVAL", "ERANGE"]
            with fails_with(*refusals) if mode & 0o200 else fails_with("EACCES"):
                write(f"{panel.device}/epaper/{name}", text)
    assert snapshot(panel) == before
    assert_untouched(panel, buffer)


@case()
def test_numbers_are_taken_up_to_their_limits_and_no_further():
    panel = Panel("dee152152a")
    for name, least, most in [("vcom_mv", -3000, -200), ("gate_count", 152, 296),
                              ("power_hold_ms", 0, 1800), ("pace_burst", 1, 1000),
                              ("temperature", -40000, 85000), ("invert", 0, 1)]:
        for good, bad in (least, least - 1), (most, most + 1):
            panel.set(**{name: good})
            with fails_with("ERANGE"):
                panel.set(**{name: bad})
            assert panel.get(name) == str(good)


@case(controller=CONTROLLERS, slow=True)
def test_strongest_vcom_that_is_accepted_is_within_the_chips_range(controller):
    panel = Panel(None, install("full", lut(controller, FULL)), controller=controller,
                  size=small_size(controller))
    for millivolts in range(-5000, 0, 10):
        try:
            panel.set(vcom_mv=millivolts)
            break
        except OSError:
            pass
    panel.drawn()
    assert -4000 <= panel.stats().last_vcom_mv == millivolts <= -3000


@case()
def test_other_users_can_change_nothing():
    """The guest runs no udev rule to give group video access, so only root has any."""
    panel = Panel(MONO, read_back=1)
    panel.set(temperature=21000)
    _, buffer = panel.drawn()
    before = snapshot(panel)
    paths = [f"{panel.device}/epaper/{name}" for name in controls(panel)]
    paths += ["/dev/dri/" + panel.card, "/dev/fb0", panel.device + "/power/autosuspend_delay_ms",
              "/sys/module/ssd16xx_epd/parameters/console"]
    os.setgroups([])
    os.setegid(NOBODY)
    os.seteuid(NOBODY)
    try:
        for path in paths:
            with fails_with("EACCES"):
                write(path, "1")
        assert read(panel.device + "/epaper/state") == "settled"
    finally:
        os.seteuid(0)
        os.setegid(0)
    assert snapshot(panel) == before
    assert_untouched(panel, buffer)


def assert_refused(description, *reasons):
    """Probing fails with a message that has all of `reasons`, before any pin is driven."""
    kernel_log.allow(reasons[0], "failed with error")
    earlier = len(kernel_log.lines(level=LOG_WARNING))
    panel = Panel(None, description, trace=0, bound=False)
    said = kernel_log.lines(level=LOG_WARNING)[earlier:]
    assert not panel.bound and any(all(part in line for part in reasons) for line in said)
    stats = panel.stats()
    assert stats.transfers == 0 and ("-gpios" in reasons[0] or stats.pins_driven == 0)
    panel.remove()


@case(kernels=WITH_DEBUG)
def test_absurd_properties():
    unlisted, listed = "controller=ssd1680 size=44x40", "panel=dee152152a"
    for base, kind, name, values in [
            (unlisted, "u32", "solomon,width", [0, 177, 65536 + 44, 2**32 - 1]),
            (unlisted, "u32", "solomon,height", [0, 15, 297, 65536 + 40]),
            (unlisted, "u32", "solomon,source-offset", [4, 136, 2**32 - 8]),
            (unlisted, "u32", "width-mm", [0, 70000]),
            (unlisted, "str", "solomon,width", ["wide"]),
            (unlisted, "str", "solomon,colors", ["", "rgb", "BW"]),
            (listed, "u32", "rotation", [45, 360, 2**32 - 90]),
            (listed, "u32", "solomon,vcom-millivolt", [199, 3001, 65536 + 1500, 2**32 - 1500]),
            (listed, "u32", "solomon,gate-count", [0, 151, 297]),
            (listed, "u32", "solomon,width", [152]),
            (listed, "str", "solomon,thermal-zone", [""])]:
        for value in values:
            assert_refused(f"{base} {kind}:{name}={value}", name)

    for description, reason in [
            (unlisted + " omit=solomon,height", "solomon,height"),
            (unlisted + " colors=bwr bool:solomon,partial-refresh", "solomon,partial-refresh"),
            ("controller=ssd1608 size=44x40", "solomon,full-waveform"),
            ("controller=ssd1608 size=44x40 str:solomon,colors=bwr", "solomon,colors"),
            ("panel=epd2in13-v1 bool:solomon,external-sensor", "solomon,external-sensor"),
            (listed + " omit=busy-gpios", "busy-gpios"),
            (listed + " omit=reset-gpios", "reset-gpios")]:
        assert_refused(description, reason)


@case(name=["epd2in13-v1", "dee152152a", MONO])
def test_absurd_clock_is_capped(name):
    panel = Panel(name, clock=10**9)
    client, buffer = panel.drawn()
    client.show(buffer, buffer.noise(1))
    panel.expect(buffer)
    stats = panel.stats()
    assert 8 * stats.bytes / stats.wire_us < (20.5 if name == MONO else 4.1)


@case(controller=["il3895", "ssd1681"])
@case(controller=CONTROLLERS, slow=True)
@case(controller=["ssd1683"], kernels=("debug",))
def test_bad_waveform_files(controller):
    glass = f"controller={controller} size={small_size(controller)} "
    table, whole = lut(controller, FULL), whole_set(controller, FULL)
    for content in table[:1], table[:-1], table + b"\0", whole[:-1], whole + b"\0", bytes(70000):
        assert_refused(glass + install("full", content), "test-full.bin", f"{len(content)} bytes")
    assert_refused(glass + install("full", bytes(len(table))), "test-full.bin", "no frames")
    assert_refused(glass + install("full", b"\xff" * len(whole)), "test-full.bin")
    assert_refused(glass + install("full", b""), "test-full.bin")
    assert_refused(glass + "str:solomon,full-waveform=absent.bin", "absent.bin", "cannot load")

    excessive = dict(vgh=0x1f, vsh1=0x4f, vsh2=0xcf, vsl=0x3c, vcom=0xa4, end=0x30,
                     dummy_lines=0x80, line_time=0x10)
    for offset, (name, _) in enumerate(REGISTERS[controller], len(table)):
        if name in excessive:
            content = whole_set(controller, FULL, **{name: excessive[name]})
            assert_refused(glass + install("full", content), "test-full.bin", f"byte {offset} ")


@case()
def test_waveform_files_that_do_not_suit_the_glass():
    assert_refused("panel=epd1in54b-v2 " + install("partial", lut("ssd1681", PARTIAL)),
                   "solomon,partial-waveform", "bw glass")
    assert_refused("panel=epd2in13-v1 " + install("gray", lut("il3895", FULL)),
                   "solomon,gray-waveform", "no greys")


@case()
def test_waveform_that_would_run_for_an_hour():
    assert_refused(f"panel={MONO} " + install("full", lut("ssd1681", [(255, "+-+-")] * 3, 256)),
                   "test-full.bin")


@case(controller=CONTROLLERS, slow=True)
def test_no_waveform_file_reaches_the_otp_or_raises_a_voltage_too_far(controller):
    """The virtual panel checks the voltages. The picture could be anything, so it is ignored."""
    kernel_log.allow("test-full.bin", "failed with error", "retrying", "short")
    chance = random.Random(controller + os.environ.get("EPD_SEED", ""))
    good = whole_set(controller, FULL)
    panel = Panel(None, install("full", good), controller=controller, size=small_size(controller))
    panel.allowed_violations |= {"no-waveform", "parameter-value"}
    panel.unbind()
    accepted = 0
    for _ in range(60):
        content = bytearray(good)
        content[chance.randrange(len(good))] = chance.choice([*OTP_COMMANDS])
        content[-chance.randint(1, len(REGISTERS[controller]))] = chance.randrange(256)
        install("full", content)
        try:
            panel.bind()
        except OSError:
            continue
        accepted += 1
        fbdev = panel.fbdev()
        fbdev.write(fbdev.image())
        fbdev.close()
        panel.unbind()
    sent = [command for command, _ in panel.commands()]
    assert 0 < accepted < 60 and accepted <= sent.count(0x32) and not OTP_COMMANDS & set(sent)
