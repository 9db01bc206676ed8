# SPDX-License-Identifier: GPL-2.0-only
"""What epdctl makes of picture files, seen through --preview."""
import io
import random
import resource
import struct
import zlib

import pytest
from epdctl_host import BAD_PICTURE, USAGE, epdctl
from PIL import Image, ImageChops, ImageOps, ImageStat

BLACK, WHITE, RED, YELLOW = (0, 0, 0), (255, 255, 255), (255, 0, 0), (255, 255, 0)
MONO, WITH_RED, WITH_YELLOW = "epd4in2-v2", "gdeh042z96", "inky-what-yellow"
SIZE = (400, 300)


def encode(image, format="PNG", **options):
    file = io.BytesIO()
    image.save(file, format, **options)
    return file.getvalue()


@pytest.fixture
def show(tmp_path):
    def preview(picture, *options, panel=MONO):
        # The name lies, since only the content counts.
        source, out = tmp_path / "picture.txt", tmp_path / "out.png"
        source.write_bytes(picture if isinstance(picture, bytes) else encode(picture))
        assert epdctl("show", source, "--panel", panel, "--preview", out, *options) == ""
        return Image.open(io.BytesIO(out.read_bytes())).convert("RGB")
    return preview


@pytest.fixture
def refuse(tmp_path):
    def message(data, **options):
        out = tmp_path / "out.png"
        said = epdctl("show", "-", "--panel", MONO, "--preview", out, input=data,
                      code=BAD_PICTURE, **options)
        assert not out.exists()
        return said
    return message


def letter_f(size=SIZE):
    """No two of its turns and mirror images are alike."""
    small = Image.new("RGB", (4, 3), WHITE)
    for xy in (0, 0), (1, 0), (2, 0), (0, 1), (1, 1), (0, 2):
        small.putpixel(xy, BLACK)
    return small.resize(size, Image.NEAREST)


def noise(size, inks):
    image = Image.new("RGB", size)
    image.putdata(random.Random(1).choices(inks, k=size[0] * size[1]))
    return image


def wrong_share(image, wanted):
    difference = ImageChops.difference(image, wanted.convert("RGB")).convert("L")
    return 1 - difference.histogram()[0] / (image.width * image.height)


def shares(image):
    return {ink: count / (image.width * image.height) for count, ink in image.getcolors()}


def png_chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def raw_png(width, height, depth, color_type, rows):
    header = struct.pack(">IIBBBBB", width, height, depth, color_type, 0, 0, 0)
    return (b"\x89PNG\r\n\x1a\n" + png_chunk(b"IHDR", header)
            + png_chunk(b"IDAT", zlib.compress(rows)) + png_chunk(b"IEND", b""))


def deep(image):
    """16-bit samples whose low bytes say the opposite of the high ones."""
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
def test_format(show, kind):
    assert wrong_share(show(FILES[kind](), "--dither", "none"), letter_f()) == 0


