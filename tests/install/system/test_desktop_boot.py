# SPDX-License-Identifier: GPL-2.0-only
"""The README's quick start, on a desktop with a splash screen and HDMI."""
import pytest

from tests.lib.pi.machine import CONTROLS, DESKTOP
from tests.lib.pi.pi import fresh_pi, nobody_has_drawn, nobody_has_the_panel

pytestmark = pytest.mark.slow


def check_rights(machine):
    def may(user, test):
        return set(machine.run(f"find {CONTROLS}/ -type f {test} -printf '%f '", user=user).split())

    assert may("root", "-perm -u+w") - may("pi", "-writable") == {
        "vcom_mv", "gate_count", "kept_picture", "freeze"}
    assert may("stranger", "-writable") == set()
    assert may("pi", "-readable") - may("stranger", "-readable") == {"shown_picture",
                                                                     "newest_picture"}


def first_boot(pi):
    with pi.boot(desktop=True, hdmi=True) as machine:
        machine.start_up(during_splash=nobody_has_drawn)
        machine.expect_on_hdmi(DESKTOP)
        nobody_has_drawn(machine)
        assert machine.seats() == ["seat0"]

        photo = pi.show_photo(machine)
        check_rights(machine)

        final = machine.power_off(during_splash=nobody_has_the_panel)
        assert (final["refreshes"], final["crc32"]) == ("1", photo)


def test_quick_start_on_a_desktop(tmp_path):
    with fresh_pi(tmp_path) as pi:
        pi.follow_readme()
        first_boot(pi)
