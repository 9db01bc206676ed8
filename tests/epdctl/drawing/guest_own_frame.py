# SPDX-License-Identifier: GPL-2.0-only
"""epdctl returns when its own pixels are on the glass, and adds no flash of its own."""
import subprocess
import threading
import time

from tests.lib.epdctl import PANEL_FAILED
from tests.lib.guest import kernel_log
from tests.lib.guest.commands import MONO, PROGRAM, epdctl, picture, quiet_panel, show, tool_case

GRAY_BANDS = b"P5 200 200 255\n" + b"".join(bytes([level]) * 10000 for level in (0, 85, 170, 255))


def start_patch(at):
    with open(f"/tmp/patch-{at}", "wb") as file:
        file.write(picture(16, 16)[1])
    return subprocess.Popen([PROGRAM, "show", file.name, "--at", at], stderr=subprocess.DEVNULL)


@tool_case(slow=True)
def test_two_jobs_a_minute_on_color_glass_do_not_pile_up():
    quiet_panel("epd2in13b-v4", trace=0)
    jobs = []
    for _ in range(8):
        jobs.append(start_patch("0,0"))
        time.sleep(5)
        jobs.append(start_patch("40,40"))
        time.sleep(55)
    # A job waits for one turn of the rate limit at most, which is three minutes.
    assert [job.poll() for job in jobs[:8]] == [0] * 8
    assert [job.wait() for job in jobs] == [0] * 16


@tool_case()
def test_show_returns_while_a_widget_goes_on_drawing():
    panel = quiet_panel(MONO, trace=0)
    show(panel)
    done = threading.Event()

    def widget():
        while not done.wait(0.2):
            epdctl("show", "-", "--at", "0,0", "--no-wait", input=picture(16, 16)[1])

    thread = threading.Thread(target=widget)
    thread.start()
    try:
        time.sleep(1)
        glass, _ = show(panel, "--timeout", "3")
        assert panel.glass()[16 * panel.width:] == glass[16 * panel.width:]
    finally:
        done.set()
        thread.join()


@tool_case()
def test_same_picture_does_not_get_past_the_guard_for_failing_glass():
    """Once the driver has given up on a failing panel, the same picture causes no new flash.

    A different picture, or `epdctl refresh`, gets one more attempt.
    """
    kernel_log.allow("[drm]")
    panel = quiet_panel(MONO, modalias="epd2in13b-v4", trace=0)
    panel.allowed_violations |= {"parameter-count", "parameter-value", "undefined-command"}
    file = picture(panel.width, panel.height)[1]
    for _ in range(6):
        epdctl("show", "-", input=file, code=PANEL_FAILED)
        time.sleep(60)
    assert panel.stats().flashes == 4 and panel.get("hint") == "gave-up"
    show(panel, code=PANEL_FAILED)
    assert panel.stats().flashes == 5
    epdctl("refresh", code=PANEL_FAILED)
    assert panel.stats().flashes == 6


@tool_case(slow=True)
def test_loop_of_clear_and_show_is_paced():
    panel = quiet_panel("epd2in13b-v4", trace=0)
    began = time.monotonic()
    for _ in range(3):
        epdctl("clear")
        show(panel)
    assert panel.stats().flashes <= 3 + (time.monotonic() - began) / 180


@tool_case(refresh=["auto"])
@tool_case(refresh=["partial", "fast", "full"], slow=True)
def test_part_drawn_over_greys_keeps_them(refresh):
    panel = quiet_panel("aes200200a00", trace=0)
    panel.set(pace_burst=1)
    epdctl("show", "-", "--refresh", "gray", input=GRAY_BANDS)
    rest = panel.glass()[16 * panel.width:]
    assert len(set(rest)) == 4
    epdctl("show", "-", "--at", "0,0", "--refresh", refresh, input=picture(16, 16)[1])
    assert panel.glass()[16 * panel.width:] == rest
    first, second = panel.refreshes()
    assert (second[0] - first[0] > 29) == (refresh in ("auto", "partial"))
