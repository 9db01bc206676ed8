# SPDX-License-Identifier: GPL-2.0-only
"""epdctl's parsers under libFuzzer, ASan and UBSan. `make fuzz-epdctl` runs them for longer."""
import os
import re
import shutil
import struct
import subprocess

import pytest

from tests.lib.host.epdctl import build, put
from tests.lib.pi import other_overlays

SEEDS = {
    "config-txt": [
        b"\xef\xbb\xbfdtparam=audio=on\r\n[pi4]\r\ndtoverlay=ssd16xx-epd,epd2in13-v4\r\n[all]\r\n",
        b"dtoverlay=ssd16xx-epd:ssd1680,inky,width=8,height=8,spi0-1\ndtparam=colors=bwr,spi=on\n",
        b"# a\ninclude b.txt\ngpio=17=op\nos_prefix=new/\n[none]\n[gpio4=1]\nDTOVERLAY = x # y",
        b"# Added by epdctl setup\n[all]\ndtoverlay=ssd16xx-epd,weact2in9,3wire,reset-gpio=0x5\n",
        b"dtoverlay=spi1-3cs,no_miso,cs0_pin=5\n[tryboot]\n[pi4]\ndtoverlay=ssd16xx-epd\n",
    ],
    "epdctl-conf": [
        b"\xef\xbb\xbfinvert on\r\n[SPI0-0] ; a\r\n Border = 'white' # b\r\ntemperature: 21,5 C",
        "[epd2in13-v4]\nclean_after=never\n// c\n[spi0.0\nvcom_mv=−1500\n".encode("utf-16"),
    ],
    "setup-words": [b"EPD2IN13_v4,landscape,no_pwr", b"2.13,V4", b"epd7in5b_V2.py", b"inky,phat",
                    b"ssd1680,inky,width=8,height=16,portrait,full-lut=a.bin,no-busy"],
    "inky-eeprom": [struct.pack("<HHBBB", 212, 104, 2, 12, 1),
                    struct.pack("<HHBBB", 400, 300, 3, 12, 19)],
    "overlay-file": [*other_overlays.SOURCES, other_overlays.BOARD, other_overlays.OVERLAY_MAP],
    "picture-format": [
        b"\x89PNG\r\n\x1a\n\0\0\0\x16eXIfMM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0"
        b"crc!\0\0\0\0IENDcrc!",
        b"\xff\xd8\xff\xe1\0\x04ab\xff\xda\0\x02\xff\xd9",
        b"GIF89a\1\0\1\0\x80\0\0\0\0\0www!\xf9\1a\0,\0\0\0\0\1\0\1\0\0\2\2D\1\0,more",
        b"RIFF\x18\0\0\0WEBPANMF\1\0\0\0a\0ANMF\1\0\0\0b\0",
    ],
}
RUNS = 30000
# These two are slow: setup-words compares each input with every panel name, and overlay-file builds
# several trees.
FEWER_RUNS = {"setup-words": 1000, "overlay-file": 5000}


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("clang"), reason="libFuzzer needs clang")
@pytest.mark.parametrize("parser", SEEDS)
def test_fuzz(tmp_path, parser):
    for number, seed in enumerate(SEEDS[parser]):
        if seed in other_overlays.SOURCES:
            seed = other_overlays.compiled(seed)
        elif parser == "overlay-file":
            seed = other_overlays.compile_tree(seed)
        put(tmp_path, f"corpus/{number}", seed)
    seconds = os.environ.get("EPD_FUZZ_SECONDS")
    wanted = FEWER_RUNS.get(parser, RUNS)
    length = [f"-max_total_time={seconds}"] if seconds else ["-seed=1", f"-runs={wanted}"]
    max_length = 2048 if parser == "overlay-file" else 512
    fuzzer = build("fuzzers") / f"fuzz-{parser}"
    result = subprocess.run([fuzzer, f"-max_len={max_length}", *length, "corpus"],
                            cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stderr[-4000:]
    runs = int(re.search(r"Done (\d+) runs", result.stderr)[1])
    print(parser, runs, "inputs")
    assert seconds or runs == wanted
