# SPDX-License-Identifier: GPL-2.0-only
"""`epdctl setup` on the kinds of config.txt that users really have."""
import os
import struct
import subprocess

import pytest

from tests.lib.epdctl import NO_PANEL, USAGE
from tests.lib.host.epdctl import epdctl, program, put

LINE = "dtoverlay=ssd16xx-epd,epd2in13-v4"
STOCK = ("# For more options see the documentation\ndtparam=audio=on\ndtoverlay=vc4-kms-v3d\n\n"
         "[cm4]\notg_mode=1\n\n[all]\n")
BOM = b"\xef\xbb\xbf"


@pytest.fixture
def config(tmp_path):
    put(tmp_path, "boot/firmware/overlays/ssd16xx-epd.dtbo")
    return put(tmp_path, "boot/firmware/config.txt", STOCK)


def set_up(config, *arguments, **options):
    return epdctl("setup", "--root", config.parents[2], *arguments, **options)


def backup(config):
    return config.with_name("config.txt.epdctl-backup")


@pytest.mark.parametrize("before, added", [
    (STOCK.encode(), f"{LINE}\n"),
    (b"", f"{LINE}\n"),
    (STOCK.replace("\n", "\r\n").encode(), f"{LINE}\r\n"),
    (BOM + STOCK.encode(), f"{LINE}\n"),
    (BOM, f"\n{LINE}\n"),
    (b"arm_boost=1", f"\n{LINE}\n"),
    (b"a=1\r\n# the end", f"\r\n{LINE}\r\n"),
    ("# Gr\xfc\xdfe\n".encode("latin-1"), f"{LINE}\n"),
    (f"#{LINE}\n  # {LINE}\n".encode(), f"{LINE}\n"),
    (b"dtoverlay=ssd16xx-epd-other\n", f"{LINE}\n"),
    (b"[pi4]\narm_boost=1\n", f"# Added by epdctl setup\n[all]\n{LINE}\n"),
    (b"[all]\r\n[gpio4=1]\r\na=1", f"\r\n# Added by epdctl setup\r\n[all]\r\n{LINE}\r\n"),
    (f"[none]\n{LINE}\n".encode(), f"# Added by epdctl setup\n[all]\n{LINE}\n"),
    (b"[pi4]\n#[all]\n", f"# Added by epdctl setup\n[all]\n{LINE}\n"),
])
def test_it_adds_only_its_line_once_and_undoes_it(config, before, added):
    config.write_bytes(before)
    assert f"+ {LINE}\n" in set_up(config, "epd2in13-v4")
    assert config.read_bytes() == before + added.encode()
    assert "already" in set_up(config, "epd2in13-v4")
    assert config.read_bytes() == before + added.encode()
    assert backup(config).read_bytes() == before
    set_up(config, "--undo")
    assert config.read_bytes() == before


@pytest.mark.parametrize("before, after", [
    ("a=1\ndtoverlay=ssd16xx-epd,epd2in9-v2\nb=2\n", f"a=1\n{LINE}\nb=2\n"),
    ("DTOverlay = ssd16xx-epd, epd2in13-v4 # mine\n", f"{LINE}\n"),
    ("dtoverlay=ssd16xx-epd:epd2in9-v2\ndtoverlay=ssd16xx-epd\n", f"{LINE}\n"),
    ("dtoverlay=ssd16xx-epd,epd2in9-v2\ndtparam=rotation=90\ndtparam=spi=on,flip-x\n",
     f"{LINE}\ndtparam=spi=on\n"),
    ("dtoverlay=ssd16xx-epd,epd2in9-v2\ndtoverlay=other\ndtparam=speed=1\n",
     f"{LINE}\ndtoverlay=other\ndtparam=speed=1\n"),
    ("[pi4]\ndtoverlay=ssd16xx-epd,epd2in9-v2\n[all]\n", f"[pi4]\n[all]\n{LINE}\n"),
])
def test_it_replaces_the_panel_on_the_same_chip_select(config, before, after):
    config.write_text(before)
    set_up(config, "epd2in13-v4")
    assert config.read_text() == after


def test_two_panels_and_undoing_one(config):
    set_up(config, "epd2in13-v4")
    second = "weact2in9,spi0-1,reset-gpio=5,busy-gpio=6,dc-gpio=13"
    assert "PROBLEM" not in set_up(config, second)
    assert config.read_text() == f"{STOCK}{LINE}\ndtoverlay=ssd16xx-epd,{second}\n"
    assert "such as spi0-1" in set_up(config, "--undo", "weact2in9", code=USAGE)
    set_up(config, "--undo", "spi0-1")
    assert config.read_text() == f"{STOCK}{LINE}\n"


def test_undo_keeps_later_edits(config):
    config.write_text("[pi4]\n")
    set_up(config, "epd2in13-v4")
    config.write_text(config.read_text() + "gpu_mem=16\n")
    set_up(config, "--undo")
    assert config.read_text() == "[pi4]\n# Added by epdctl setup\n[all]\ngpu_mem=16\n"
    assert "no such panel" in set_up(config, "--undo")


