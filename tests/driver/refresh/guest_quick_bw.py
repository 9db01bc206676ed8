# SPDX-License-Identifier: GPL-2.0-only
"""Black-and-white partial refreshes on colour glass."""
import time

from tests.lib.guest import BLACK, RED, SLEEP_S, WHITE, Panel, case, fails_with

# The test card has no red here.
CLOCK = (16, 8, 15, 20)
QUICK = ["epd2in9b-v4", "epd4in2b-v2"]


def tick(panel, client, buffer, seed, colors=(BLACK, WHITE), **options):
    client.show(buffer, buffer.noise(seed, CLOCK, colors), **options)
    panel.expect(buffer)


@case(name=QUICK, pingpong=["on", "off"])
@case(name=["epd13in3b"], pingpong=["on", "off"], slow=True)
def test_clock_ticks_while_the_red_stays(name, pingpong):
    panel = Panel(name, pingpong=pingpong, trace=0)
    client, buffer = panel.drawn()
    tick(panel, client, buffer, 1)
    assert panel.kinds() == ["full"], "it is opt-in"

    panel.set(quick_bw=1)
    panel.forget()
    for seed, pause_s in enumerate([0, 0, 5, SLEEP_S], 2):
        time.sleep(pause_s)
        began = time.monotonic()
        tick(panel, client, buffer, seed)
        assert time.monotonic() - began < 2.5
    tick(panel, client, buffer, 6, [BLACK, RED])
    tick(panel, client, buffer, 7)
    tick(panel, client, buffer, 8)
    assert panel.kinds() == ["partial"] * 4 + ["full", "full", "partial"]


@case()
def test_cleaning_goes_on_as_usual():
    panel = Panel(QUICK[0], trace=0)
    panel.set(quick_bw=1, cleaning="count")
    client, buffer = panel.drawn()
    for seed in range(5):
        tick(panel, client, buffer, seed)
    time.sleep(60)
    panel.expect(buffer)
    assert panel.kinds() == ["partial"] * 5 + ["full"]


@case(plays=["keep", "full", "blank"])
def test_batch_without_the_waveform_ends_right_and_is_not_asked_again(plays):
    """Some production batches lack the partial waveform.

    The picture must still end up right, and the driver must stop trying partial refreshes.
    """
    panel = Panel(QUICK[1], otp="full", otp_missing=plays, trace=0)
    panel.allowed_violations.add("no-waveform")
    panel.set(quick_bw=1)
    client, buffer = panel.drawn()
    for seed in range(3):
        tick(panel, client, buffer, seed)
    # A refresh that is too short may be a brown-out, so the driver needs two to be sure.
    tries = 2 if plays == "blank" else 1
    assert panel.kinds() == tries * [plays.replace("keep", "full"), "full"] + (3 - tries) * ["full"]
    assert panel.get("hint") == "no-partial"


@case()
def test_quick_changes_resume_after_a_brownout():
    panel = Panel(QUICK[1], trace=0)
    panel.set(quick_bw=1)
    client, buffer = panel.drawn()
    panel.inject(brownout=5)
    tick(panel, client, buffer, 1)
    assert panel.counters().repeats == 1 and panel.get("hint") == "none"
    panel.forget()
    tick(panel, client, buffer, 2)
    assert panel.kinds() == ["partial"]


@case(name=["epd1in54b-v2", "aes200200a00", "epd2in9b-v4 omit=busy-gpios bool:solomon,no-busy"])
def test_other_glass_refuses_it(name):
    with fails_with("EOPNOTSUPP"):
        Panel(name).set(quick_bw=1)
