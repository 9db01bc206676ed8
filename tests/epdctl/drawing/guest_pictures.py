# SPDX-License-Identifier: GPL-2.0-only
"""epdctl fits pictures and text to the attached panel's size, inks and orientation."""
import io
import os
import resource

from PIL import Image

from tests.lib.epdctl import BAD_PICTURE
from tests.lib.guest.commands import MONO, epdctl, quiet_panel, tool_case


def noise(size):
    return Image.frombytes("L", size, os.urandom(size[0] * size[1])).point(lambda v: v % 2 * 255)


def as_file(picture):
    file = io.BytesIO()
    picture.save(file, "PPM")
    return file.getvalue()


def previewed(*arguments, **keywords):
    epdctl(*arguments, "--preview", "/tmp/preview.png", **keywords)
    return Image.open("/tmp/preview.png").convert("L")


@tool_case(name=[MONO, "inky-phat-black"], rotation=[0, 90, 180, 270])
def test_a_picture_on_its_side_lands_as_with_the_maker_s_library(name, rotation):
    panel = quiet_panel(name, rotation=rotation)
    glass = noise((panel.width, panel.height))
    # Waveshare's library turns a landscape picture anticlockwise, and Pimoroni's clockwise.
    landscape = glass.rotate(-90 if name == MONO else 90, expand=True)
    epdctl("show", "-", input=as_file(glass if rotation % 180 else landscape))
    panel.assert_glass(glass.tobytes())


@tool_case(rotation=[90, 180, 270])
def test_rotation_turns_as_rotate_does(rotation):
    """The device property `rotation` turns a picture the same way as the option --rotate."""
    panel = quiet_panel(MONO, rotation=rotation)
    file = as_file(noise((250, 122) if rotation % 180 else (122, 250)))
    epdctl("show", "-", input=file)
    panel.assert_glass(previewed("show", "-", "--rotate", str(rotation), "--panel", MONO,
                                 input=file).tobytes())


@tool_case()
def test_a_preview_of_the_attached_panel_leaves_it_alone():
    panel = quiet_panel(MONO, rotation=90)
    picture, patch = noise((250, 122)), noise((30, 20))
    epdctl("show", "-", input=as_file(picture))
    shown = panel.glass()
    assert previewed("clear").size == (250, 122)
    os.remove("/tmp/preview.png")
    picture.paste(patch, (200, 50))
    assert previewed("show", "-", "--at", "200,50", input=as_file(patch)).tobytes() == \
        picture.tobytes()
    panel.assert_glass(shown)
    assert len(panel.kinds()) == 1


@tool_case()
def test_text_is_as_in_its_preview_and_a_refusal_leaves_it():
    """Text matches its preview, and stays when a picture too large for memory is refused."""
    panel = quiet_panel(MONO, rotation=270)
    wanted = previewed("text", "Back at 5").rotate(90, expand=True)
    assert wanted.histogram()[0] > 1000
    epdctl("text", input=b"Back at 5\n")
    panel.assert_glass(wanted.tobytes())
    said = epdctl("show", "-", input=b"P6 9000 9000 255\n" + bytes(99), code=BAD_PICTURE,
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (99 << 20,) * 2))
    assert "MiB are free" in said
    panel.assert_glass(wanted.tobytes())


@tool_case()
def test_boxes_add_up_on_the_glass_as_in_a_preview():
    panel = quiet_panel(MONO, rotation=270)
    picture = as_file(noise((250, 122)))
    for call in ("show -", "text --at 10%,5 --box 80%x40 12:45", "show - --at 3,60 --box 99x50",
                 "clear --at 200,100 --box 50x22"):
        wanted = previewed(*call.split(), "--panel", f"{MONO},landscape", input=picture)
        epdctl(*call.split(), input=picture)
        panel.assert_glass(wanted.rotate(-270, expand=True).tobytes())
    assert panel.kinds().count("full") == 1
