# SPDX-License-Identifier: GPL-2.0-only
"""The code in docs/using/recipes.md, taken from the page and run on a virtual panel."""
import re
import shutil
import zlib

import pytest
from epdctl_host import CHECKOUT, epdctl, put
from PIL import Image
from vm.client import run_script

pytestmark = pytest.mark.slow

BLACK, WHITE, RED = (0, 0, 0), (255, 255, 255), (255, 0, 0)


def recipe(heading):
    page = (CHECKOUT / "docs/using/recipes.md").read_text()
    return re.search(rf"^## {heading}.*?^```\w+\n(.*?)^```", page, re.DOTALL | re.MULTILINE)[1]


def needs(program):
    return pytest.mark.skipif(not shutil.which(program, path="/usr/sbin:/usr/bin"),
                              reason=f"{program} is missing: tools/install-deps recipes")


def inks(glass):
    return {ink: count for count, ink in glass.getcolors()}


@needs("cron")
def test_python_dashboard_from_cron(tmp_path):
    put(tmp_path, "dashboard.py", recipe("Python")).chmod(0o755)
    put(tmp_path, "crontab", recipe("A dashboard from cron"))
    result = run_script("""
        cp "$OUT/dashboard.py" /root
        ln -s "$(command -v epdctl)" /usr/local/bin
        crontab "$OUT/crontab"
        date -s '2030-01-01 09:04:00' >/dev/null
        cron
        sleep 420
        cat /sys/kernel/debug/epd-virt/0/refreshes""", tmp_path, panel="epd2in13b-v4",
                        keys=["rotation=90", "writable=1"]).check()
    assert len(result.stdout.splitlines()) == 2
    assert inks(result.glass)[RED] == 234 * 5 and inks(result.glass)[BLACK] > 2000


def test_console(tmp_path):
    result = run_script(recipe("A text console").replace("sudo ", "") + """
        printf '\\033c' >/dev/tty1
        epdctl status >/dev/tty1
        stty size </dev/tty1""", tmp_path, panel="epd4in2-v2", keys=["writable=1"]).check()
    assert result.stdout == "18 50\n"
    assert 2000 < inks(result.glass)[BLACK] < 30000


@needs("weston")
def test_weston(tmp_path):
    result = run_script(f"""
        mkdir /dev/epaper; ln -s ../dri/card0 /dev/epaper/card
        cd /tmp
        weston() {{ exec weston --tty=2 "$@"; }}
        printf '#!/bin/sh\\nepdctl --help | head -n 9; sleep 999\\n' >shell
        chmod +x shell
        export SHELL=/tmp/shell
        {recipe("Weston")}
        sleep 60
        pgrep -x weston-terminal""", tmp_path, panel="epd4in2-v2").check()
    assert 1000 < inks(result.glass)[BLACK] < 20000


def test_battery(tmp_path):
    epdctl("test", "--panel", "epd1in54-v2", "--preview", tmp_path / "picture.png")
    script = 'cd "$OUT"\n' + recipe("On a battery").replace("poweroff", "busybox poweroff -f")
    result = run_script(script, tmp_path, panel="epd1in54-v2")
    wanted = zlib.crc32(Image.open(tmp_path / "picture.png").convert("L").tobytes())
    assert ("analog_on=0 asleep=1 refreshing=0 refreshes=1 violations=0 white=0 "
            f"crc32={wanted:08x}") in result.dmesg
