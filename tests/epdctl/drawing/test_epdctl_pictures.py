# SPDX-License-Identifier: GPL-2.0-only
"""How epdctl decodes, scales, turns and places picture files, seen through --preview."""
import io
import os
import pty
import resource
import struct
import subprocess
import zlib

import pytest
from PIL import Image, ImageOps

from tests.lib.epdctl import BAD_PICTURE, USAGE
from tests.lib.host.epdctl import epdctl, program, put
from tests.lib.host.previews import (BLACK, DARK, LIGHT, MONO, RED, SIZE, WHITE, WITH_RED,
                                     WITH_YELLOW, YELLOW, encode, inked_box, letter_f, noise,
                                     preview, shares, show, under_address_limits, wrong_share)


@pytest.fixture
def refuse(tmp_path):
    def message(data, *arguments, **options):
        out = tmp_path / "out.png"
        said = epdctl("show", "-", "--panel", MONO, "--preview", out, *arguments, input=data,
                      code=BAD_PICTURE, **options)
        assert not out.exists()
        return said
    return message


def png_chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def raw_png(width, height, depth, color_type, rows):
    header = struct.pack(">IIBBBBB", width, height, depth, color_type, 0, 0, 0)
    return (b"\x89PNG\r\n\x1a\n" + png_chunk(b"IHDR", header)
            + png_chunk(b"IDAT", zlib.compress(rows)) + png_chunk(b"IEND", b""))


def deep(image):
    """16-bit samples whose low byte is the inverse of the high byte, to expose a byte swap."""
    return b"".join(bytes([value, 255 - value]) for value in image.tobytes())


def deep_png(mode, color_type):
    data = deep(letter_f().convert(mode))
    pitch = len(data) // SIZE[1]
    rows = b"".join(b"\0" + data[at:at + pitch] for at in range(0, len(data), pitch))
    return raw_png(*SIZE, 16, color_type, rows)


