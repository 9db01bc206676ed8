# SPDX-License-Identifier: GPL-2.0-only
"""The setting keep_picture. A power-off is simulated by unbind, power cut and bind."""
import os
import struct
import time

from tests.lib.guest import WHITE, Panel, case, fails_with, workloads, write
from tests.lib.guest.commands import try_epdctl
from tests.lib.guest.system import full_disk, read_bytes, run

MONO = "aes200200a00"
PATCH = (43, 50, 15, 27)
CLEAN_INTERVAL_S = 180
# These cases leave a tmpfs on /var/lib, so they need a boot of their own. They get one through
# epd-vm arguments that no other file uses.
OWN_BOOT = ("--set", "console=0")
VIDEO = 44


def stored(panel):
    return "/var/lib/ssd16xx-epd/kept/" + panel.info.device


def keep(panel, action):
    if not os.access("/var/lib", os.W_OK):
        run("busybox", "mount", "-t", "tmpfs", "none", "/var/lib")
    status, said = try_epdctl("keep", action, "--device", panel.info.device)
    assert status == 0, said
    return said


def power_cycle(panel, wanted=1, **settings):
    panel.unbind()
    panel.inject(power_cut=1)
    panel.bind()
    panel.set(keep_picture=wanted, **settings)
    said = keep(panel, "load")
    assert not os.path.exists(stored(panel))
    panel.forget()
    return said


def show(panel, *seeds, **options):
    """Show the test card, once for each seed with that seed's patch of noise on it."""
    client = panel.client()
    buffer = client.buffer()
    buffer.card()
    for seed in seeds or [None]:
        if seed:
            buffer.noise(seed, PATCH)
        client.show(buffer, **options)
        panel.expect(buffer, gray=options.get("refresh") == "gray")
    client.close()


def kept_card(name=MONO, **keys):
    """Return a new panel that shows the test card, which `epdctl keep save` has stored."""
    panel = Panel(name, trace=0, **keys)
    panel.set(keep_picture=1)
    show(panel)
    keep(panel, "save")
    return panel


@case(name=[MONO, "epd2in13-v1", "epd1in54b-v2"], vm=OWN_BOOT)
def test_same_picture_causes_no_refresh_and_a_change_a_partial(name):
    panel = kept_card(name, rotation=90)
    assert power_cycle(panel) == ""
    show(panel)
    assert panel.stats().bytes == 0
    show(panel, 1)
    # The V1's controller cannot be given the old picture, so a change needs a full refresh.
    assert panel.kinds() == ["partial" if name == MONO else "full"]


@case(vm=OWN_BOOT)
def test_count_of_partials_is_kept():
    panel = kept_card()
    time.sleep(CLEAN_INTERVAL_S)
    for seed in range(1, 6):
        power_cycle(panel)
        panel.set(cleaning="count")
        show(panel, seed)
        time.sleep(10)
        assert panel.kinds() == ["partial"] + ["full"] * (seed == 5)
        keep(panel, "save")


@case(vm=OWN_BOOT)
def test_cleaning_is_not_escaped_by_powering_off_at_once():
    """If the power goes off before a due cleaning, the first change after boot is a full one."""
    panel = kept_card()
    time.sleep(CLEAN_INTERVAL_S)
    for seed, kinds in [*((n, ["partial"]) for n in range(1, 6)), (5, []), (6, ["full"]),
                        (7, ["partial"])]:
        power_cycle(panel)
        panel.set(cleaning="count")
        show(panel, seed)
        keep(panel, "save")
        assert panel.kinds() == kinds


@case(workload=[("clock", 500, 7), ("page", 60, 5), ("photograph", 200, 0)], vm=OWN_BOOT, slow=True)
def test_device_that_powers_off_is_cleaned_as_one_that_stays_on(workload):
    name, period_s, partials = workload
    panel = kept_card()
    kinds = []
    for number in range(1, partials + 2):
        time.sleep(period_s)
        power_cycle(panel)
        client = panel.client()
        buffer = client.buffer()
        buffer.card()
        getattr(workloads, name)(buffer, number)
        client.show(buffer)
        keep(panel, "save")
        panel.assert_glass(buffer)
        client.close()
        kinds += panel.kinds()
    assert kinds == partials * ["partial"] + ["full"]


@case(border=["white", "black"], vm=OWN_BOOT)
def test_border_that_was_changed_while_off_is_drawn(border):
    panel = kept_card()
    power_cycle(panel, border=border)
    show(panel)
    assert panel.kinds() == ["full"] * (border == "black")


@case(vm=OWN_BOOT, slow=True)
def test_cleanings_stay_apart_over_a_power_off():
    """The time since the last cleaning, for clean_interval_s, is kept across power cycles."""
    panel = kept_card()
    for seed in range(1, 9):
        power_cycle(panel)
        panel.set(cleaning="count", clean_interval_s=4500)
        time.sleep(600)
        show(panel, seed)
        time.sleep(10)
        keep(panel, "save")
        assert panel.kinds() == ["full" if seed == 8 else "partial"]


