# SPDX-License-Identifier: GPL-2.0-only
"""How epdctl dithers: crisp text and QR codes, flat backgrounds, and true tones in photographs."""
import functools
import io
import json
import subprocess

import pytest
from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageOps, ImageStat

from tests.lib.host import sample_pictures as samples
from tests.lib.host.epdctl import epdctl
from tests.lib.host.previews import (BLACK, DARK, LIGHT, MONO, RED, SIZE, WHITE, WITH_RED,
                                     WITH_YELLOW, YELLOW, encode, inked_box, noise, shares, show,
                                     wrong_share)

GREY = ["--refresh", "gray"]


def lettering():
    mask = Image.new("L", SIZE)
    for row, size in enumerate([11, 12, 14, 16] * 3):
        ImageDraw.Draw(mask).text((8, 8 + 22 * row), "Weather: 21.5 C, light rain until noon", 255,
                                  samples.font(size))
    return mask


def share_of(ink, image, mask):
    """The fraction of the pixels in @mask that have this ink."""
    same = Image.new("L", image.size)
    same.putdata([255 * (pixel == ink) for pixel in image.getdata()])
    return ImageStat.Stat(same, mask).mean[0] / 255


def assert_legible(result, mask, ink, paper, specks=0.0):
    assert share_of(ink, result, mask.point(lambda value: 255 * (value > 190))) > 0.97
    near = mask.filter(ImageFilter.MaxFilter(3))
    assert share_of(paper, result, near.point(lambda value: 255 * (value == 0))) >= 1 - specks
    assert share_of(paper, result, mask.point(lambda value: 255 * (value < 40))) > 0.99


@pytest.mark.parametrize("background, color, panel, paper, ink", [
    ("#f5f5f5", "#333333", MONO, WHITE, BLACK), ("#f5f5f5", "#ff8000", MONO, WHITE, BLACK),
    ("#e8e8e8", "#999999", MONO, WHITE, BLACK), ("#fdf6e3", "#268bd2", MONO, WHITE, BLACK),
    ("white", "yellow", MONO, WHITE, BLACK), ("#1e1e1e", "#808080", MONO, BLACK, WHITE),
    ("#2c3e50", "#3498db", MONO, BLACK, WHITE), ("#3367a8", "white", MONO, BLACK, WHITE),
    ("#bbbbbb", "#222222", MONO, WHITE, BLACK), ("#f5f5f5", "#d62728", WITH_RED, WHITE, RED),
    ("#f5f5f5", "#1f77b4", WITH_RED, WHITE, BLACK), ("#e01020", "white", WITH_RED, RED, WHITE),
    ("white", "red", WITH_YELLOW, WHITE, YELLOW), ("white", "#ff8000", WITH_YELLOW, WHITE, BLACK),
])
def test_text_of_any_colour_is_solid_on_a_clean_background(background, color, panel, paper, ink):
    picture = Image.new("RGB", SIZE, background)
    picture.paste(color, mask=lettering())
    assert_legible(show(picture, panel=panel), lettering(), ink, paper)


def test_text_stays_legible_through_jpeg_and_on_a_gradient():
    picture = Image.new("RGB", SIZE, "#f5f5f5")
    picture.paste("#444444", mask=lettering())
    assert_legible(show(encode(picture, "JPEG", quality=85)), lettering(), BLACK, WHITE, 0.001)
    ramp = Image.linear_gradient("L").rotate(90).resize(SIZE)
    picture = ImageOps.colorize(ramp, "#667eea", "#764ba2")
    picture.paste(WHITE, mask=lettering())
    assert_legible(show(picture), lettering(), WHITE, BLACK)


def test_a_lone_word_on_a_middle_tone_gets_a_clear_edge():
    picture, mask = Image.new("RGB", SIZE, "#909090"), Image.new("L", SIZE)
    ImageDraw.Draw(mask).text((20, 20), "Label", 255, samples.font(14))
    picture.paste(BLACK, mask=mask)
    result = show(picture)
    near = mask.point(lambda value: 255 * (value > 200)).filter(ImageFilter.MaxFilter(3))
    assert share_of(WHITE, result, ImageChops.subtract(near, mask.point(lambda v: 255 * v))) == 1
    assert shares(result.crop((96, 96, 192, 192)))[WHITE] == pytest.approx(0x90 / 255, abs=0.04)


