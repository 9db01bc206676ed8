# SPDX-License-Identifier: GPL-2.0-only
"""The few cases that CI runs on ARM kernels. "make test-arm" runs every case there."""
import io

from tests.lib.guest import case
from tests.lib.guest.commands import MONO, epdctl, picture, quiet_panel, show
from tests.lib.guest.declare import ARM_KERNELS, DATASHEET_PANELS
from tests.lib.guest.panel import COLOR_INKS, INK_BLACK, INK_WHITE
from tests.lib.guest.python import run_program
from tests.lib.guest.system import run

# One panel for each controller that none of DATASHEET_PANELS has
OTHER_CONTROLLERS = ["epd1in54-v1", "bonnet2in13-ssd1675", "bonnet2in13-ssd1675b", "epd4in26",
                     "epd2in13-v4", "epd4in2-v2", "gdey029t71h"]


@case(name=DATASHEET_PANELS + OTHER_CONTROLLERS, kernels=ARM_KERNELS)
def test_epdctl_and_python_show_exact_pictures(name):
    from PIL import Image

    import ssd16xx_epd

    glass = quiet_panel(name, trace=0)
    inks = (INK_BLACK, INK_WHITE, COLOR_INKS[glass.info.colors])
    glass.assert_glass(show(glass, inks=inks)[0])

    wanted, file = picture(glass.width, glass.height, inks)
    ssd16xx_epd.Panel().show(Image.open(io.BytesIO(file)))
    glass.assert_glass(wanted)


@case(kernels=ARM_KERNELS)
def test_text_and_a_vendors_program():
    from tests.lib.vendors.programs.planes import inks, noise

    glass = quiet_panel(MONO, trace=0)
    epdctl("text", "Back at 3")
    assert 0.01 < glass.glass().count(INK_BLACK) / (122 * 250) < 0.4
    run_program("epd, planes = screen(screens.Mono, 122, 250); epd.display(planes[0])")
    glass.assert_glass(inks(122, noise(0, 122, 250)))


@case(kernels=ARM_KERNELS)
def test_the_python_package_is_installed():
    run("python3", "-I", "-c", "from ssd16xx_epd import Panel")