@case(vm=OWN_BOOT)
def test_greys_are_kept():
    panel = Panel(MONO, trace=0)
    panel.set(keep_picture=1, refresh_mode="gray")
    show(panel, 1, refresh="gray")
    keep(panel, "save")
    power_cycle(panel)
    show(panel, 2)
    assert panel.kinds() == ["full"]


@case(vm=OWN_BOOT)
def test_frame_that_comes_after_the_save_is_held_back():
    panel = kept_card()
    card = panel.glass()
    client = panel.client()
    buffer = client.buffer()
    client.show(buffer, buffer.noise(1))
    time.sleep(10)
    status, said = try_epdctl("wait")
    assert status == 4 and "keep load" in said
    panel.assert_glass(card)

    assert "has been drawn" in keep(panel, "load")
    panel.expect(buffer)
    keep(panel, "save")
    last = panel.glass()
    client.show(buffer, buffer.noise(2))
    client.close()
    power_cycle(panel)
    panel.assert_glass(last)
    show(panel)
    assert panel.kinds() == ["partial"]


@case(trouble=["crash", "flipped bit", "cut short", "another panel", "not wanted"], vm=OWN_BOOT)
def test_refresh_is_full_unless_the_picture_can_be_trusted(trouble):
    panel = kept_card()
    data = bytearray(read_bytes(stored(panel)))
    if trouble == "crash":
        power_cycle(panel)
        show(panel, 1)
    else:
        if trouble == "flipped bit":
            data[2000] ^= 1
        elif trouble == "cut short":
            del data[3000:]
        elif trouble == "another panel":
            other = kept_card("epd1in54-v2")
            data = read_bytes(stored(other))
            os.unlink(stored(other))
        with open(stored(panel), "wb") as file:
            file.write(data)

    said = power_cycle(panel, wanted=int(trouble != "not wanted"))
    assert {"flipped bit": "damaged", "cut short": "damaged",
            "another panel": "another panel"}.get(trouble, "") in said
    show(panel)
    assert panel.kinds() == ["full"]


@case(setting=[dict(), dict(keep_picture=1, clear_on_shutdown=1)], vm=OWN_BOOT)
def test_nothing_is_stored_unasked_or_ahead_of_a_clearing(setting):
    """No picture is stored if keep_picture is off, or if the glass is cleared at shutdown."""
    panel = Panel(MONO, trace=0)
    panel.set(**setting)
    show(panel)
    keep(panel, "save")
    assert not os.path.exists(stored(panel)) and panel.get("hint") == "none"


@case(vm=("--set", "writable=1"))
def test_picture_on_an_overlay_root_is_not_trusted():
    panel = kept_card()
    assert "overlay" in power_cycle(panel)
    show(panel)
    assert panel.kinds() == ["full"]


@case(writable_again=[False, True], vm=OWN_BOOT)
def test_read_only_boot_warns_that_the_picture_will_be_stale(writable_again):
    panel = kept_card()
    panel.unbind()
    panel.bind()
    panel.set(keep_picture=1)
    run("busybox", "mount", "-o", "remount,ro", "/var/lib")
    try:
        assert "epdctl refresh" in try_epdctl("keep", "load")[1]
        status, said = try_epdctl("doctor")
        assert status == 1 and "read-only" in said and "epdctl refresh" in said
    finally:
        run("busybox", "mount", "-o", "remount,rw", "/var/lib")
    show(panel, 1)
    if writable_again:
        # Even with nothing new to store, the shutdown removes the old file.
        panel.set(keep_picture=0)
        keep(panel, "save")
    power_cycle(panel)
    if not writable_again:
        try_epdctl("refresh")
    show(panel)
    assert panel.kinds() == ["full"]


@case(vm=OWN_BOOT)
def test_save_on_a_full_disk_leaves_the_panel_thawed():
    """Saving freezes the panel. A failed save must undo that, so that drawing still works."""
    panel = Panel(MONO, trace=0)
    panel.set(keep_picture=1)
    show(panel)
    with full_disk("/var/lib"):
        status, said = try_epdctl("keep", "save")
    assert status == 1 and "No space" in said
    assert panel.get("hint") == "none"
    show(panel, 1)


@case(vm=OWN_BOOT)
def test_lending_discards_the_kept_picture():
    panel = kept_card()
    assert try_epdctl("lend", "--", "epdctl", "keep", "save", "-d", panel.info.device) == (0, "")
    keep(panel, "save")
    assert not os.path.exists(stored(panel))


@case(vm=OWN_BOOT)
def test_a_member_of_video_is_told_to_use_sudo():
    Panel(MONO, trace=0)
    os.setgroups([VIDEO])
    os.setresuid(65534, 65534, 0)
    try:
        status, said = try_epdctl("keep", "load")
    finally:
        os.setresuid(0, 0, 0)
    assert status == 8 and "sudo epdctl keep load" in said and "video" not in said


