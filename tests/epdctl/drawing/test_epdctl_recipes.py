# SPDX-License-Identifier: GPL-2.0-only
"""The code in docs/using/recipes.md, taken from the page and run on a virtual panel."""
import functools
import http.server
import shutil
import subprocess
import threading
import zlib

import pytest
from PIL import Image

from tests.lib.host.epdctl import epdctl, program, put
from tests.lib.host.previews import (BLACK, MONO, WHITE, encode, inked_box, letter_f, preview,
                                     shares, wrong_share)
from tests.lib.manual import code_blocks, page
from vm.client import run_script

pytestmark = pytest.mark.slow

SMALL, SMALL_SIZE = "epd1in54-v2", (200, 200)
SITE = "https://example.org"
REFRESHES = "cat /sys/kernel/debug/epd-virt/0/refreshes"


def recipe(heading, language="sh"):
    return code_blocks(page("docs/using/recipes.md"), language, heading)[0]


def from_loopback(code, port):
    assert SITE in code
    return code.replace(SITE, f"http://127.0.0.1:{port}")


def needs(*programs):
    missing = [name for name in programs if not shutil.which(name, path="/usr/sbin:/usr/bin")]
    return pytest.mark.skipif(bool(missing), reason=f"no {missing}: tools/install-deps recipes")


@needs("qrencode", "zbarimg")
def test_qr_code(tmp_path):
    run_script(recipe("A QR code"), tmp_path, panel="epd2in13-v4").check().glass.save(
        tmp_path / "seen.png")
    assert subprocess.check_output(["zbarimg", "-q", "--raw", "--nodbus", tmp_path / "seen.png"],
                                   text=True) == f"{SITE}/guest-wifi\n"


@needs("curl", "cron")
def test_picture_from_a_url(tmp_path):
    """cron fetches a truncated file, a missing one, then a new one. Only the last is drawn."""
    newer = letter_f(SMALL_SIZE).rotate(180)
    put(tmp_path, "first.png", encode(letter_f(SMALL_SIZE)))
    put(tmp_path, "newer.png", encode(newer))
    put(tmp_path, "crontab", from_loopback(recipe("A picture from a URL", "crontab"), 8000))
    result = run_script(f"""
        busybox ip link set lo up
        mkdir /tmp/site; cd /tmp/site
        busybox httpd -p 127.0.0.1:8000
        cp "$OUT/first.png" weather.png
        epdctl show weather.png
        head -c 200 "$OUT/newer.png" >weather.png
        ln -s "$(command -v epdctl)" /usr/local/bin
        crontab "$OUT/crontab"
        date -s '2030-01-01 09:08:00' >/dev/null
        cron
        sleep 300; rm weather.png
        sleep 600; {REFRESHES} | wc -l; cp "$OUT/newer.png" weather.png
        sleep 1200; {REFRESHES} | wc -l""", tmp_path, panel=SMALL, keys=["writable=1"]).check()
    assert result.stdout.split() == ["1", "2"]
    assert wrong_share(result.glass, newer) == 0


@needs("chromium")
def test_web_page(tmp_path):
    """Runs on the host with --preview, because an emulated browser takes minutes."""
    put(tmp_path, "dashboard.html", """
        <body style="margin: 0; background: #f4f6f9; color: #e67e22; font: 20px sans-serif">
        <script>setTimeout(() => document.body.append("Frost tonight"), 3000)</script>""")
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        subprocess.run(["sh", "-ec", f"""
            epdctl() {{ {program()} "$@" --panel {MONO} --preview out.png; }}
            chromium() {{
                command chromium --no-sandbox --user-data-dir=profile --no-proxy-server \\
                    --disable-background-networking \\
                    --host-resolver-rules='MAP * ~NOTFOUND, EXCLUDE 127.0.0.1' "$@"
            }}
            {from_loopback(recipe("A web page"), server.server_port)}"""],
                       cwd=tmp_path, check=True, timeout=600)
        server.shutdown()
    result = Image.open(tmp_path / "out.png")
    _, _, right, bottom = inked_box(result)
    assert 100 < right < 160 and 15 < bottom < 30
    assert set(shares(result)) == {BLACK, WHITE} and shares(result)[BLACK] > 0.003


def test_clock(tmp_path):
    put(tmp_path, "clock", recipe("A clock"))
    result = run_script(f"""
        date -s '2030-01-01 09:07:40' >/dev/null
        sh "$OUT/clock" &
        sleep 145; {REFRESHES}""", tmp_path, panel=SMALL).check()
    assert len(result.stdout.splitlines()) == 5
    top, bottom = (0, 0, 200, 140), (0, 140, 200, 200)
    wanted = preview("text", "09:10", "--box", "200x140", panel=SMALL)
    assert wrong_share(result.glass.crop(top), wanted.crop(top)) == 0
    wanted = preview("text", "Tuesday 1 January", "--at", "0,140", "--box", "200x60", panel=SMALL)
    assert wrong_share(result.glass.crop(bottom), wanted.crop(bottom)) == 0


def test_container(tmp_path):
    """The guest has no Docker, so the test imitates a container.

    The command gets a private /dev, a read-only /sys and no capabilities.
    """
    put(tmp_path, "picture.png", encode(letter_f(SMALL_SIZE)))
    put(tmp_path, "inside", """
        mount -t tmpfs dev /dev
        mkdir -p "$(dirname "$1")" /dev/shm
        mknod "$1" c $2
        mount -o remount,bind,ro /sys
        shift 2
        exec setpriv --bounding-set -all "$@"
    """)
    result = run_script(f"""
        cd "$OUT"
        docker() {{
            [ "$1 $2 $3 $4" = "run --rm -i --device" ] || exit
            device=$5; shift 6
            unshare --mount sh -e inside "$device" "$(stat -Lc '0x%t 0x%T' "$device")" "$@"
        }}
        {recipe("In a container")}""", tmp_path, panel=SMALL).check()
    assert wrong_share(result.glass, letter_f(SMALL_SIZE)) == 0


def test_battery(tmp_path):
    epdctl("test", "--panel", SMALL, "--preview", tmp_path / "picture.png")
    script = 'cd "$OUT"\n' + recipe("On a battery").replace("sudo poweroff", "busybox poweroff -f")
    result = run_script(script, tmp_path, panel=SMALL)
    wanted = zlib.crc32(Image.open(tmp_path / "picture.png").convert("L").tobytes())
    assert ("analog_on=0 asleep=1 refreshing=0 refreshes=1 violations=0 white=0 "
            f"crc32={wanted:08x}") in result.dmesg
