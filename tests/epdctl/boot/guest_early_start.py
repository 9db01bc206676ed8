# SPDX-License-Identifier: GPL-2.0-only
"""epdctl and Python start before the panel is ready. The cases imitate udev and systemd."""
import os
import subprocess
import threading
import time

from tests.lib.epdctl import NO_PANEL, USAGE
from tests.lib.guest.commands import MONO, epdctl, quiet_panel, show, tool_case
from tests.lib.guest.system import run

LIMIT_S = 20
VIDEO = 44


def after(seconds, action):
    threading.Timer(seconds, action).start()


def seconds_for(action, *arguments, **options):
    start = time.monotonic()
    action(*arguments, **options)
    return time.monotonic() - start


def mount_private_run():
    """Mount an empty /run in a mount namespace that ends with the case's process."""
    import ctypes
    assert ctypes.CDLL(None).unshare(0x20000) == 0, "CLONE_NEWNS"
    run("mount", "-t", "tmpfs", "run", "/run")


def pretend_uptime(seconds):
    """Fake /proc/uptime, since cases share a boot. Call mount_private_run() first."""
    with open("/run/uptime", "w") as file:
        file.write(f"{seconds}.00 0.00\n")
    run("mount", "--bind", "/run/uptime", "/proc/uptime")


def unbound_panel(uptime=5):
    mount_private_run()
    pretend_uptime(uptime)
    panel = quiet_panel(MONO)
    panel.unbind()
    return panel


@tool_case()
def test_epdctl_and_python_wait_for_the_driver():
    import ssd16xx_epd

    panel = unbound_panel()
    after(5, panel.bind)
    panel.assert_glass(show(panel)[0])
    panel.unbind()
    after(5, panel.bind)
    assert ssd16xx_epd.Panel().size == (122, 250)


@tool_case()
def test_long_after_boot_only_a_busy_udev_is_waited_for():
    panel = unbound_panel(uptime=600)
    assert seconds_for(epdctl, "clear", code=NO_PANEL) < 1
    os.makedirs("/run/udev")
    open("/run/udev/queue", "w").close()
    after(3, panel.bind)
    after(4, lambda: os.remove("/run/udev/queue"))
    epdctl("status")


@tool_case()
def test_the_first_of_two_panels_to_bind_is_not_taken_for_the_only_one():
    first, second = quiet_panel(MONO), unbound_panel()
    assert seconds_for(epdctl, "status", "--device", first.info.device) < 1
    for options in [], ["--device", MONO]:
        after(5, second.bind)
        assert "choose one" in epdctl("clear", *options, code=USAGE)
        second.unbind()
    assert first.kinds() == []


@tool_case(slow=True)
def test_the_wait_is_only_for_a_described_panel_and_ends():
    """epdctl waits only if a panel's device exists without a driver, and at most LIMIT_S."""
    mount_private_run()
    pretend_uptime(5)
    assert seconds_for(epdctl, "clear", code=NO_PANEL) < 1
    panel = quiet_panel(MONO)
    assert seconds_for(epdctl, "clear", "--device", "spi9.9", code=NO_PANEL) < 1
    panel.unbind()
    assert LIMIT_S <= seconds_for(epdctl, "clear", code=NO_PANEL) < LIMIT_S + 1
    assert seconds_for(epdctl, "doctor", code=1) < 1


@tool_case(slow=True)
def test_a_devicetree_node_counts_before_its_bus_has_a_driver():
    """epdctl waits for a panel that is enabled in the devicetree but has no SPI device yet."""
    node = "/tmp/early/sys/firmware/devicetree/base/soc/spi@7e204000/display@0"
    os.makedirs(node)
    for status, waits in ("okay", True), ("disabled", False):
        subprocess.run(f"printf 'waveshare,{MONO}\\0' >compatible; printf '{status}\\0' >status",
                       shell=True, cwd=node, check=True)
        assert (seconds_for(epdctl, "clear", "--root", "/tmp/early", code=NO_PANEL) > 1) == waits


@tool_case()
def test_the_saved_settings_and_the_kept_picture_come_first():
    """epdctl waits until udev has applied the saved settings and the kept picture is loaded."""
    mount_private_run()
    panel = quiet_panel(MONO)
    os.makedirs("/run/systemd/system")
    os.makedirs("/run/udev")
    open("/run/udev/queue", "w").close()

    def udev():
        panel.set(keep_picture=1)
        os.chown(panel.device + "/epaper", 0, VIDEO)

    after(3, udev)
    after(6, lambda: open(f"/run/epdctl-{panel.info.device}.loaded", "w").close())
    assert 5.9 < seconds_for(epdctl, "status") < 7
    # udev is still busy, but with other devices.
    assert seconds_for(epdctl, "status") < 1
