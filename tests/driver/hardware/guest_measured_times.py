# SPDX-License-Identifier: GPL-2.0-only
"""The driver accepts every published refresh length, and still detects a brown-out.

The lengths are other people's measurements of real panels, from tools/vpanel/measured.csv.
"""
import csv
import time

from tests import ROOT
from tests.lib.catalogue import catalogue
from tests.lib.guest import Panel, Skip, case
from tests.lib.guest.commands import try_epdctl

DISPLAY = 0x04
# For a measured panel, the other panel names that may have the same glass.
TWINS = {"epd1in54-v2": ["weact1in54", "aes200200a00"], "seeed3in97": ["epd3in97"],
         "epd4in26": ["seeed4in26", "pixpaper-426m"], "epd2in13-v4": ["bonnet2in13"],
         "epd4in2-v2": ["weact4in2"], "weact4in2": ["epd4in2-v2"]}
# A third of this partial refresh is as long as a whole one on other batches of the glass, so the
# driver cannot detect a brown-out in the first one.
SLOWEST_PARTIAL = "otp-partial-ms=1050@FC"
# Rows with this step were measured at 0 C, and are skipped. That colour refresh took 59 s, which
# epdctl rightly reports as slow.
COLD = "1a:00"


def measurements():
    """A "NAME MODE KEY=VALUE" string for each measurement. Works only on the host.

    The key makes the virtual panel's refresh last as long as the measured one.
    """
    found = set()
    with open(ROOT + "/tools/vpanel/measured.csv", newline="") as file:
        for row in csv.DictReader(file):
            mode, steps = row["what"].removesuffix(" played"), row["steps"].split()
            if mode not in ("full", "fast", "partial", "gray") or not steps or COLD in steps:
                continue
            if "frames=" in row["steps"]:
                found.add(f"{row['panel']} {mode} {row['variation']}".strip())
                continue
            key = row["variation"] if "analog" in row["variation"] else \
                f"otp-{mode}-ms={round(float(row['ms']))}@{steps[-1]}"
            found |= {f"{name} {mode} {key}"
                      for name in (row["panel"], *TWINS.get(row["panel"], []))
                      if catalogue()[name]["otp"][mode + "_ms"]}
    return sorted(found)


def first_refresh(name, mode, keys, brownout):
    """Return a new panel, after its first refresh in `mode` has settled."""
    panel = Panel(name, *keys, trace=0)
    if mode not in panel.modes:
        raise Skip(f"the driver has no {mode} refresh for {name}")
    if mode == "full":
        client = panel.client()
        buffer = client.buffer()
        buffer.card()
    else:
        client, buffer = panel.drawn()
        buffer.fill(0xffffff, (0, 0, 64, 64))
        buffer.fill(0, (8, 8, 16, 16))
    panel.inject(brownout=brownout)
    client.show(buffer, refresh=mode)
    assert try_epdctl("wait") == (0, "")
    panel.assert_glass(buffer, gray=mode == "gray")
    return panel


# The 1.54", the 3.97" and the 4.26", at the quickest that each has been reported.
@case(measured=["weact1in54 full otp-full-ms=1815@F7", "epd3in97 full otp-full-ms=1700@F7",
                "epd4in26 full otp-full-ms=1800@F7"])
@case(measured=measurements, slow=True)
def test_measured_length_is_believed_and_a_third_of_it_is_not(measured):
    name, mode, *keys = measured.split()
    panel = first_refresh(name, mode, keys, brownout=0)
    counters = panel.counters()
    assert panel.stats().refreshes == 1 and not counters.errors and not counters.repeats
    assert panel.get("hint") == ("gray" if mode == "gray" else "none")
    panel.remove()

    if SLOWEST_PARTIAL not in keys:
        stats = first_refresh(name, mode, keys, brownout=33).stats()
        assert (stats.refreshes_aborted, stats.refreshes) == (1, 2)


@case(full_ms=[1585, 4000], fast_ms=[1140, 1667], partial_ms=[358, 1050])
def test_any_mix_of_the_published_lengths_has_partials(full_ms, fast_ms, partial_ms):
    panel = Panel("epd4in2-v2", otp_full_ms=full_ms, otp_fast_ms=fast_ms,
                  otp_partial_ms=partial_ms, trace=0)
    client, buffer = panel.drawn()
    for seed, mode in enumerate(["fast", "auto", "auto", "full", "auto"]):
        client.show(buffer, buffer.noise(seed, (40, 50, 64, 64)), refresh=mode)
        panel.expect(buffer)
        assert panel.get("hint") == "none"
        time.sleep(5)
    assert panel.kinds() == ["fast", "partial", "partial", "full", "partial"]

    panel.inject(brownout=33)
    client.show(buffer, buffer.noise(9, (40, 50, 64, 64)))
    panel.expect(buffer)
    assert panel.counters().repeats == 1


@case(skipped=[0, 1], vcom_mv=[0, -1500])
def test_burst_of_otp_partials(skipped, vcom_mv):
    """The driver sends only update sequences (command 22) that are proven on real panels.

    It must accept the refreshes' lengths whether or not the chip skips the power-up step when the
    voltage is already on.
    """
    panel = Panel("epd2in13-v4", analog_on_skipped=skipped)
    panel.set(vcom_mv=vcom_mv)
    client, buffer = panel.drawn()
    for seed in range(4):
        client.show(buffer, buffer.noise(seed, (40, 50, 16, 16)))
        panel.expect(buffer)
    assert panel.kinds() == 4 * ["partial"]
    displays = [data for command, data in panel.commands() if command == 0x22 and data[0] & DISPLAY]
    assert displays == 4 * [b"\xcc" if vcom_mv else b"\xfc"]


@case()
def test_brownout_early_in_a_burst_is_repaired():
    panel = Panel("epd2in13-v4", trace=0)
    client, buffer = panel.drawn()
    for seed, percent in enumerate([0, 33]):
        panel.inject(brownout=percent)
        client.show(buffer, buffer.noise(seed, (40, 50, 16, 16)))
        panel.expect(buffer)
    assert panel.stats().refreshes_aborted == 1