@pytest.mark.parametrize("kind", sorted(set(FILES) - {"jpeg-with-video-after-it", "gif-animated"}))
def test_half_a_file_is_refused(refuse, kind):
    data = FILES[kind]()
    assert "broken" in refuse(data[:len(data) * 3 // 4])


@pytest.mark.parametrize("panel, size, inks, options", [
    ("epd2in13-v4", (122, 250), [BLACK, WHITE], []),
    (WITH_RED, SIZE, [BLACK, WHITE, RED], []),
    (WITH_YELLOW, SIZE, [BLACK, WHITE, YELLOW], ["--scale", "fill"]),
    (MONO, SIZE, [BLACK, (85,) * 3, (170,) * 3, WHITE], ["--refresh", "gray"]),
])
def test_pure_inks_at_native_size_are_exact(show, panel, size, inks, options):
    picture = noise(size, inks)
    assert show(picture, *options, panel=panel).tobytes() == picture.tobytes()


def test_pure_ink_among_tones_stays_exact(show):
    inks = [BLACK, WHITE, RED]
    picture = noise(SIZE, inks + [(170, 85, 85), (160, 80, 80), (120, 120, 120), (255, 130, 130)])
    pairs = set(zip(picture.getdata(), show(picture, panel=WITH_RED).getdata()))
    assert {pair for pair in pairs if pair[0] in inks} == {(ink, ink) for ink in inks}


@pytest.mark.parametrize("format", ["JPEG", "PNG"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_exif_orientation(show, format, orientation):
    exif = Image.Exif()
    exif[0x0112] = orientation
    data = encode(letter_f(SIZE if orientation < 5 else SIZE[::-1]), format, exif=exif)
    wanted = ImageOps.exif_transpose(Image.open(io.BytesIO(data))).point(lambda v: 255 * (v > 127))
    assert wrong_share(show(data, "--dither", "none"), wanted) == 0


@pytest.mark.parametrize("format", ["PNG", "GIF"])
def test_a_transparent_palette_entry_is_white(show, format):
    picture = Image.new("P", SIZE)
    picture.putpalette(BLACK + BLACK)
    picture.paste(1, (0, 0, 100, 300))
    assert shares(show(encode(picture, format, transparency=0, optimize=False))) == {
        BLACK: 0.25, WHITE: 0.75}


def test_half_transparent_black_is_grey(show):
    assert shares(show(Image.new("RGBA", (50, 50), (0, 0, 0, 64)), "-s", "fill"))[BLACK] == \
        pytest.approx(0.25, abs=0.01)


@pytest.mark.parametrize("options", [[], ["--refresh", "gray"]])
@pytest.mark.parametrize("level", [16, 64, 128, 200, 240])
def test_diffusion_keeps_the_tone(show, level, options):
    result = show(Image.new("L", SIZE, level), *options)
    assert len(shares(result)) == 2
    assert ImageStat.Stat(result).mean[0] == pytest.approx(level, abs=1.5)


@pytest.mark.parametrize("panel, color, ink, share", [
    (WITH_RED, (128, 0, 0), RED, 0.5), (WITH_RED, (255, 128, 128), RED, 0.5),
    (WITH_RED, (128, 128, 128), RED, 0), (WITH_RED, (0, 200, 0), RED, 0),
    (WITH_RED, (30, 60, 220), RED, 0), (WITH_RED, YELLOW, RED, 0),
    (WITH_YELLOW, (255, 255, 128), YELLOW, 0.5), (WITH_YELLOW, RED, YELLOW, 0),
])
def test_coloured_ink_goes_only_where_its_hue_is(show, panel, color, ink, share):
    found = shares(show(Image.new("RGB", SIZE, color), panel=panel)).get(ink, 0)
    assert found == pytest.approx(share, rel=0.03)


def test_cmyk_red_is_red(show):
    data = encode(Image.new("CMYK", SIZE, (0, 255, 255, 0)), "JPEG")
    assert shares(show(data, panel=WITH_RED))[RED] > 0.98


@pytest.mark.parametrize("scale, wanted", [
    ("fit", lambda image: ImageOps.pad(image, SIZE, Image.NEAREST, WHITE)),
    ("fill", lambda image: ImageOps.fit(image, SIZE, Image.NEAREST)),
    ("stretch", lambda image: image.resize(SIZE, Image.NEAREST)),
    ("none", lambda image: image.crop((600, 150, 1000, 450))),
])
@pytest.mark.parametrize("format", ["PNG", "JPEG"])
def test_scaling(show, scale, wanted, format):
    picture = letter_f((1600, 600))
    result = show(encode(picture, format), "--scale", scale, "--dither", "none")
    assert wrong_share(result, wanted(picture)) < 0.005


def test_a_whole_enlargement_is_sharp(show):
    picture = noise((40, 30), [BLACK, WHITE])
    assert wrong_share(show(picture), picture.resize(SIZE, Image.NEAREST)) == 0


@pytest.mark.parametrize("scale", ["fit", "fill", "stretch", "none"])
@pytest.mark.parametrize("size", [(1, 1), (16384, 1), (1, 16384), (3, 5000)])
def test_odd_shapes(show, size, scale):
    found = shares(show(Image.new("1", size), "--scale", scale))
    assert found[BLACK] == 1 if scale in ("fill", "stretch") else found[BLACK] > 0


@pytest.mark.parametrize("angle, size, clockwise", [
    ("90", (300, 400), 90), ("180", SIZE, 180), ("270", (300, 400), 270),
    ("auto", (300, 400), 90), ("auto", SIZE, 0),
])
def test_rotation(show, angle, size, clockwise):
    picture = letter_f(size)
    wanted = picture.rotate(-clockwise, expand=True)
    assert wrong_share(show(picture, "--rotate", angle), wanted) == 0


def small_memory():
    resource.setrlimit(resource.RLIMIT_DATA, (200 << 20, 200 << 20))


def test_a_phone_photograph_fits_a_small_memory(tmp_path):
    data = encode(letter_f().convert("L").resize((8160, 6120), Image.NEAREST), "JPEG")
    epdctl("show", "-", "--panel", MONO, "--preview", tmp_path / "out.png", "--dither", "none",
           input=data, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (48 << 20,) * 2))
    assert wrong_share(Image.open(tmp_path / "out.png"), letter_f()) < 0.005


def resized(format, offset, layout, side):
    data = bytearray(encode(letter_f(), format))
    at = data.index(b"\xff\xc0") + offset if format == "JPEG" else offset
    struct.pack_into(layout, data, at, side, side)
    return bytes(data)


@pytest.mark.parametrize("bomb", [
    lambda: raw_png(16000, 16000, 1, 0, bytes(2001 * 16000)),
    lambda: raw_png(20000, 1, 1, 0, bytes(2501)),
    lambda: resized("JPEG", 5, ">HH", 60000),
    lambda: resized("GIF", 6, "<HH", 65000),
    lambda: resized("BMP", 18, "<II", 16000),
    lambda: b"P5 16000 16000 255\n" + bytes(100),
], ids=["png", "png-wide", "jpeg", "gif", "bmp", "pnm"])
def test_too_many_pixels_are_refused_before_decoding(refuse, bomb):
    assert "beyond the limit of 51 megapixels" in refuse(bomb(), preexec_fn=small_memory)


def test_an_endless_file_is_refused(tmp_path):
    assert "64 MiB" in epdctl("show", "/dev/zero", code=BAD_PICTURE, preexec_fn=small_memory)


@pytest.mark.parametrize("data, reason", [
    (b"", "is empty"),
    (b"hello\n", "is not a PNG, JPEG, BMP, GIF or PNM picture"),
    (b"<!DOCTYPE html><title>404</title>", "is HTML or SVG"),
    (b"RIFF\0\0\0\0WEBPVP8 ", "is WebP; convert it"),
    (b"\0\0\0\x18ftypheic", "is HEIF"),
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


@pytest.mark.parametrize("panel, inks", [
    ("inky-phat-black", {BLACK, WHITE}), ("epd1in54b-v2", {BLACK, WHITE, RED}),
    ("inky-phat-ssd1608-yellow", {BLACK, WHITE, YELLOW}), ("epd13in3k", {BLACK, WHITE}),
])
def test_the_card_shows_every_mistake(tmp_path, panel, inks):
    epdctl("test", "--panel", panel, "--preview", tmp_path / "card.png")
    card = Image.open(tmp_path / "card.png")
    assert set(shares(card)) == inks
    assert card.tobytes() == ImageOps.expand(ImageOps.crop(card, 1), 1, BLACK).tobytes()
    assert shares(card.crop((8, 8, 18, 18))) == {BLACK: 1}
    for mistake in ImageOps.mirror(card), ImageOps.flip(card), card.rotate(180):
        assert wrong_share(card, mistake) > 0.15
