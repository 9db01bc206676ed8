# SPDX-License-Identifier: GPL-2.0-only
"""The Python package on a preview. guest_python_programs.py tests it on the driver."""
import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from PIL import Image, ImageOps

import ssd16xx_epd
from ssd16xx_epd import PreviewPanel, UsageError
from tests.lib.epdctl import USAGE
from tests.lib.host.epdctl import epdctl, program, put
from tests.lib.host.python import PACKAGE, children
from tests.lib.manual import code_blocks, page
from vm.common import CHECKOUT

MONO, RED = "epd2in13-v4", "epd2in13b-v4"
WHITE, BLACK = (255, 255, 255), (0, 0, 0)


@pytest.fixture(autouse=True)
def our_epdctl(monkeypatch):
    monkeypatch.setenv("EPDCTL", str(program()))


def photograph():
    ramp = Image.linear_gradient("L")
    return Image.merge("RGB", [ramp, ramp.rotate(90), Image.radial_gradient("L")])


def same(one, other):
    return one.convert("RGB").tobytes() == other.convert("RGB").tobytes()


def helpers():
    """The PIDs of this process's `epdctl serve` children."""
    return {pid for pid in children() if b"serve" in Path(f"/proc/{pid}/cmdline").read_bytes()}


def test_it_describes_the_panel():
    panel = PreviewPanel("EPD2IN13B_V4", rotation=90)
    assert (panel.name, panel.size, panel.colors) == (RED, (250, 122), ("black", "white", "red"))
    assert PreviewPanel(RED + ",landscape").size == (250, 122)
    assert "full" in panel.refresh_modes and "gray" not in panel.refresh_modes


@pytest.mark.parametrize("name, options", [
    (MONO, {}), (RED, {}), ("epd2in7-v2", dict(refresh="gray")),
    (MONO, dict(scale="fill", rotate=90, dither="ordered", gamma=1.5)),
    (MONO, dict(threshold=90))])
def test_the_picture_is_that_of_epdctl_show(name, options, tmp_path):
    photograph().save(tmp_path / "in.png")
    epdctl("show", tmp_path / "in.png", "--preview", tmp_path / "tool.png", "--panel", name,
           *[f"--{option}={value}" for option, value in options.items()])
    PreviewPanel(name, tmp_path / "package.png").show(photograph(), **options)
    assert same(Image.open(tmp_path / "package.png"), Image.open(tmp_path / "tool.png"))


@pytest.mark.parametrize("mode", ["1", "L", "P", "RGB", "RGBA", "LA", "CMYK", "I", "F", "I;16"])
def test_every_image_mode_is_exact(mode):
    panel = PreviewPanel(MONO)
    picture = photograph().resize(panel.size).convert("1").convert("L")
    panel.show(picture.convert("I").point(lambda grey: grey * 257).convert(mode)
               if mode == "I;16" else picture.convert(mode))
    assert same(panel.screenshot(), picture)


def test_transparency_is_white_and_exif_is_obeyed():
    panel = PreviewPanel(MONO)
    panel.show(Image.new("RGBA", panel.size, (0, 0, 0, 0)))
    assert panel.screenshot().getcolors() == [(122 * 250, WHITE)]
    for orientation in range(1, 9):
        # The orientations from 5 on exchange the width and the height.
        picture = photograph().resize((122, 250) if orientation < 5 else (250, 122)).convert("1")
        picture.getexif()[0x0112] = orientation
        panel.show(picture, rotate=0)
        assert same(panel.screenshot(), ImageOps.exif_transpose(picture)), orientation


@pytest.mark.parametrize("options, sent", [
    ({}, (500, 300)), (dict(scale="none"), (2000, 1200)), (dict(at=(0, 0)), (2000, 1200))])
def test_a_large_jpeg_is_read_reduced(options, sent, tmp_path, monkeypatch):
    picture = Image.new("L", (2000, 1200), "white")
    picture.paste(0, (0, 0, 1000, 1200))
    picture.getexif()[0x0112] = 6
    picture.save(tmp_path / "photo.jpg", exif=picture.getexif())
    panel, requests = PreviewPanel(MONO), []
    ask = panel._connection.ask
    monkeypatch.setattr(panel._connection, "ask",
                        lambda *words, **rest: requests.append(words) or ask(*words, **rest))
    with Image.open(tmp_path / "photo.jpg") as photo:
        (tmp_path / "photo.jpg").unlink()
        panel.show(photo, **options)
        assert requests[0][:5] == ("show", *sent, 1, 6)
        assert panel.screenshot().getpixel((61, 60)) == BLACK
        assert same(photo, picture)


def test_an_image_that_does_not_fit_in_memory_is_refused(tmp_path):
    put(tmp_path, "proc/meminfo", "MemAvailable: 6000 kB\n")
    panel = PreviewPanel(MONO)
    panel.close()
    panel._connection.options += [f"--root={tmp_path}"]
    with pytest.raises(UsageError, match="2000x2000 needs .* MiB"):
        panel.show(Image.new("L", (2000, 2000)))
    panel.clear()


