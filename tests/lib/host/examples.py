# SPDX-License-Identifier: GPL-2.0-only
"""Runs the programs of docs/examples/ on virtual panels, as each program's comments describe."""
import shutil
import subprocess

from PIL import Image

from tests.lib.host.sample_pictures import PORTRAIT
from vm.client import run_script
from vm.common import CHECKOUT

EXAMPLES = CHECKOUT / "docs/examples"
SENTENCES = "“It was a dark and stormy night” — or so I’d heard, in a café in Łódź."
DISKS = "Mounted on  Size Avail Use%\n/            29G   23G  21%"
CALENDAR = "09:30 Dentist\n12:00 Обед с Анной\n15:00 日本語のレッスン\nארוחת ערב 19:00"

START = f"""
    cd "$OUT"
    PATH={EXAMPLES}:$PATH
    panel=/sys/kernel/debug/epd-virt/0
    as_user() {{ setpriv --reuid=nobody --regid=video --clear-groups "$@"; }}
    chgrp video /dev/dri/* /dev/fb*
    chmod g+rw /dev/dri/* /dev/fb*
"""


def run(script, out, panel, rotation=0, keys=()):
    """Returns the result and the final picture on the glass, rotated to be upright."""
    out.mkdir(exist_ok=True)
    result = run_script(START + script, out, panel=panel,
                        keys=[f"rotation={rotation}", *keys]).check()
    return result, result.glass.rotate(rotation, expand=True)


def dashboard():
    """A script that runs dashboard.sh with a fixed time and free space, so runs can be compared."""
    return f"""
        printf '#!/bin/sh\\necho "%s"' '{DISKS}' >/tmp/df
        chmod +x /tmp/df
        echo '{CALENDAR}' >/tmp/calendar.txt
        date -s '2030-03-14 09:41:00' >/dev/null
        HOME=/tmp PATH=/tmp:$PATH dashboard.sh
    """


def service(unit):
    """A script that starts @unit under systemd, in a PID namespace with no other service.

    There is no udev, so systemd first waits 90 s for the panel's device unit.
    """
    return f"""
        mkdir -p /run/units
        cp "$(command -v epdctl)" /usr/local/bin
        cp {EXAMPLES}/{unit} /run/units
        echo [Unit] | tee /run/units/sysinit.target /run/units/basic.target >/dev/null
        container=test SYSTEMD_UNIT_PATH=/run/units unshare --pid --fork --mount-proc \\
            /lib/systemd/systemd --system --unit={unit} --log-target=null &
    """


def menu(presses, launcher="epdctl run"):
    """A script that runs menu.py and presses the active-low buttons on the GPIOs in @presses."""
    return f"""
        released=$((1 << 5 | 1 << 6))
        echo high-inputs=$released >$panel/set
        {launcher} /usr/bin/python3 {CHECKOUT}/tests/lib/pi/with_gpio_chip.py {EXAMPLES}/menu.py &
        sleep 20
        for line in {" ".join(map(str, presses))}; do
            echo high-inputs=$((released & ~(1 << line))) >$panel/set
            sleep 0.1
            echo high-inputs=$released >$panel/set
            sleep 0.1
        done
        sleep 10
        kill $!
        wait $! || :
    """


def framebuffer_programs(out, panel, rotation):
    """Runs gauge.c and then chart.js, below a heading that epdctl has drawn."""
    out.mkdir(exist_ok=True)
    subprocess.run(["cc", "-Wall", "-Wextra", "-Werror", "-o", out / "gauge", EXAMPLES / "gauge.c"],
                   check=True)
    return run("""
        cp gauge /tmp
        epdctl clear
        epdctl text --box 100%x50% "Rain, mm"
        as_user /tmp/gauge 60
        epdctl wait
        epdctl screenshot gauge.png
        as_user node - 3 5 10 4 6 <"$(command -v chart.js)"
    """, out, panel, rotation)


def photo_frame(out, panel, minutes):
    (out / "photos").mkdir(parents=True, exist_ok=True)
    shutil.copy(PORTRAIT, out / "photos/1 portrait.jpg")
    return run(f"""
        mkdir -p /srv
        cp -r photos /srv
        chmod -R a+rX /srv
        {service("photo-frame.service")}
        sleep {minutes * 60}
        cat $panel/refreshes
    """, out, panel, keys=["writable=1"])


def writing_deck(out, panel, text=SENTENCES):
    """Types @text at five keys a second, and saves it."""
    out.mkdir(exist_ok=True)
    (out / "type.py").write_text(f"""if True:
        import fcntl, termios, time
        with open("/dev/tty1") as console:
            for key in {text + chr(19)!r}:
                for byte in key.encode():
                    fcntl.ioctl(console, termios.TIOCSTI, bytes([byte]))
                time.sleep(0.2)""")
    return run("""
        epdctl console on
        TERM=linux setsid --ctty writing-deck.sh "$OUT/notes.txt" <>/dev/tty1 >&0 2>&0 &
        sleep 10
        python3 type.py
        sleep 5
    """, out, panel, keys=["console=1"])


def opened(path):
    return Image.open(path).convert("RGB")
