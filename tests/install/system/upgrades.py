# SPDX-License-Identifier: GPL-2.0-only
"""Upgrading from any release keeps the user's settings, permissions and seats after the reboot."""
import pytest

from tests.lib.host.releases import COMMITS, archive_of
from tests.lib.manual import code_blocks
from tests.lib.pi.machine import CONTROLS, share
from tests.lib.pi.pi import SOURCE, fresh_pi
from vm.common import CHECKOUT

OLD = "/home/pi/old"


@pytest.fixture(params=COMMITS)
def release(request):
    return request.param


@pytest.fixture
def pi(release, tmp_path):
    archive = archive_of(release)
    with fresh_pi(tmp_path) as pi:
        (pi.root / "/tmp/old.tar").write_bytes(archive)
        pi.root.run(f"mkdir {OLD}; tar -xf /tmp/old.tar -C {OLD}")
        yield pi


def install_packages(pi, source):
    page = (CHECKOUT / "docs/using/install.md").read_text()
    commands = code_blocks(page.split("## From packages")[1])[0]
    pi.type_in("/tmp", f"rm -rf clone; cp -r {source} clone; cd clone\n{commands}")


def update_initramfs(pi, release):
    """Only 0.1.0 lets its module into the initramfs, where it would outlive the upgrade."""
    pi.root.run("update-initramfs -u")
    assert any("ssd16xx_epd.ko" in path for path in pi.in_initramfs()) == (release == "0.1.0")


def assert_new_module_runs(machine):
    assert machine.run("cat /sys/module/ssd16xx_epd/version") in machine.run("epdctl --version")


def state_of(machine):
    return {
        "settings": [machine.control(name) for name in ("console", "clean_after", "border")],
        "may write vcom_mv": machine.run(f"find {CONTROLS}/vcom_mv -writable", user="pi") != "",
        "seats": machine.seats(),
        "seat": machine.run("udevadm info --query=property --property=ID_SEAT --value"
                            " /dev/epaper/card") or "seat0",
    }


def test_make_install_with_the_console_and_the_desktop_on_the_panel(pi, release):
    pi.follow_readme(OLD)
    with pi.boot(desktop=False, hdmi=False) as machine:
        machine.start_up()
        if release != "0.1.0":
            machine.run("epdctl console on --save; epdctl desktop on")
        machine.run("epdctl set --save clean_after=9 border=black")
        before = state_of(machine)
        assert machine.control("console_active") == "1"
        pi.use_modules_dep(machine)
        machine.power_off()
    update_initramfs(pi, release)

    assert "reboot" in pi.type_in(SOURCE, "make install")
    assert pi.in_initramfs() == []
    with pi.boot(desktop=True, hdmi=False) as machine:
        machine.start_up()
        assert_new_module_runs(machine)
        assert state_of(machine) == before and machine.control("console_active") == "1"
        machine.until(lambda: share(machine.glass(), 255) > 0.9, "the desktop on the panel")
        machine.power_off()


def test_packages_with_the_console_off_and_a_seat_of_the_owners(pi, release):
    install_packages(pi, OLD)
    pi.root.run("""
        epdctl setup epd2in13-v4
        echo 'SUBSYSTEM=="drm|graphics", DRIVERS=="ssd16xx-epd", ENV{ID_SEAT}="seat-epaper"' \\
            >/etc/udev/rules.d/61-epaper-seat.rules""")
    with pi.boot(desktop=False, hdmi=False) as machine:
        machine.start_up()
        machine.run("epdctl console off --save; epdctl set --save clean_after=9 border=black")
        before = state_of(machine)
        pi.use_modules_dep(machine)
        machine.power_off()
    update_initramfs(pi, release)

    install_packages(pi, SOURCE)
    assert pi.in_initramfs() == []
    with pi.boot(desktop=False, hdmi=False) as machine:
        machine.start_up()
        assert_new_module_runs(machine)
        assert state_of(machine) == before and machine.refreshes() == 0
        pi.show_photo(machine)
        machine.power_off()