def plain_pnm(magic, mode, maximum):
    values = letter_f().convert(mode).tobytes()
    words = [str(value * maximum // 255) if maximum else "01"[not value] for value in values]
    return f"{magic}\n# a comment\n400 300\n{maximum or ''}\n{' '.join(words)}".encode()


def raw_bmp(height, compression, pixels):
    palette = bytes([0, 0, 0, 0, 255, 255, 255, 0])
    return struct.pack("<2sI4xIIiiHHII8xII", b"BM", 62 + len(pixels), 62, 40, 400, height, 1, 8,
                       compression, len(pixels), 2, 0) + palette + pixels


def indexes():
    return letter_f().convert("L").point(lambda value: value // 255).tobytes()


def run_length_bmp():
    rows = [indexes()[y * 400:y * 400 + 400:100] for y in (200, 100, 0)]
    return raw_bmp(300, 1, b"".join((b"".join(bytes([100, index]) for index in row) + b"\0\0") * 100
                                    for row in rows)[:-1] + b"\1")


def bmp_with_palette(depth, header_bytes):
    """A true-colour BMP with an optional palette between the header and the pixels."""
    upturned = ImageOps.flip(letter_f()).convert("L").tobytes()
    pixels = b"".join(bytes([value]) * (depth // 8) for value in upturned)
    masks = {16: (0xf800, 0x7e0, 0x1f), 24: (), 32: (0xff0000, 0xff00, 0xff)}[depth]
    header = struct.pack(f"<IiiHHII8xII{len(masks)}I", header_bytes, *SIZE, 1, depth,
                         3 if masks else 0, len(pixels), 128, 0, *masks).ljust(header_bytes, b"\0")
    start = 14 + len(header) + 512
    return struct.pack("<2sI4xI", b"BM", start + len(pixels), start) + header + bytes(512) + pixels


def by_imagemagick(format):
    return subprocess.check_output(["convert", "-", "-quality", "95", f"{format}:-"],
                                   input=encode(letter_f()))


# The SVG's nominal size is small, so the result is exact only if epdctl renders it at the screen's
# size.
SVG = b"""\xef\xbb\xbf<?xml version="1.0"?><!-- not <html> -->
<svg xmlns="http://www.w3.org/2000/svg" width="44" height="33" viewBox="0 0 4 3">
<path d="M0 0H3V1H2V2H1V3H0Z"/></svg>"""


def converted(mode, format, **options):
    return lambda: encode(letter_f().convert(mode), format, **options)


FILES = {
    **{f"png-{mode}": converted(mode, "PNG") for mode in ("1", "L", "LA", "P", "RGB", "RGBA")},
    "png-gray-16": lambda: deep_png("L", 0),
    "png-rgb-16": lambda: deep_png("RGB", 2),
    **{f"jpeg-{mode}": converted(mode, "JPEG", quality=95) for mode in ("L", "RGB", "CMYK")},
    "jpeg-progressive": converted("RGB", "JPEG", progressive=True),
    "jpeg-with-video-after-it": lambda: encode(letter_f(), "JPEG") + b"\0\0\0\x18ftypmp42" * 99,
    **{f"bmp-{mode}": converted(mode, "BMP") for mode in ("1", "L", "P", "RGB", "RGBA")},
    "bmp-top-down": lambda: raw_bmp(-300, 0, indexes()),
    "bmp-run-length": run_length_bmp,
    **{f"bmp-{depth}-palette-{header}": lambda pair=(depth, header): bmp_with_palette(*pair)
       for depth in (16, 24, 32) for header in (40, 124)},
    "webp": converted("RGB", "WEBP", quality=95),
    "webp-lossless": converted("RGBA", "WEBP", lossless=True),
    "tiff": converted("RGB", "TIFF"),
    "heic": lambda: by_imagemagick("heic"),
    "avif": lambda: by_imagemagick("avif"),
    "svg": lambda: SVG,
    "gif": converted("P", "GIF"),
    "gif-animated": converted("P", "GIF", save_all=True, duration=20, loop=0,
                              append_images=[ImageOps.invert(letter_f())]),
    **{f"pnm-{mode}": converted(mode, "PPM") for mode in ("1", "L", "RGB")},
    "pbm-plain": lambda: plain_pnm("P1", "L", 0),
    "pgm-plain": lambda: plain_pnm("P2", "L", 15),
    "ppm-plain": lambda: plain_pnm("P3", "RGB", 255),
    "pgm-16": lambda: b"P5 400 300 65535\n" + deep(letter_f().convert("L")),
    "ppm-16": lambda: b"P6 400 300 65535\n" + deep(letter_f()),
}


@pytest.mark.parametrize("kind", FILES)
def test_format(kind):
    assert wrong_share(show(FILES[kind](), "--dither", "none"), letter_f()) == 0


@pytest.mark.parametrize("kind", sorted(set(FILES) - {"jpeg-with-video-after-it", "gif-animated"}))
def test_half_a_file_is_refused(refuse, kind):
    data = FILES[kind]()
    assert "broken" in refuse(data[:len(data) * 3 // 4])


@pytest.mark.parametrize("kind, package", [
    ("webp", "webp-pixbuf-loader"), ("svg", "librsvg2-common"), ("heic", "heif-gdk-pixbuf"),
    ("avif", "libavif-gdk-pixbuf"),
])
def test_a_missing_loader_is_named(refuse, monkeypatch, tmp_path, kind, package):
    monkeypatch.setenv("GDK_PIXBUF_MODULE_FILE", str(put(tmp_path, "loaders.cache", "#\n")))
    assert f"sudo apt install {package}" in refuse(FILES[kind]())


def test_any_other_loader_is_used():
    icon = encode(letter_f((40, 30)), "ICO", sizes=[(40, 30)], bitmap_format="bmp")
    assert wrong_share(show(icon), letter_f()) == 0


@pytest.mark.parametrize("panel, size, inks, options", [
    ("epd2in13-v4", (122, 250), [BLACK, WHITE], []),
    (WITH_RED, SIZE, [BLACK, WHITE, RED], []),
    (WITH_YELLOW, SIZE, [BLACK, WHITE, YELLOW], ["--scale", "fill"]),
    (MONO, SIZE, [BLACK, DARK, LIGHT, WHITE], ["--refresh", "gray"]),
])
def test_pure_inks_at_native_size_are_exact(panel, size, inks, options):
    picture = noise(size, inks)
    assert show(picture, *options, panel=panel).tobytes() == picture.tobytes()


def test_pure_ink_among_tones_stays_exact():
    inks = [BLACK, WHITE, RED]
    picture = noise(SIZE, inks + [(170, 85, 85), (160, 80, 80), (120, 120, 120), (255, 130, 130)])
    pairs = set(zip(picture.getdata(), show(picture, panel=WITH_RED).getdata()))
    assert {pair for pair in pairs if pair[0] in inks} == {(ink, ink) for ink in inks}


@pytest.mark.parametrize("format, orientation", [
    *((format, tag) for format in ("JPEG", "PNG") for tag in range(1, 9)), ("WEBP", 6)])
def test_exif_orientation(format, orientation):
    exif = Image.Exif()
    exif[0x0112] = orientation
    data = encode(letter_f(SIZE if orientation < 5 else SIZE[::-1]), format, exif=exif)
    wanted = ImageOps.exif_transpose(Image.open(io.BytesIO(data))).point(lambda v: 255 * (v > 127))
    assert wrong_share(show(data, "--dither", "none"), wanted) == 0


@pytest.mark.parametrize("format", ["PNG", "GIF"])
def test_a_transparent_palette_entry_is_white(format):
    picture = Image.new("P", SIZE)
    picture.putpalette(BLACK + BLACK)
    picture.paste(1, (0, 0, 100, 300))
    assert shares(show(encode(picture, format, transparency=0, optimize=False))) == {
        BLACK: 0.25, WHITE: 0.75}


def test_half_transparent_black_is_grey():
    assert shares(show(Image.new("RGBA", (50, 50), (0, 0, 0, 64)), "-s", "fill"))[BLACK] == \
        pytest.approx(0.25, abs=0.01)


def test_cmyk_red_is_red():
    data = encode(Image.new("CMYK", SIZE, (0, 255, 255, 0)), "JPEG")
    assert shares(show(data, panel=WITH_RED))[RED] > 0.98


@pytest.mark.parametrize("scale, wanted", [
    ("fit", lambda image: ImageOps.pad(image, SIZE, Image.NEAREST, WHITE)),
    ("fill", lambda image: ImageOps.fit(image, SIZE, Image.NEAREST)),
    ("stretch", lambda image: image.resize(SIZE, Image.NEAREST)),
    ("none", lambda image: image.crop((600, 150, 1000, 450))),
])
@pytest.mark.parametrize("format", ["PNG", "JPEG"])
def test_scaling(scale, wanted, format):
    picture = letter_f((1600, 600))
    result = show(encode(picture, format), "--scale", scale, "--dither", "none")
    assert wrong_share(result, wanted(picture)) < 0.005


def test_a_whole_enlargement_is_sharp():
    picture = noise((40, 30), [BLACK, WHITE])
    assert wrong_share(show(picture), picture.resize(SIZE, Image.NEAREST)) == 0


@pytest.mark.parametrize("scale", ["fit", "fill", "stretch", "none"])
@pytest.mark.parametrize("size", [(1, 1), (16384, 1), (1, 16384), (3, 5000)])
def test_odd_shapes(size, scale):
    found = shares(show(Image.new("1", size), "--scale", scale))
    assert found[BLACK] == 1 if scale in ("fill", "stretch") else found[BLACK] > 0


@pytest.mark.parametrize("angle, size, clockwise", [
    ("90", (300, 400), 90), ("180", SIZE, 180), ("270", (300, 400), 270),
    ("auto", (300, 400), 90), ("auto", SIZE, 0),
])
def test_rotation(angle, size, clockwise):
    picture = letter_f(size)
    wanted = picture.rotate(-clockwise, expand=True)
    assert wrong_share(show(picture, "--rotate", angle), wanted) == 0


@pytest.mark.parametrize("panel, size, anticlockwise", [
    ("epd2in13-v4", (250, 122), 90), (MONO, (300, 400), 90), ("inky-phat-black", (212, 104), 270),
])
def test_a_picture_on_its_side_is_turned_as_the_maker_turns_it(panel, size, anticlockwise):
    picture = noise(size, [BLACK, WHITE])
    assert wrong_share(show(picture, panel=panel), picture.rotate(anticlockwise, expand=True)) == 0


@pytest.mark.parametrize("size, format, options", [
    ((250, 122), "PNG", ["--rotate", "0"]), ((500, 244), "JPEG", []), ((251, 122), "PNG", []),
])
def test_nothing_else_is_turned(size, format, options):
    """A picture is rotated by default only if it has exactly the screen's size, sideways."""
    result = show(encode(Image.new("L", size), format), *options, panel="epd2in13-v4")
    left, top, right, bottom = inked_box(result)
    assert right - left == 122 and bottom - top <= 60


def test_somebody_at_a_terminal_is_told_about_turning(tmp_path):
    ours, theirs = pty.openpty()
    subprocess.run([program(), "show", "-", "--panel", "epd2in13-v4", "--preview", tmp_path / "a"],
                   input=encode(letter_f((500, 250))), stderr=theirs, check=True)
    os.write(theirs, b"\n")
    assert b"--rotate auto" in os.read(ours, 999)


@pytest.mark.parametrize("x, y, angle", [(10, 20, 0), (380, 290, 0), (390, 275, 90),
                                         (370, 290, 180), (385, 280, 270)])
def test_at_is_unscaled_and_cut_at_the_edge(x, y, angle):
    picture, wanted = noise((50, 30), [BLACK, WHITE]), Image.new("RGB", SIZE, WHITE)
    wanted.paste(picture.rotate(-angle, expand=True), (x, y))
    assert wrong_share(show(picture, "--at", f"{x},{y}", "--rotate", angle), wanted) == 0


@pytest.mark.parametrize("orientation", range(2, 9))
def test_at_cuts_the_upright_picture(orientation):
    exif = Image.Exif()
    exif[0x0112] = orientation
    data = encode(noise((300, 400), [BLACK, WHITE]), exif=exif)
    wanted = Image.new("RGB", SIZE, WHITE)
    wanted.paste(ImageOps.exif_transpose(Image.open(io.BytesIO(data))), (150, 40))
    assert wrong_share(show(data, "--at", "150,40"), wanted) == 0


def memory_limit(mib):
    return dict(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (mib << 20,) * 2))


@pytest.mark.parametrize("kind", ["svg", "heic"])
def test_too_little_memory_for_a_decoder_is_named(kind):
    under_address_limits("show", "-", input=FILES[kind](), code=BAD_PICTURE)


def test_only_the_first_frame_of_a_gif_is_read():
    """The whole file would exceed the memory limit. The pipe's writer must not get SIGPIPE."""
    first = encode(letter_f().convert("P"), "GIF")
    later = encode(noise(SIZE, [BLACK, WHITE]), "GIF")
    frame = later[later.index(b",\0\0\0\0"):-1]
    with subprocess.Popen([program(), "show", "-", "--panel", MONO, "--preview", "-"],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          **memory_limit(24)) as process:
        process.stdin.write(first[:-1] + frame * ((32 << 20) // len(frame)) + b";")
        png = process.communicate()[0]
    assert wrong_share(Image.open(io.BytesIO(png)).convert("RGB"), letter_f()) == 0


def test_only_the_first_frame_of_a_webp_is_decoded():
    """Decoding all of the frames would exceed the memory limit."""
    data = encode(letter_f(), "WEBP", lossless=True, method=0, quality=0, save_all=True,
                  append_images=[ImageOps.invert(letter_f()), letter_f()] * 40)
    assert wrong_share(show(data, **memory_limit(16)), letter_f()) == 0


@pytest.fixture(scope="module")
def phone_photograph():
    return encode(letter_f().convert("L").resize((9248, 6936), Image.NEAREST), "JPEG")


@pytest.mark.parametrize("scale", ["fit", "none"])
def test_64_megapixels_fit_a_small_memory(phone_photograph, scale):
    result = preview("show", "-", "--scale", scale, input=phone_photograph, **memory_limit(24))
    middle = letter_f((1600, 1200)).crop((600, 450, 1000, 750))
    assert wrong_share(result, letter_f() if scale == "fit" else middle) < 0.005


def claiming(side, format, offset, layout, **options):
    """A small picture whose header is patched to claim @side x @side pixels."""
    data = bytearray(encode(letter_f(), format, **options))
    if format == "JPEG":
        offset += data.index(b"\xff\xc2" if options else b"\xff\xc0")
    struct.pack_into(layout, data, offset, side, side)
    return bytes(data)


def progressive_jpeg():
    """The header claims 49 megapixels. Decoding it would fail, since the data is too short."""
    return claiming(7000, "JPEG", 5, ">HH", progressive=True, subsampling=0)


def huge_heic():
    data = bytearray(by_imagemagick("heic"))
    struct.pack_into(">II", data, data.index(b"ispe") + 8, 16000, 16000)
    return bytes(data)


@pytest.mark.parametrize("bomb", [
    lambda: raw_png(16000, 16000, 1, 0, bytes(2001 * 16000)),
    progressive_jpeg,
    lambda: claiming(65000, "GIF", 6, "<HH"),
    lambda: claiming(16000, "BMP", 18, "<II"),
    lambda: b"P5 16000 16000 255\n" + bytes(100),
    lambda: claiming(16000, "WEBP", 26, "<HH"),
    huge_heic,
], ids=["png", "jpeg", "gif", "bmp", "pnm", "webp", "heic"])
def test_what_would_not_fit_in_memory_is_refused_before_decoding(refuse, bomb):
    assert "MiB of memory, and only" in refuse(bomb(), **memory_limit(200))


@pytest.mark.parametrize("files, free", [
    ({"proc/meminfo": "MemTotal: 440000 kB\nMemFree: 9000 kB\nMemAvailable: 204800 kB\n"}, 200),
    ({"proc/meminfo": "MemAvailable: 8000000 kB\n", "proc/self/cgroup": "0::/a.slice/b.service\n",
      "sys/fs/cgroup/a.slice/b.service/memory.max": "max\n",
      "sys/fs/cgroup/a.slice/memory.max": f"{128 << 20}\n",
      "sys/fs/cgroup/a.slice/memory.current": f"{100 << 20}\n",
      "sys/fs/cgroup/a.slice/memory.stat": f"anon 1\ninactive_file {50 << 20}\n"}, 78),
    ({"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": f"{64 << 20}\n"}, 64),
], ids=["board", "service", "container"])
def test_free_memory_is_the_least_that_anything_allows(refuse, tmp_path, files, free):
    for path, content in files.items():
        put(tmp_path, path, content)
    said = refuse(progressive_jpeg(), "--root", tmp_path)
    assert f"7000x7000 needs 288 MiB of memory, and only {free} MiB are free" in said


def test_absurd_sizes_are_refused(refuse):
    assert "65535 pixels a side" in refuse(raw_png(70000, 1, 1, 0, bytes(8751)))
    assert "cut short" in refuse(claiming(60000, "JPEG", 5, ">HH"))
    assert "64 MiB" in epdctl("show", "/dev/zero", code=BAD_PICTURE, **memory_limit(200))
    assert "that are free" in epdctl("show", "/dev/zero", code=BAD_PICTURE, **memory_limit(40))


@pytest.mark.parametrize("data, reason", [
    (b"", "is empty"),
    (b"hello\n", "is not a picture"),
    (b"<!DOCTYPE html><title>404</title><svg/>", "is a web page"),
    (b"%PDF-1.4", "pdftoppm"),
    (b"\0\0\0\x18ftypmp42", "is a video"),
    (b"RIFF\0\0\0\0WEBPVP8 ", "broken WebP"),
    (b"\0\0\0\x18ftypheic", "broken HEIF"),
    (b"\xff\xd8\xff\xd9", "broken JPEG"),
    (raw_png(400, 300, 8, 0, b"\x09" * 401 * 300), "broken PNG"),
    (b"BM", "broken BMP"),
    (b"P6 0 0 255\n", "broken PNM"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_other_files_are_refused_by_name(refuse, data, reason):
    assert reason in refuse(data)


def test_missing_file_and_bad_options(tmp_path):
    assert "No such file" in epdctl("show", tmp_path / "absent.png", code=BAD_PICTURE)
    assert "Is a directory" in epdctl("show", tmp_path, code=BAD_PICTURE)
    assert "fit fill stretch" in epdctl("show", "x", "--scale", "zoom", code=USAGE)
    assert "0 90 180" in epdctl("show", "x", "--rotate", "45", code=USAGE)
    assert "seconds" in epdctl("show", "x", "--timeout", "soon", code=USAGE)
    assert "curl" in epdctl("show", "https://example.org/a.png", code=BAD_PICTURE)


@pytest.mark.parametrize("options, reason", [
    ("--at 10", "10,20"), ("--at 1,2,3", "10,20"), ("--at=-1,0", "10,20"),
    ("--at 400,0", "outside the screen, which is 400x300"), ("--at 0,0 -s fill", "does not scale"),
    ("--threshold 0", "1 to 255"), ("--threshold 256", "1 to 255"), ("--threshold 9x", "1 to 255"),
    ("--gamma 0", "0.1 to 10"), ("--gamma nan", "0.1 to 10"), ("--gamma 2,2", "0.1 to 10"),
    ("--dither yes", "auto diffusion ordered none"),
])
def test_wrong_values_are_explained(options, reason):
    assert reason in epdctl("show", "-", "--panel", MONO, "--preview", "/dev/null",
                            *options.split(), input=encode(letter_f()), code=USAGE)


def test_grey_may_be_spelled_so():
    assert shares(show(Image.new("RGB", SIZE, DARK), "--refresh", "grey")) == {DARK: 1}


def test_a_preview_goes_to_standard_output(tmp_path):
    command = [program(), "show", "-", "--panel", "EPD4IN2_V2", "--preview", "-"]
    png = subprocess.check_output(command, input=encode(letter_f()), cwd=tmp_path)
    assert not list(tmp_path.iterdir())
    assert wrong_share(Image.open(io.BytesIO(png)).convert("RGB"), letter_f()) == 0


def test_a_preview_needs_a_panel(tmp_path):
    assert "name one" in epdctl("--root", tmp_path, "test", "--preview", "-", code=USAGE)
    assert "needs --preview" in epdctl("test", "--panel", MONO, code=USAGE)


@pytest.mark.parametrize("panel, inks", [
    ("inky-phat-black", {BLACK, WHITE}), ("epd1in54b-v2", {BLACK, WHITE, RED}),
    ("inky-phat-ssd1608-yellow", {BLACK, WHITE, YELLOW}), ("epd13in3k", {BLACK, WHITE}),
])
def test_the_card_shows_every_mistake(tmp_path, panel, inks):
    """The test card has every ink and a frame, and looks different if mirrored or upside down."""
    epdctl("test", "--panel", panel, "--preview", tmp_path / "card.png")
    card = Image.open(tmp_path / "card.png")
    assert set(shares(card)) == inks
    assert card.tobytes() == ImageOps.expand(ImageOps.crop(card, 1), 1, BLACK).tobytes()
    assert shares(card.crop((8, 8, 18, 18))) == {BLACK: 1}
    for mistake in ImageOps.mirror(card), ImageOps.flip(card), card.rotate(180):
        assert wrong_share(card, mistake) > 0.15