@case(reason=["clear_on_shutdown"], vm=OWN_BOOT)
@case(reason=["overlay"], vm=("--set", "writable=1"))
def test_set_and_doctor_say_why_nothing_will_be_kept(reason):
    Panel(MONO, trace=0)
    assert "keep_picture" not in try_epdctl("doctor")[1]
    status, said = try_epdctl("set", "keep_picture=1")
    if reason == "clear_on_shutdown":
        assert said == ""
        status, said = try_epdctl("set", "clear_on_shutdown=1")
    assert status == 0 and reason in said
    assert said.removeprefix("epdctl: ") in try_epdctl("doctor")[1]


@case(vm=("--set", "writable=1", *OWN_BOOT))
def test_writable_mount_on_an_overlay_root_keeps_the_picture():
    os.makedirs("/var/lib/ssd16xx-epd", exist_ok=True)
    run("busybox", "mount", "-t", "tmpfs", "none", "/var/lib/ssd16xx-epd")
    panel = kept_card()
    assert power_cycle(panel) == ""
    assert try_epdctl("set", "keep_picture=1") == (0, "")


@case(vm=OWN_BOOT)
def test_first_frame_after_a_save_with_no_picture_is_shown():
    panel = Panel(MONO, trace=0)
    panel.set(keep_picture=1)
    keep(panel, "save")
    assert not os.path.exists(stored(panel))
    show(panel)


def header(version=1, inks=0, age_s=0):
    return struct.pack("<4sI32sIIIIq", b"EPDK", version, MONO.encode(), 200, 200, inks, 0,
                       int(time.time()) - age_s)


def load_white_kept_picture(panel, age_s):
    with open(panel.device + "/epaper/kept_picture", "wb") as file:
        file.write(header(age_s=age_s) + b"\xff" * 5000)


@case(vm=OWN_BOOT)
def test_format_1():
    """kept_picture still accepts the older file format 1, and refuses a bad header."""
    panel = Panel(MONO, initial="white", trace=0)
    path = panel.device + "/epaper/kept_picture"
    for bad in header(version=3), header(version=2), header(inks=1), header()[:20]:
        with fails_with("EINVAL"):
            write(path, bad)
    with fails_with("EBUSY"):
        read_bytes(path)

    panel.set(cleaning="count")
    load_white_kept_picture(panel, age_s=3600)
    time.sleep(300)
    panel.expect(b"\xff" * 200 * 200)
    show(panel)
    assert panel.kinds() == ["partial"]


@case(age_s=[86400 - 20, 90000], picture=["new", "same"], vm=OWN_BOOT)
def test_first_picture_after_boot_brings_the_daily_refresh(age_s, picture):
    panel = Panel(MONO, initial="white", trace=0)
    panel.set(refresh_mode="fast")
    load_white_kept_picture(panel, age_s)
    time.sleep(30)
    assert panel.kinds() == [] and panel.get("state") == "settled"
    client = panel.client()
    buffer = client.buffer()
    client.show(buffer, buffer.noise(1) if picture == "new" else buffer.fill(WHITE))
    panel.expect(buffer)
    assert panel.kinds() == ["full"]
    time.sleep(300)
    assert panel.kinds() == ["full"]


@case(interval_s=[0, 7 * 86400], vm=OWN_BOOT)
def test_daily_refresh_that_is_owed_follows_a_new_interval(interval_s):
    """An overdue daily refresh is dropped if maintenance_interval_s is then raised or set to 0."""
    panel = Panel(MONO, initial="white", trace=0)
    load_white_kept_picture(panel, age_s=90000)
    panel.set(maintenance_interval_s=interval_s, cleaning="count")
    time.sleep(300)
    show(panel)
    assert panel.kinds() == ["partial"]


@case(vm=OWN_BOOT)
def test_daily_refresh_waits_for_the_whole_of_an_fbdev_picture():
    panel = Panel(MONO, initial="white", trace=0)
    load_white_kept_picture(panel, age_s=90000)
    fbdev = panel.fbdev()
    image = fbdev.image()
    for seed in 1, 2:
        image.noise(seed)
        fbdev.write(image)
        time.sleep(0.012)
    panel.expect(image)
    assert panel.kinds() == ["full"]


@case(vm=OWN_BOOT)
def test_time_without_power_counts_though_the_clock_is_set_late():
    """A board without an RTC learns the time after the picture is loaded, as from NTP."""
    panel = kept_card()
    power_cycle(panel)
    time.clock_settime(time.CLOCK_REALTIME, time.time() + 90000)
    keep(panel, "save")
    power_cycle(panel)
    show(panel)
    assert panel.kinds() == ["full"]
    keep(panel, "save")
    power_cycle(panel)
    show(panel)
    assert panel.kinds() == []


@case(event=["nothing", "freeze", "refresh", "invert"], vm=OWN_BOOT)
def test_daily_refresh_is_not_lost_when_nobody_draws(event):
    panel = Panel(MONO, initial="white", trace=0)
    load_white_kept_picture(panel, age_s=90000)
    time.sleep(10)
    assert panel.kinds() == []
    if event == "nothing":
        time.sleep(110)
    else:
        panel.set(**{event: 1})
    time.sleep(5)
    assert panel.kinds() == ["full"]
    panel.expect((b"\0" if event == "invert" else b"\xff") * 200 * 200)
