# SPDX-License-Identifier: GPL-2.0-only
"""Everyday uses of one shared installation, in order. The last test upgrades its kernel."""

import pytest

from tests.lib.epdctl import IN_USE
from tests.lib.guest import borrower, waveform
from tests.lib.host.legibility import says
from tests.lib.host.real_programs import CLIENTS
from tests.lib.manual import code_blocks, page
from tests.lib.pi import debian13
from tests.lib.pi.machine import DESKTOP, share
from tests.lib.pi.pi import (expect_console_on_hdmi, fresh_pi, nobody_has_drawn,
                             nobody_has_the_panel, recipe)
from vm.common import CHECKOUT


@pytest.fixture(scope="module")
def pi(tmp_path_factory):
    with fresh_pi(tmp_path_factory.mktemp("pi")) as pi:
        pi.follow_readme()
        yield pi


def run_in_login(machine, script):
    machine.run(f"cat >/run/recipe <<'RECIPE'\n{script}\nwait\nRECIPE\n"
                "systemd-run --uid=pi -p WorkingDirectory=/home/pi -p PAMName=login "
                "sh -e /run/recipe")


def log_out(machine):
    machine.run("loginctl terminate-user pi")
    machine.until(lambda: not machine.holders(), "the card closed")


def test_lite_without_hdmi_until_the_panel_is_fb0(pi):
    """The console stays off a panel that is fb0, and appears on HDMI when HDMI's driver loads."""
    with pi.boot(desktop=False, hdmi=True, words="modprobe.blacklist=bochs") as machine:
        machine.start_up()
        assert machine.run("readlink /dev/epaper/fb; echo unseen >/dev/tty1") == "../fb0"
        nobody_has_drawn(machine)
        photo = pi.show_photo(machine)

        machine.run("modprobe bochs; udevadm settle")
        expect_console_on_hdmi(machine)
        final = machine.power_off()
        assert (final["refreshes"], final["crc32"]) == ("1", photo)


def test_console_on_and_off(pi):
    with pi.boot(desktop=False, hdmi=True) as machine:
        machine.start_up()
        nobody_has_drawn(machine)
        machine.run(recipe("The text console"), user="pi")
        machine.expect_text_on_glass()
        machine.power_off()
    with pi.boot(desktop=False, hdmi=True) as machine:
        machine.start_up()
        machine.expect_text_on_glass()
        machine.run("sudo epdctl console off --save", user="pi")
        expect_console_on_hdmi(machine)
        photo = pi.show_photo(machine)
        assert machine.power_off()["crc32"] == photo


def test_desktop_without_hdmi(pi):
    with pi.boot(desktop=True, hdmi=False) as machine:
        machine.start_up(during_splash=nobody_has_drawn)
        nobody_has_drawn(machine)
        assert machine.seats() == ["seat0"]
        photo = pi.show_photo(machine)
        final = machine.power_off(during_splash=nobody_has_the_panel)
        assert (final["refreshes"], final["crc32"]) == ("1", photo)


def test_desktop_on_and_off(pi):
    with pi.boot(desktop=False, hdmi=True) as machine:
        machine.start_up()
        machine.run(recipe("The desktop").replace("sudo reboot", ""), user="pi")
        machine.power_off()
    with pi.boot(desktop=True, hdmi=True) as machine:
        machine.start_up(during_splash=nobody_has_drawn)
        # The pale green desktop is white on the panel.
        machine.until(lambda: share(machine.glass(), 255) > 0.9, "the desktop on the panel")
        assert machine.holders() & {"labwc", "systemd-logind"}
        assert "desktop off" in machine.run("epdctl show photo.jpg", user="pi", code=IN_USE)
        assert "reboot" in machine.run("sudo epdctl desktop off", user="pi")
        machine.power_off()
    with pi.boot(desktop=True, hdmi=True) as machine:
        machine.start_up(during_splash=nobody_has_drawn)
        machine.expect_on_hdmi(DESKTOP)
        nobody_has_drawn(machine)
        machine.power_off()