def test_a_preview_keeps_the_files_mode(tmp_path):
    file = tmp_path / "out.png"
    file.touch()
    file.chmod(0o660)
    first = file.stat()
    panel = PreviewPanel(MONO, file)
    panel.show(Image.new("1", panel.size))
    second = file.stat()
    assert second.st_mode == first.st_mode and second.st_ino != first.st_ino
    assert list(tmp_path.iterdir()) == [file] and same(Image.open(file), panel.screenshot())


def test_a_preview_starts_white_and_replaces_only_a_preview(tmp_path):
    file, dot = tmp_path / "out.png", Image.new("1", (1, 1))
    for x in range(2):
        PreviewPanel(MONO, file).show(dot, at=(x, 0))
    assert (1, BLACK) in Image.open(file).getcolors()
    photograph().save(file)
    with pytest.raises(UsageError, match="not an earlier preview"):
        PreviewPanel(MONO, file).clear()
    assert same(Image.open(file), photograph())


def test_get_answers_the_lines_of_status():
    panel = PreviewPanel(MONO, rotation=90)
    assert [panel.get(name) for name in ("device", "width", "height", "colors", "hint")] == [
        "preview", 250, 122, "bw", ""]
    with pytest.raises(UsageError, match="wdith"):
        panel.get("wdith")


def black_dots(image):
    return [x for x in range(image.width) if image.getpixel((x, 0)) == BLACK]


def test_a_batch_is_shown_at_its_end_unless_it_fails(tmp_path):
    file, dot = tmp_path / "out.png", Image.new("1", (1, 1))
    panel = PreviewPanel(MONO, file)
    panel.show(dot, at=(1, 0))
    with panel.batch():
        panel.show(dot, at=(0, 0))
        with pytest.raises(UsageError):
            panel.show(dot, at=(500, 0))
        with pytest.raises(KeyError), panel.batch():
            panel.show(dot, at=(2, 0))
            raise KeyError
        with panel.batch():
            panel.show(dot, at=(3, 0))
            assert black_dots(panel.screenshot()) == [0, 1, 3]
        with ThreadPoolExecutor(3) as threads:
            list(threads.map(lambda x: panel.show(dot, at=(x, 0)), range(4, 7)))
        panel.wait()
        assert black_dots(Image.open(file)) == [1]
    assert black_dots(Image.open(file)) == [0, 1, 3, 4, 5, 6]
    with pytest.raises(KeyError), panel.batch():
        panel.clear()
        raise KeyError
    assert black_dots(panel.screenshot()) == [0, 1, 3, 4, 5, 6]


def test_threads_have_batches_of_their_own():
    panel = PreviewPanel(MONO)

    def draw(x):
        with panel.batch():
            panel.show(Image.new("1", (1, 1)), at=(x, 0))
            if x % 2:
                raise KeyError

    with ThreadPoolExecutor(4) as threads:
        for x in range(8):
            threads.submit(draw, x)
    assert black_dots(panel.screenshot()) == [0, 2, 4, 6]


def test_a_region_leaves_the_rest():
    panel = PreviewPanel(RED)
    wanted = Image.new("RGB", panel.size, "black")
    panel.show(wanted)
    for at in (3, 5), (-4, 245):
        panel.show(Image.new("RGB", (11, 20), "red"), at=at)
        wanted.paste(Image.new("RGB", (11, 20), "red"), at)
    assert same(panel.screenshot(), wanted)
    panel.clear()
    assert panel.screenshot().getcolors() == [(122 * 250, WHITE)]


@pytest.mark.parametrize("call, words", [
    (lambda panel, dot: panel.show(dot, refresh="gray"), "no gray refresh"),
    (lambda panel, dot: panel.show(dot, dither="some"), "some"),
    (lambda panel, dot: panel.show(dot, dither="none\nwait"), "not a valid value"),
    (lambda panel, dot: panel.show(dot, at=(122, 0)), "outside the screen"),
    (lambda panel, dot: panel.show(dot, at=(0, 0), scale="fit"), "keeps its size"),
    (lambda panel, dot: panel.show(dot, timeout=-1), "seconds"),
    (lambda panel, dot: panel.show(Image.new("L", (0, 5))), "width"),
    (lambda panel, dot: panel.show(Image.new("L", (70000, 9))), "width"),
    (lambda panel, dot: panel.set(inverted=1), "inverted"),
    (lambda panel, dot: panel.set(clean_after="often"), "often"),
    (lambda panel, dot: PreviewPanel("epd9in9"), "epd9in9"),
    (lambda panel, dot: PreviewPanel(MONO, rotation=45), "45"),
    (lambda panel, dot: PreviewPanel(MONO, "/no/such/folder.png").clear(), "cannot write")])
