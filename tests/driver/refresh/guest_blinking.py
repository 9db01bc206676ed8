# SPDX-License-Identifier: GPL-2.0-only
"""A blinking caret must not wear the glass, and no other change may be mistaken for one."""
import time

from tests.lib.guest import BLACK, WHITE, Panel, case
from tests.lib.guest.commands import epdctl, quiet_panel, tool_case

MONO, COLOR, FULL_ONLY = "epd2in13-v4", "epd1in54b-v2", "dee152152a"
BAR, BLOCK = (41, 30, 1, 17), (45, 30, 16, 32)
# The seconds for which each toolkit shows and hides its caret
QT, GTK = (0.5, 0.5), (0.8, 0.4)


class TextField:
    def __init__(self, panel, caret=BAR, paper=WHITE):
        self.panel, self.caret, self.paper = panel, caret, paper
        self.client = panel.client()
        self.buffer = self.client.buffer()
        self.client.show(self.buffer, self.buffer.fill(paper))
        panel.settle()
        panel.forget()

    def draw(self, on, **options):
        """Draw or erase the caret. Like many programs, this sends no damage rectangles."""
        self.buffer.fill(self.paper ^ WHITE if on else self.paper, self.caret)
        self.client.show(self.buffer, **options)

    def blink(self, times, rhythm=QT, **options):
        """Blink `times` times, ending with the caret hidden."""
        for _ in range(times):
            for on, rest_s in zip((True, False), rhythm):
                self.draw(on, rest_s=rest_s, **options)

    def shows_caret(self):
        self.buffer.fill(self.paper ^ WHITE, self.caret)
        return self.panel.glass() == self.panel.reference(self.buffer)


@case(name=[MONO], caret=[BAR, BLOCK], paper=[WHITE, BLACK], rhythm=[QT], rotation=[0, 90])
@case(name=[MONO, FULL_ONLY], caret=[BAR], paper=[WHITE], rhythm=[GTK], rotation=[0])
def test_a_caret_is_left_showing_until_it_stops(name, caret, paper, rhythm, rotation):
    """The driver keeps a blinking caret visible, and hides it once it stays hidden."""
    panel = Panel(name, rotation=rotation, trace=0)
    field = TextField(panel, caret, paper)
    field.blink(25, rhythm)
    stats = panel.stats()
    assert field.shows_caret() and 3 <= stats.refreshes <= 5 and not stats.analog_on
    field.draw(False)
    panel.expect(field.buffer)


@case(rhythm=[QT, GTK])
def test_a_caret_makes_colour_glass_flash_only_when_it_stays(rhythm):
    panel = Panel(COLOR, trace=0)
    field = TextField(panel)
    field.blink(20, rhythm)
    assert panel.kinds() == []
    field.draw(True)
    panel.expect(field.buffer)


@case()
def test_typing_is_not_held_back_and_the_caret_comes_back_after_another_change():
    panel = Panel(MONO, trace=0)
    field = TextField(panel)
    field.blink(5)
    panel.forget()
    field.buffer.noise(1, (33, 30, 8, 16), [BLACK, WHITE])
    field.client.show(field.buffer, rest_s=0.01)
    assert panel.get("state") == "refreshing"

    field.blink(5)
    field.client.show(field.buffer, field.buffer.fill(BLACK, (0, 100, 100, 100)), rest_s=0.4)
    panel.forget()
    field.blink(5)
    assert field.shows_caret() and panel.stats().refreshes <= 1


@case()
def test_named_partials_and_a_clocks_colon_are_all_shown_at_once():
    """Blinking is not suppressed if it asks for "partial", or is as slow as a clock's colon."""
    panel = Panel(MONO, trace=0)
    field = TextField(panel)
    field.blink(8, (0.7, 0.7), refresh="partial")
    field.client.set_refresh("auto")
    time.sleep(1)
    field.blink(8, (1, 1))
    starts = [start for start, _, _ in panel.refreshes()]
    assert len(starts) == 32
    assert all(0.8 < later - start < 1.2 for start, later in zip(starts[16:], starts[17:]))


@case()
def test_a_program_that_waits_gets_each_frame_and_is_seldom_late():
    """Two frames alternate like a caret, but the program waits for each to reach the glass."""
    panel = Panel(MONO, trace=0)
    field = TextField(panel)
    for count in range(30):
        field.draw(count % 2 == 0)
        panel.expect(field.buffer)
    refreshes = panel.refreshes()
    assert 1 <= sum(later[0] - one[1] > 0.5 for one, later in zip(refreshes, refreshes[1:])) <= 2


@tool_case()
def test_status_warns_of_an_animation_while_it_runs():
    panel = quiet_panel(MONO, trace=0)
    field = TextField(panel)
    for second in range(125):
        assert second > 115 or panel.get("hint") == "none"
        field.client.show(field.buffer, field.buffer.noise(second, BAR, [BLACK, WHITE]), rest_s=1)
    assert "without a rest" in epdctl("status")
    time.sleep(10)
    assert panel.get("hint") == "none"
