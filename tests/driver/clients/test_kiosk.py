# SPDX-License-Identifier: GPL-2.0-only
"""Runs the kiosk recipes of docs/using/desktop.md. daily_use.py also runs them on Debian 13."""
import lzma
import subprocess

import pytest

from tests.lib.host.legibility import says
from tests.lib.host.real_programs import CLIENTS, saved_glass
from tests.lib.pi.pi import recipe
from vm.client import EPD_VM, run_script
from vm.common import cache_dir

pytestmark = pytest.mark.slow

START = f"""
    cd "$OUT"
    install -d -o nobody -m 700 /tmp/home
    cp recipe.sh /tmp/home
    cp {CLIENTS}/forms/kiosk_form.py /tmp/home/my-program
    mkdir -pm 1777 /tmp/.X11-unix
    chgrp video /dev/dri/*
    chmod g+rw /dev/dri/*
    kiosk() {{
        env -C /tmp/home HOME=/tmp/home XDG_RUNTIME_DIR=/tmp/home \\
            setpriv --reuid=nobody --regid=video --groups=input sh -e recipe.sh &
        sleep 20
    }}
    look() {{
        sleep 5
        cat /sys/kernel/debug/epd-virt/0/glass >$1.glass
    }}
"""


def expect(words, heading, script, out):
    (out / "recipe.sh").write_text(recipe(heading))
    result = run_script(START + script, out, kernel="6.12", panel="epd4in2-v2").check()
    for word in words:
        assert says(saved_glass(out / f"{word}.glass"), word), f"no {word}\n{result.stderr}"


def test_kiosk_shows_a_light_program(tmp_path):
    expect(["Visitors"], "A kiosk with cage", "kiosk; look Visitors", tmp_path)


def test_kiosk_takes_a_key_and_a_touch(tmp_path):
    # Debian's kernel package has uinput.ko, but epd-vm does not put it in the guest.
    subprocess.run([EPD_VM, "--kernel", "6.12", "--prepare"], check=True)
    module, = (cache_dir() / "kernels/6.12/root/lib/modules").rglob("uinput.ko.xz")
    (tmp_path / "uinput.ko").write_bytes(lzma.decompress(module.read_bytes()))
    expect(["Visitors", "Ringing", "Coming"], "A kiosk with a keyboard or touch screen", f"""
        insmod uinput.ko
        # libinput takes only devices that udev has classified.
        /lib/systemd/systemd-udevd --daemon
        mkfifo /tmp/events
        python3 {CLIENTS}/input_device.py </tmp/events &
        exec 3>/tmp/events
        sleep 5
        kiosk
        look Visitors
        echo key >&3
        look Ringing
        echo touch >&3
        look Coming
    """, tmp_path)