def tone_error(result, original):
    """The mean and the worst error in brightness, after averaging over blocks of 10x10 pixels."""
    blocks = [image.convert("L").reduce(10) for image in (result, original)]
    difference = ImageChops.difference(*blocks)
    return ImageStat.Stat(difference).mean[0], difference.getextrema()[1]


@pytest.mark.parametrize("options", [[], GREY])
@pytest.mark.parametrize("low, high", [(0, 255), (200, 250), (5, 70)])
def test_a_photograph_keeps_its_tones_however_pale_or_dark(low, high, options):
    picture = samples.photograph().point(lambda value: low + value * (high - low) // 255)
    mean, worst = tone_error(show(picture, *options), picture)
    assert mean < 4 and worst < 24


def test_a_gradient_keeps_its_tones():
    picture = Image.linear_gradient("L").resize(SIZE)
    mean, worst = tone_error(show(picture), picture)
    assert mean < 3 and worst < 14


def test_a_dashboard_is_crisp_around_its_photograph():
    picture, box = samples.dashboard(), samples.DASHBOARD_PHOTOGRAPH
    result = show(picture)
    mean, worst = tone_error(result.crop(box), picture.crop(box))
    assert mean < 5 and worst < 24
    for empty in (0, 35, 400, 43), (391, 35, 400, 300), (0, 225, 400, 232), (150, 130, 205, 155):
        assert shares(result.crop(empty)) == {WHITE: 1}
    assert shares(result.crop((250, 0, 400, 33))) == {BLACK: 1}


@pytest.mark.parametrize("panel", [MONO, WITH_RED])
@pytest.mark.parametrize("format, options", [("PNG", {}), ("JPEG", dict(quality=92))])
def test_sky_between_sails_and_ropes_stays_pale(format, options, panel):
    result = show(encode(samples.ship(), format, **options), panel=panel)
    for pocket in samples.SKY_POCKETS:
        assert shares(result.crop(pocket)).get(WHITE, 0) > 0.6


def test_a_strip_of_a_photographed_sky_stays_pale():
    picture = noise(SIZE, [(185,) * 3, (195,) * 3])
    for top in 100, 150:
        picture.paste(WHITE, (100, top, 300, top + 42))
    assert shares(show(picture).crop((120, 143, 280, 149))).get(WHITE, 0) > 0.6


def test_bold_text_in_the_colour_of_the_sky_stays_solid():
    picture, mask = Image.new("RGB", SIZE, samples.SKY), Image.new("L", SIZE)
    ImageDraw.Draw(mask).text((60, 120), "coast warning", 255, samples.font(20, "-Bold"))
    picture.paste(WHITE, (40, 100, 360, 200))
    picture.paste(samples.SKY, mask=mask)
    assert share_of(BLACK, show(picture), mask.point(lambda value: 255 * (value == 255))) > 0.9


def disc(color, **options):
    icon = Image.new("RGBA", (100, 100))
    ImageDraw.Draw(icon).ellipse((10, 10, 89, 89), color, **options)
    return icon


def svg_icon(shapes):
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 10 10">{shapes}</svg>'.encode()


@pytest.mark.parametrize("icon, options, panel", [
    *[(disc(color), [], MONO) for color in ("white", "#f2f2f1", "#ffffcc", "#ffffff60")],
    (disc("white"), ["--invert"], MONO), (disc("white"), ["--dither", "none"], MONO),
    (disc("white"), GREY, MONO), (disc("#fff0f0"), [], WITH_RED),
    (disc("white").resize((730, 730)), [], MONO),
    (svg_icon('<circle cx="5" cy="5" r="4" fill="white"/>'), [], MONO),
    (svg_icon('<circle cx="5" cy="5" r="4" fill="#eee"/>'), ["--invert"], WITH_RED),
], ids=lambda value: "svg" if isinstance(value, bytes) else None)
def test_a_pale_icon_gets_an_outline(icon, options, panel):
    result = show(icon, "--box", "100x100", *options, panel=panel).crop((0, 0, 100, 100))
    ring = Image.new("RGB", result.size, WHITE)
    ImageDraw.Draw(ring).ellipse((10, 10, 89, 89), outline=BLACK, width=2)
    ring = ImageOps.invert(ring) if "--invert" in options else ring
    assert inked_box(result, ring.getpixel((0, 0))) == pytest.approx((10, 10, 90, 90), abs=1)
    assert wrong_share(result, ring) < 0.03


def test_white_text_on_transparency_is_black():
    picture = Image.new("RGBA", SIZE, "white")
    picture.putalpha(lettering())
    assert_legible(show(picture), lettering(), BLACK, WHITE)


def test_a_white_cloud_shows_beside_a_coloured_sun():
    icon = disc("white")
    ImageDraw.Draw(icon).ellipse((55, 0, 99, 44), "red")
    result = show(icon, "--at", "0,0", panel=WITH_RED)
    assert [result.getpixel(xy) for xy in [(10, 50), (50, 50), (77, 22)]] == [BLACK, WHITE, RED]


def cut_out(picture, shape, *arguments):
    picture, mask = picture.convert("RGBA"), Image.new("L", picture.size)
    getattr(ImageDraw.Draw(mask), shape)(*arguments, fill=255)
    picture.putalpha(mask)
    return picture


@pytest.mark.parametrize("make", [
    lambda: disc("#3367a8"), lambda: disc("white", outline="#333333", width=3),
    lambda: disc("#333333", outline="white", width=4),
    lambda: cut_out(samples.photograph(), "ellipse", (50, 0, 350, 299)),
    lambda: cut_out(samples.screenshot(), "rounded_rectangle", (0, 0, 399, 299), 20),
    lambda: cut_out(ImageOps.expand(noise((200, 100), [BLACK, WHITE]), 100, WHITE), "rectangle",
                    (50, 50, 350, 250)),
], ids=["dark", "outlined", "halo", "photograph", "round-corners", "pixel-for-pixel"])
def test_other_pictures_with_transparency_look_as_they_do_on_white(make):
    on_white = Image.alpha_composite(Image.new("RGBA", make().size, "white"), make())
    assert wrong_share(show(make(), "--at", "0,0"), show(on_white, "--at", "0,0")) == 0


def test_the_series_of_a_chart_differ_and_match_their_legend():
    result = show(samples.chart())
    bars = [shares(result.crop((48 + 18 * n, 240, 56 + 18 * n, 264))) for n in range(3)]
    legend = [shares(result.crop((left, 32, left + 8, 40))) for left in (104, 180, 250)]
    assert bars == legend
    assert bars[0][BLACK] - 0.1 > bars[1][BLACK] > bars[2][BLACK] + 0.1 > 0.2
    assert shares(result.crop((50, 50, 390, 51)))[BLACK] == 0.5, "a dotted grid line"


@pytest.mark.parametrize("caption", [False, True])
def test_waveshare_s_greys_are_four_flat_greys(caption):
    picture, wanted = (Image.frombytes("L", (4, 1), bytes(levels)).resize(SIZE, Image.NEAREST)
                       for levels in ([0, 0x80, 0xc0, 255], [0, 85, 170, 255]))
    if caption:
        ImageDraw.Draw(picture).text((110, 5), "smooth text", 0, samples.font(24))
    below = (0, 40, 400, 300)
    assert wrong_share(show(picture, *GREY).crop(below), wanted.crop(below)) == 0


@pytest.mark.parametrize("dither", ["auto", "diffusion", "ordered", "none"])
def test_pure_red_is_the_colour_of_a_yellow_screen(dither):
    result = show(noise(SIZE, [BLACK, WHITE, RED]), "--dither", dither, panel=WITH_YELLOW)
    assert wrong_share(result, noise(SIZE, [BLACK, WHITE, YELLOW])) == 0


@pytest.mark.parametrize("options", [[], GREY])
@pytest.mark.parametrize("dither, error", [("diffusion", 1.5), ("ordered", 2)])
@pytest.mark.parametrize("level", [16, 64, 128, 200, 240])
def test_dithering_by_name_keeps_every_tone(level, dither, error, options):
    result = show(Image.new("L", SIZE, level), "--dither", dither, *options)
    assert len(shares(result)) == 2
    assert ImageStat.Stat(result).mean[0] == pytest.approx(level, abs=error)


def test_ordered_dithering_changes_only_what_changed():
    before, after = samples.photograph(), samples.photograph()
    after.paste("#808080", (100, 100, 110, 110))
    change = ImageChops.difference(*(show(picture, "--dither", "ordered")
                                     for picture in (before, after)))
    assert change.getbbox() == (100, 100, 110, 110)


@pytest.mark.parametrize("dither", ["auto", "diffusion"])
@pytest.mark.parametrize("panel, color, ink, share", [
    (WITH_RED, (128, 0, 0), RED, 0.5), (WITH_RED, (255, 128, 128), RED, 0.5),
    (WITH_RED, (128, 128, 128), RED, 0), (WITH_RED, (0, 200, 0), RED, 0),
    (WITH_RED, (30, 60, 220), RED, 0), (WITH_RED, YELLOW, RED, 0),
    (WITH_YELLOW, (255, 255, 128), YELLOW, 0.5), (WITH_YELLOW, (150, 40, 40), YELLOW, 0),
])
def test_coloured_ink_goes_only_where_its_hue_is(panel, color, ink, share, dither):
    found = shares(show(Image.new("RGB", SIZE, color), "--dither", dither, panel=panel)).get(ink, 0)
    assert found == pytest.approx(share, rel=0.03)


@pytest.mark.parametrize("typed, level", [("1", 1), ("60", 60), ("80%", 204), ("255", 255)])
def test_threshold(typed, level):
    picture = Image.linear_gradient("L").resize(SIZE, Image.NEAREST)
    wanted = picture.point(lambda value: 255 * (value >= level))
    assert wrong_share(show(picture, "--threshold", typed), wanted) == 0


@pytest.mark.parametrize("options, level", [("--gamma 2", 128), ("--gamma 0.5", 16),
                                            ("--threshold 64", 128)])
def test_gamma_and_threshold_move_the_middle_tones(options, level):
    result = show(Image.new("L", SIZE, 64), "--dither", "diffusion", *options.split())
    assert ImageStat.Stat(result).mean[0] == pytest.approx(level, abs=2)


def test_invert_swaps_black_and_white_and_keeps_the_colour():
    result = show(noise(SIZE, [BLACK, WHITE, RED]), "--invert", panel=WITH_RED)
    assert wrong_share(result, noise(SIZE, [WHITE, BLACK, RED])) == 0
    narrow = noise((100, 300), [BLACK, DARK, LIGHT, WHITE])
    assert wrong_share(show(narrow, "--invert", *GREY), ImageOps.invert(show(narrow, *GREY))) == 0


@pytest.mark.parametrize("drawn_at", [1, 3, 10, 23])
def test_cells_get_equal_whole_sizes(drawn_at):
    """A picture made of square cells, such as a QR code, is scaled to whole pixels per cell."""
    cells = ImageOps.expand(noise((35, 35), [BLACK, WHITE, RED]), 1, BLACK)
    result = show(cells.resize((37 * drawn_at,) * 2, Image.NEAREST), panel=WITH_RED)
    assert wrong_share(result.crop(inked_box(result)), cells.resize((296, 296), Image.NEAREST)) == 0


def test_a_margin_that_is_no_whole_cell_does_not_hide_the_cells():
    cells = ImageOps.expand(noise((27, 27), [BLACK, WHITE]), 1, BLACK)
    result = show(ImageOps.expand(cells.resize((290, 290), Image.NEAREST), 23, WHITE))
    assert wrong_share(result.crop(inked_box(result)), cells.resize((232, 232), Image.NEAREST)) == 0


@functools.cache
def qr_code(version, pixels):
    png = subprocess.check_output(["qrencode", "-v", str(version), "-s", str(pixels), "-o", "-",
                                   f"v{version} at {pixels}"])
    assert Image.open(io.BytesIO(png)).width == (25 + 4 * version) * pixels
    return png


def assert_codes_decode(folder, panel, side):
    """Checks each QR version that fits at two pixels per module, with a one-module margin."""
    cases = [(version, pixels) for version in range(1, 11) for pixels in (1, 3, 10)
             if 2 * (19 + 4 * version) <= side]
    files = [folder / f"{panel}-{version}-{pixels}.pgm" for version, pixels in cases]
    for case, file in zip(cases, files):
        show(qr_code(*case), panel=panel).convert("L").save(file)
    read = subprocess.run(["zbarimg", "--quiet", "--raw", "--nodbus", "-Sdisable",
                           "-Sqrcode.enable", *files], capture_output=True, text=True).stdout
    assert read.splitlines() == [f"v{version} at {pixels}" for version, pixels in cases], panel
    return len(cases)


def test_qr_codes_decode(tmp_path):
    assert assert_codes_decode(tmp_path, "epd2in13-v4", 122) == 30


@pytest.mark.slow
def test_qr_codes_decode_on_every_size_and_inks(tmp_path):
    panels = json.loads(epdctl("panels", "--json"))["panels"]
    kinds = {(each["width"], each["height"], each["colors"]): each["name"] for each in panels}
    count = sum(assert_codes_decode(tmp_path, name, min(kind[:2])) for kind, name in kinds.items())
    print(count, "codes on", len(kinds), "kinds of screen")
    assert count > 25 * len(kinds) > 500
