# SPDX-License-Identifier: GPL-2.0-only
"""After a client's exit, suspend or unbind, the pending frame is shown and stays on the glass."""
import os
import time

from tests.lib.guest import ALL_KERNELS, BLACK, SLEEP_S, Panel, case, suspend, wait_until
from tests.lib.guest.system import run

PATCH = (43, 50, 15, 27)
MONO, COLOR = "aes200200a00", "epd1in54b-v2"
SIGKILL = 9


def unload(panel, client, buffer):
    client.close()
    run("rmmod", "ssd16xx_epd")
    try:
        assert not panel.bound and not panel.stats().analog_on
    finally:
        run("modprobe", "ssd16xx_epd")


def suspend_system(panel, client, buffer):
    suspend()
    stats = panel.stats()
    assert stats.sleeps and not stats.analog_on and not stats.refreshing


def rebind(panel, client, buffer):
    panel.unbind()
    assert panel.stats().asleep
    panel.bind()


EVENTS = {
    "exit": lambda panel, client, buffer: client.close(),
    "dpms": lambda panel, client, buffer: client.dpms(False),
    "no-plane": lambda panel, client, buffer: client.disable_plane(),
    "rmfb": lambda panel, client, buffer: buffer.remove(),
    "suspend": suspend_system,
    "rebind": rebind,
    "unload": unload,
}


@case(event=list(EVENTS), moment=["refreshing"])
@case(event=list(EVENTS), moment=["idle", "paced"], slow=True)
@case(event=["exit", "suspend", "unload"], moment=["refreshing"], kernels=ALL_KERNELS)
def test_picture_stays(event, moment):
    panel = Panel(COLOR if moment == "paced" else MONO)
    panel.set(pace_burst=1)
    client, buffer = panel.drawn()
    if moment == "refreshing":
        client.show(buffer, buffer.noise(1, PATCH))
        wait_until(lambda: panel.stats().refreshing, step_s=0.01)
    if moment != "idle":
        client.show(buffer, buffer.noise(2, (5, 5, 90, 90)))
    last = panel.reference(buffer)

    EVENTS[event](panel, client, buffer)
    if event in ("suspend", "rebind", "unload"):
        panel.assert_glass(last)
    panel.expect(last)
    time.sleep(SLEEP_S)
    panel.expect(last)
    stats = panel.stats()
    assert stats.refreshes == {"idle": 0, "refreshing": 2, "paced": 1}[moment]
    assert stats.asleep and not stats.refreshes_aborted


@case(name=[MONO, "epd2in13-v1"], event=["dpms", "suspend"])
def test_drawing_goes_on_afterwards(name, event):
    panel = Panel(name)
    client, buffer = panel.drawn()
    client.show(buffer, buffer.noise(1, PATCH))
    if event == "dpms":
        client.dpms(False)
        client.dpms(True)
    else:
        suspend()
        panel.inject(power_cut=1)
    for seed in 2, 3:
        client.show(buffer, buffer.noise(seed, (20 * seed, 60, 33, 33)))
        panel.expect(buffer)


@case()
def test_frame_drawn_during_dpms_off_appears_with_dpms_on():
    panel = Panel(MONO)
    client, buffer = panel.drawn()
    card = panel.glass()
    client.dpms(False)
    client.show(buffer, buffer.noise(1, PATCH))
    time.sleep(5)
    panel.expect(card)
    client.dpms(True)
    panel.expect(buffer)


@case(name=[MONO, COLOR])
def test_client_killed_in_a_refresh(name):
    panel = Panel(name)
    child = os.fork()
    if not child:
        try:
            client = panel.client()
            buffer = client.buffer()
            buffer.card()
            client.show(buffer, rest_s=1000)
        finally:
            os._exit(1)
    wait_until(lambda: panel.stats().refreshing)
    os.kill(child, SIGKILL)
    os.waitpid(child, 0)
    assert panel.stats().refreshing
    card = panel.fbdev().image()
    card.card()
    panel.expect(card)
    stats = panel.stats()
    assert (stats.refreshes, stats.refreshes_aborted, stats.analog_on) == (1, 0, 0)


@case(name=[MONO, COLOR], kernels=ALL_KERNELS)
def test_nothing_is_sent_until_somebody_draws(name):
    panel = Panel(name)
    arrival = panel.glass()
    panel.client().close()
    fbdev = panel.fbdev()
    os.pread(fbdev.fd, 4096, 0)
    assert fbdev.map().memory[5000] == 0
    fbdev.close()
    panel.set(invert=1, dither="ordered", border="black")
    suspend()
    time.sleep(30)
    panel.unbind()
    assert panel.stats().bytes == 0
    panel.assert_glass(arrival)


@case(kernels=ALL_KERNELS)
def test_undrawn_fbdev_does_not_replace_a_clients_picture():
    panel = Panel(MONO)
    fbdev = panel.fbdev()
    client, _ = panel.drawn()
    card = panel.glass()
    client.close()
    time.sleep(10)
    panel.expect(card)

    black = fbdev.image()
    black.fill(BLACK)
    fbdev.write(black)
    panel.expect(black)


@case()
def test_old_fbdev_picture_does_not_come_back_when_a_client_exits():
    panel = Panel(MONO)
    fbdev = panel.fbdev()
    old = fbdev.image()
    old.noise(1)
    fbdev.write(old)
    panel.expect(old)
    fbdev.close()
    client, _ = panel.drawn()
    card = panel.glass()
    client.close()
    time.sleep(10)
    panel.expect(card)