def test_kiosks(pi):
    pi.root.run(f"cp {CLIENTS}/forms/kiosk_form.py /home/pi/my-program")
    with pi.boot(desktop=False, hdmi=True) as machine:
        machine.start_up()
        run_in_login(machine, recipe("A kiosk with cage"))
        machine.until(lambda: says(machine.glass(), "Visitors"), "the form on the panel")
        assert machine.holders() == {"cage"}
        expect_console_on_hdmi(machine)
        log_out(machine)

        pi.show_photo(machine)
        machine.run("chvt 8")
        run_in_login(machine, recipe("A kiosk with a keyboard or touch screen"))
        machine.until(lambda: says(machine.glass(), "Visitors"), "the form on the panel")
        machine.press("shift")  # Under cage the program misses the first key.
        machine.press("ret")
        machine.until(lambda: says(machine.glass(), "Ringing"), "the answer to a key")
        log_out(machine)

        machine.run("sudo epdctl desktop on", user="pi")
        assert machine.run("sudo epdctl desktop off", user="pi") == ""
        assert "G:seat\n" not in machine.run("cat /run/udev/data/c226:$(stat -L -c %Lr"
                                             " /dev/epaper/card)")
        machine.power_off()


def test_keep_picture(pi):
    # epdctl ignores a saved picture on overlayfs, which this root is, so mount a tmpfs there.
    pi.root.run("mkdir -p /var/lib/ssd16xx-epd/kept; mount -t tmpfs none /var/lib/ssd16xx-epd/kept")
    with pi.boot(desktop=False, hdmi=False) as machine:
        machine.start_up()
        machine.run("sudo epdctl set --save keep_picture=1", user="pi")
        pi.show_photo(machine)
        machine.power_off()
    with pi.boot(desktop=False, hdmi=False) as machine:
        machine.start_up()
        machine.run("epdctl show photo.jpg; sudo epdctl set --save keep_picture=0", user="pi")
        assert machine.power_off()["refreshes"] == "0"


def test_services_that_start_before_the_driver(pi):
    """Two services that start before the driver is loaded wait for it, and cause no refresh.

    No refresh is needed if the saved invert=1 and the kept picture are restored before they draw.
    """
    (pi.root / "/etc/systemd/system/frame.service").write_text(
        code_blocks(page("docs/using/recipes.md"), "ini", "At boot")[0])
    pi.root.run("mkdir -p /var/lib/ssd16xx-epd/kept; mount -t tmpfs none /var/lib/ssd16xx-epd/kept")
    with pi.boot(desktop=False, hdmi=False) as machine:
        machine.start_up()
        machine.run("epdctl set --save keep_picture=1 invert=1; epdctl show /home/pi/photo.jpg")
        machine.power_off()
    with pi.boot(desktop=False, hdmi=False, words="modprobe.blacklist=ssd16xx_epd") as machine:
        machine.start_up()
        assert machine.run("""
            mkdir -p /run/systemd/system/epdctl-keep@.service.d
            printf '[Service]\\nExecStartPre=sleep 2\\n' \\
                >/run/systemd/system/epdctl-keep@.service.d/slow.conf
            systemctl daemon-reload
            systemctl start --no-block frame
            systemd-run --quiet --unit=unordered --uid=pi /usr/local/bin/epdctl show \\
                /home/pi/photo.jpg
            sleep 3
            systemctl is-active frame unordered || true
            modprobe ssd16xx_epd
            systemctl start frame
            while systemctl --quiet is-active frame unordered; do sleep 1; done
            systemctl is-failed frame unordered || true
            systemctl is-active dev-epaper-spi0.0.device
            # Either may be the first to draw, which the other then notes.
            journalctl --quiet --output=cat --identifier=epdctl | sed '/a later call/d'
            """).split() == [
            "inactive", "active", "inactive", "inactive", "active"]
        assert machine.refreshes() == 0
        machine.run("epdctl set --save keep_picture=0; epdctl set --forget invert")
        machine.power_off()