def test_a_long_line_is_continued(config):
    words = ("ssd1680 width=128 height=296 offset=8 colors=bwr reset-gpio=5 busy-gpio=6 "
             "dc-gpio=13 rotation=270 vcom=1500 full-lut=panels/mine.bin").split()
    set_up(config, *words)
    first, second = config.read_text().removeprefix(STOCK).splitlines()
    assert 90 < len(first) <= 98
    assert first.split(",")[1:] + second.removeprefix("dtparam=").split(",") == words
    assert "already" in set_up(config, *words)
    set_up(config, "--undo")
    assert config.read_text() == STOCK


def test_dry_run_writes_nothing(config):
    assert f"+ {LINE}" in set_up(config, "--dry-run", "epd2in13-v4")
    assert config.read_text() == STOCK and not backup(config).exists()


def test_it_replaces_the_file_whole_and_keeps_mode_and_link(config):
    """config.txt is replaced atomically. Its permissions and a symlink to it are kept."""
    config.chmod(0o640)
    link = config.parents[1] / "link.txt"
    link.symlink_to(config)
    with config.open() as reader:
        set_up(config, "--config", link, "epd2in13-v4")
        assert reader.read() == STOCK
    assert link.is_symlink() and LINE in config.read_text()
    assert config.stat().st_mode & 0o777 == 0o640


def test_a_failed_write_leaves_the_file_alone(config):
    script = 'trap "" XFSZ; ulimit -f 1; exec "$@"'
    config.write_text("#" * 500 + "\n")
    result = subprocess.run(["sh", "-c", script, "sh", program(), "setup", "-c", config,
                             "epd2in13-v4"], capture_output=True, text=True)
    assert result.returncode == 1 and "too large" in result.stderr
    assert config.read_text() == "#" * 500 + "\n"
    assert sorted(os.listdir(config.parent)) == ["config.txt", backup(config).name, "overlays"]


@pytest.mark.parametrize("before, words, warning", [
    ("dtoverlay=spi0-0cs\n", "inky-phat-red", "spi0-0cs takes away"),
    ("dtparam=i2s=on\ndtoverlay=hifiberry-dac\n", "epd2in13-v4", "no-pwr"),
    (f"{LINE}\ndtparam=spi=off\n", "epd2in9-v2", "spi=off turns"),
])
def test_it_warns_of_what_else_is_in_the_way(config, before, words, warning):
    config.write_text(before)
    said = set_up(config, words)
    assert warning in said and said.count("PROBLEM") == 1 and "Put that right" in said


@pytest.mark.parametrize("model, bus, warns", [
    (5, "spi0-0", True), (4, "spi1-0", True), (4, "spi0-0", False)])
def test_readback_on_a_bus_with_no_3_wire_mode(config, model, bus, warns):
    put(config.parents[2], "sys/firmware/devicetree/base/model", f"Raspberry Pi {model} Model B\0")
    config.write_text("dtoverlay=spi1-1cs\n")
    said = set_up(config, "epd2in13-v4", "no-pwr", "readback", bus)
    assert ("no 3-wire mode" in said) == warns and "PROBLEM" not in said


def test_a_board_with_no_busy_wire(config):
    assert "PROBLEM" not in set_up(config, "weact2in9", "reset-gpio=5", "dc-gpio=6", "no-busy")
    assert config.read_text().endswith(",no-busy\n")


@pytest.mark.parametrize("before, included", [
    ("include extra.txt\n", "[pi4]\narm_boost=1\n"),
    ("[pi4]\ninclude extra.txt\n", "[all]\n"),
])
def test_an_include_can_end_inside_a_section(config, before, included):
    put(config.parent, "extra.txt", included)
    for text in before, f"{before}dtoverlay=ssd16xx-epd,epd2in9-v2\n":
        config.write_text(text)
        set_up(config, "epd2in13-v4")
        assert config.read_text() == f"{before}# Added by epdctl setup\n[all]\n{LINE}\n"
    set_up(config, "--undo")
    assert config.read_text() == before


@pytest.mark.parametrize("name, text", [
    ("cmdline.txt", "quiet\n"),
    ("copy.txt", "console=tty1 root=PARTUUID=1234-02 rootfstype=ext4 rootwait\n"),
])
def test_the_kernels_command_line_is_refused(config, name, text):
    file = put(config.parent, name, text)
    assert "goes in config.txt" in set_up(config, "--config", file, "epd2in13-v4", code=1)
    assert file.read_text() == text