def test_a_mistake_is_named_and_costs_nothing(call, words):
    """A bad argument raises a UsageError that names it. The picture and the panel are unharmed."""
    panel = PreviewPanel(MONO)
    panel.show(Image.new("1", panel.size))
    with pytest.raises(UsageError, match=words):
        call(panel, Image.new("1", (1, 1), 1))
    panel.show(Image.new("1", (1, 1), 1), at=(0, 0))
    assert sorted(panel.screenshot().getcolors()) == [(1, WHITE), (122 * 250 - 1, BLACK)]


def test_what_is_missing_is_named(monkeypatch):
    with pytest.raises(TypeError, match="Image.open"):
        PreviewPanel(MONO).show("photo.jpg")
    with pytest.raises(ssd16xx_epd.NoPanelError, match="spi9.9"):
        ssd16xx_epd.Panel("spi9.9")
    monkeypatch.setenv("EPDCTL", "/no/epdctl")
    with pytest.raises(ssd16xx_epd.Error, match="cannot start /no/epdctl"):
        ssd16xx_epd.Panel()


def test_the_right_exception_with_sigchld_ignored():
    """Runs in its own process, since only the main thread may set a signal's handler."""
    subprocess.run([sys.executable, "-Bc", f"""if True:
        import signal, sys, pytest
        sys.path.append({str(PACKAGE / "src")!r})
        from ssd16xx_epd import NoPanelError, Panel, PreviewPanel, UsageError
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)
        with pytest.raises(UsageError, match="often"):
            PreviewPanel({MONO!r}).set(clean_after="often")
        with pytest.raises(NoPanelError):
            Panel("spi9.9")"""], check=True)


def test_an_older_epdctl_is_named(tmp_path, monkeypatch):
    older = put(tmp_path, "epdctl", "#!/bin/sh\necho \"epdctl: Unknown option $2\" >&2; exit 2")
    older.chmod(0o755)
    monkeypatch.setenv("EPDCTL", str(older))
    with pytest.raises(ssd16xx_epd.Error, match="epdctl is older"):
        PreviewPanel(MONO)


def test_one_helper_serves_is_replaced_and_ends():
    """One `epdctl serve` handles all calls, is restarted if it dies, and exits on close."""
    before = helpers()
    with PreviewPanel(MONO) as panel:
        helper, = helpers() - before
        panel.clear()
        panel.set(clean_after=7, invert=True)
        assert helpers() - before == {helper}
        os.kill(helper, signal.SIGTERM)
        os.waitid(os.P_PID, helper, os.WEXITED | os.WNOWAIT)
        with ThreadPoolExecutor(4) as threads:
            list(threads.map(lambda x: panel.show(Image.new("1", (1, 1)), at=(x, 0)), range(20)))
        assert (20, BLACK) in panel.screenshot().getcolors()
        assert (panel.get("clean_after"), panel.get("invert")) == (7, 1)
    assert not helpers() - before


@pytest.mark.parametrize("request_, code", [
    (b"describe\t0\n", 1), (b"\n", USAGE), (b"show\t1\n", USAGE),
    (b"show\t9\t9\t1\t0\tauto\nshort", USAGE), (b"show\t1\t1\t2\t0\tauto\nxx", USAGE),
    (b"show\t1\t1\t1\t0\tauto\tat=1\nx", USAGE)])
def test_the_server_refuses_a_bad_request(request_, code):
    assert epdctl("serve", "--panel", MONO, input=request_, code=code).startswith("epdctl: ")


def test_the_manuals_examples_run(tmp_path):
    """Runs the examples of docs/using/python.md, with a PreviewPanel in place of Panel."""
    photograph().save(tmp_path / "photo.jpg")
    examples = code_blocks(page("docs/using/python.md"), "python")
    assert len(examples) >= 3
    for example in examples:
        (tmp_path / "preview.png").unlink(missing_ok=True)
        subprocess.run([sys.executable, "-Bc", f"""if True:
            import sys, time
            sys.path.append({str(PACKAGE / "src")!r})
            import ssd16xx_epd as package
            package.Panel = lambda: package.PreviewPanel({RED!r}, "preview.png", rotation=90)
            time.sleep = lambda seconds: sys.exit()
            exec({example!r})"""], check=True, cwd=tmp_path)
        assert len(Image.open(tmp_path / "preview.png").getcolors()) > 1


@pytest.mark.slow
def test_pip_installs_it_from_a_checkout(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "tools/python")
    shutil.copy(CHECKOUT / "dkms.conf", tmp_path)
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--no-build-isolation",
                    "--no-index", "--no-deps", "--target", "site", "./tools/python"],
                   check=True, cwd=tmp_path)
    site = tmp_path / "site"
    version = epdctl("--version").split()[1]
    assert sorted(path.name for path in site.iterdir()) == [
        "ssd16xx_epd", f"ssd16xx_epd-{version}.dist-info"]
    assert (site / "ssd16xx_epd/py.typed").exists()
    subprocess.run([sys.executable, "-c", "import ssd16xx_epd as package\n"
                    f"package.PreviewPanel({MONO!r}, '../white.png').clear()"],
                   check=True, cwd=site)
    assert Image.open(tmp_path / "white.png").size == (122, 250)