def install_borrower(pi):
    """Installs epd-borrower as the service in lend.md. Returns the picture that it will draw."""
    (pi.root / "/etc/systemd/system/borrower.service").write_text(
        code_blocks(page("docs/using/lend.md"), "ini")[0])
    # Raspberry Pi OS has such a rule, for its groups spi and gpio.
    (pi.root / "/etc/udev/rules.d/99-wires.rules").write_text(
        'SUBSYSTEM=="spidev|gpio", GROUP="input", MODE="0660"\n')
    ram, glass = borrower.random_picture(122, 250)
    (pi.root / "/home/pi/frame.bin").write_bytes(ram)
    steps = [*borrower.load_steps(122, 250, "/home/pi/frame.bin"), "210080", *borrower.REFRESH,
             *borrower.SLEEP, "hang"]
    (pi.root / "/home/pi/frame").write_text(
        f"#!/bin/sh\nepd-borrower /dev/spidev0.0 /dev/gpiochip0 {' '.join(steps)}\n")
    pi.root.run(f"gcc -o /usr/local/bin/epd-borrower {CHECKOUT}/tests/lib/native/borrower.c;"
                "chmod +x /home/pi/frame")
    return glass


def start_borrower(machine, picture):
    machine.run("""
        before=$(journalctl -b -u borrower | grep -c hanging) || true
        systemctl start borrower
        until [ "$(journalctl -b -u borrower | grep -c hanging)" != $before ]; do
            sleep 1; systemctl --quiet is-active borrower
        done""")
    assert machine.glass().tobytes() == picture
    assert "lent to '/home/pi/frame'" in machine.run("epdctl clear", user="pi", code=IN_USE)


def test_lend(pi):
    picture = install_borrower(pi)
    pi.root.run("mkdir -p /var/lib/ssd16xx-epd/kept; mount -t tmpfs none /var/lib/ssd16xx-epd/kept")
    with pi.boot(desktop=False, hdmi=False) as machine:
        machine.start_up()
        machine.run("epdctl set --save keep_picture=1 pace_burst=7 gather_ms=700")
        pi.show_photo(machine)
        machine.power_off()
    with pi.boot(desktop=False, hdmi=False) as machine:
        machine.start_up()
        machine.run("epdctl set pace_burst=8", user="pi")
        for stop in "stop", "kill --kill-whom=main --signal=KILL":
            start_borrower(machine, picture)
            machine.run(f"""
                systemctl {stop} borrower
                until systemctl is-active borrower | grep -qx 'inactive\\|failed'; do sleep 1; done
                udevadm settle; test -e /dev/epaper/card; test ! -e /dev/spidev0.0""")
            assert [machine.control(name) for name in ("pace_burst", "gather_ms")] == ["8", "700"]
            assert machine.glass().tobytes() == picture
            if stop == "stop":
                assert machine.run("systemctl show --value -p Result borrower") == "success"
            machine.run("epdctl set dither=none", user="pi")
            pi.show_photo(machine)
        start_borrower(machine, picture)
        machine.power_off()
    with pi.boot(desktop=False, hdmi=False) as machine:
        machine.start_up()
        # If the photo had wrongly been kept as the picture on the glass, this would draw nothing.
        pi.show_photo(machine)
        machine.run("epdctl set --save keep_picture=0; epdctl set --forget pace_burst gather_ms")
        machine.power_off()


def test_kernel_upgrade(pi):
    (pi.root / "/usr/lib/firmware").mkdir(exist_ok=True)
    (pi.root / "/usr/lib/firmware/own.bin").write_bytes(
        waveform.whole_set("ssd1680", waveform.FULL))
    keys, old = "str:solomon,full-waveform=own.bin", pi.kernel()
    with pi.boot(desktop=False, hdmi=True, panel_keys=keys) as machine:
        machine.start_up()
        machine.run("sudo epdctl set --save clean_after=9 console=0", user="pi")
        pi.use_modules_dep(machine)
        machine.power_off()

    debs = debian13.packages(pi.root, "linux-image-amd64/trixie-backports",
                             "linux-headers-amd64/trixie-backports")
    pi.root.run(f"apt-get install -y --no-install-recommends {debs}/*.deb")
    assert pi.kernel() != old and pi.in_initramfs() == []

    with pi.boot(desktop=True, hdmi=True, panel_keys=keys) as machine:
        machine.start_up(during_splash=nobody_has_drawn)
        machine.expect_on_hdmi(DESKTOP)
        nobody_has_drawn(machine)
        assert (machine.run("uname -r"), machine.control("clean_after")) == (pi.kernel(), "9")
        photo = pi.show_photo(machine)
        assert machine.facts("stats")["last_waveform"] == "host"
        assert machine.power_off(during_splash=nobody_has_the_panel)["crc32"] == photo