@pytest.mark.parametrize("content, reason", [
    (STOCK.encode("utf-16"), "UTF-16"),
    (STOCK.encode("utf-16-le"), "UTF-16"),
    (STOCK.encode("utf-16-be"), "UTF-16"),
    (STOCK.replace("\n", "\r").encode(), "bare CR"),
    (STOCK.encode() + bytes(40), "NUL"),
    (b"{\\rtf1\\ansi dtparam=audio=on}", "rich text"),
    (b"DO NOT EDIT THIS FILE\n\nThe file you are looking for has moved\n", "mounted"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_file_that_the_firmware_cannot_read_is_left_alone(config, content, reason):
    config.write_bytes(content)
    assert reason in set_up(config, "epd2in13-v4", code=1)
    assert config.read_bytes() == content and not backup(config).exists()


def test_a_panel_in_an_included_file_is_not_doubled(config):
    config.write_text("include usercfg.txt\ninclude config.txt\n")
    other = put(config.parent, "usercfg.txt", LINE)
    assert f"--config {other}" in set_up(config, "epd2in9-v2", code=1)


@pytest.mark.parametrize("words, reason", [
    ("", "no panel is named"),
    ("waveshare", "no panel is named"),
    ("epd2in13-v4 flipx", "is not a panel or a parameter"),
    ("epd2in13-v4 no-busy busy-gpio=5", "no BUSY pin"),
    ("epd2in13-v4 rotate=90", "similar: rotation"),
    ("epd2in13-v4 epd2in9-v2", "names both"),
    ("weact2in13", "needs its wiring"),
    ("weact2in13 reset-gpio=5 busy-gpio=6", "needs its wiring"),
    ("inky-phat-red waveshare", "GPIO17, which is BUSY"),
    ("weact2in13 inky waveshare", "two boards"),
    ("epd2in13-v4 rotation=45", "multiple of 90"),
    ("epd2in13-v4 vcom=-1500", "whole number"),
    ("epd2in13-v4 speed=4MHz", "whole number"),
    ("epd2in13-v4 no-pwr=off", "takes no value"),
    ("epd2in13-v4 busy-gpio=17", "GPIO17 is both"),
    ("epd2in13-v4 dc-gpio=10", "belongs to spi0"),
    ("epd2in13-v4 spi1-0", "or no-pwr"),
    ("epd2in13-v4 width=100", "controller's name"),
    ("ssd1680 waveshare", "needs width= and height="),
    ("ssd1680 waveshare width=176 height=296 offset=8", "at most width=176"),
    ("ssd1680 waveshare width=128 height=296 colors=rgb", "bw|bwr|bwy"),
    ("epd2in13-v4 full-lut=a\nkernel=b", "letters, digits"),
    ("epd2in13-v4 full-lut=" + "x" * 90, "does not fit"),
])
def test_mistakes_are_named_and_nothing_is_written(config, words, reason):
    assert reason in set_up(config, *filter(None, words.split(" ")), code=USAGE)
    assert config.read_text() == STOCK


def test_the_older_place_and_no_place(tmp_path):
    """setup finds /boot/config.txt too, and fails if there is no config.txt at all."""
    assert "no config.txt" in epdctl("setup", "--root", tmp_path, "epd2in13-v4", code=1)
    config = put(tmp_path, "boot/config.txt")
    epdctl("setup", "--root", tmp_path, "epd2in13-v4")
    assert config.read_text() == LINE + "\n"


def eeprom(width, height, color, variant):
    return struct.pack("<HHBBB22p", width, height, color, 12, variant, b"2021-03-04 05:06:07.8")


@pytest.mark.parametrize("fields, panel", [
    ((212, 104, 2, 1), "inky-phat-red-ht"),
    ((212, 104, 1, 4), "inky-phat-black"),
    ((212, 104, 3, 5), "inky-phat-yellow"),
    ((400, 300, 3, 2), "inky-what-yellow"),
    ((400, 300, 2, 6), "inky-what-red-ht"),
    ((400, 300, 2, 8), "inky-what-red"),
    ((250, 122, 2, 11), "inky-phat-ssd1608-red"),
    ((212, 104, 1, 10), "inky-phat-ssd1608-black"),
    ((212, 104, 3, 11), "inky-phat-ssd1608-yellow"),
    ((212, 104, 2, 12), "inky-phat-ssd1608-red"),
    ((400, 300, 1, 17), "inky-what-ssd1683-black"),
])
def test_an_inky_names_itself(config, fields, panel):
    set_up(config, "auto", "rotation=90", "--eeprom", put(config.parent, "rom", eeprom(*fields)))
    assert config.read_text() == f"{STOCK}dtoverlay=ssd16xx-epd,{panel},rotation=90\n"


@pytest.mark.parametrize("content, reason", [
    (eeprom(600, 448, 5, 14), "no SSD16xx controller"),
    (eeprom(250, 122, 7, 23), "no SSD16xx controller"),
    (b"\xff" * 29, "not a known Inky"),
    (eeprom(400, 300, 0, 3), "not a known Inky"),
    (eeprom(400, 300, 1, 4), "size is given as 400x300"),
    (b"\x90\x01", "too few"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_another_eeprom_is_not_guessed_at(config, content, reason):
    rom = put(config.parent, "rom", content)
    assert reason in set_up(config, "auto", "--eeprom", rom, code=NO_PANEL)
    assert config.read_text() == STOCK
