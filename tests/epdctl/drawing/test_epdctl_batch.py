# SPDX-License-Identifier: GPL-2.0-only
"""`epdctl batch` on a preview. tests/epdctl/drawing/guest_batches.py tests it on the driver."""
import os
import signal
import subprocess
import sys

import pytest
from PIL import Image

from tests.lib.epdctl import DENIED, USAGE
from tests.lib.host.epdctl import epdctl, program, put
from tests.lib.host.previews import BLACK, DARK, MONO, encode, shares
from tests.lib.host.python import PACKAGE

DOT = 'dot() { epdctl show --at "$1,0" dot.png; }\n'


@pytest.fixture(autouse=True)
def in_a_folder_with_a_dot(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    put(tmp_path, "dot.png", encode(Image.new("1", (1, 1))))
    put(tmp_path, "dot.py", f"""if True:
        import sys
        sys.path.append({str(PACKAGE / "src")!r})
        from PIL import Image
        from ssd16xx_epd import Panel
        panel = Panel()
        with panel.batch():
            panel.show(Image.open("dot.png"), at=(int(sys.argv[1]), 0))""")


def words(script, *options, launcher="batch"):
    return [launcher, "--preview", "out.png", "--panel", MONO, *options, "sh", "-ec", DOT + script]


def dots(file="out.png"):
    """The x coordinates of the black pixels in the top row."""
    image = Image.open(file)
    return [x for x in range(image.width) if image.getpixel((x, 0)) == BLACK]


def start(script):
    """Starts a batch that runs @script, and returns it once the script has printed a line."""
    batch = subprocess.Popen([program(), *words(script)], stdin=subprocess.PIPE,
                             stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    batch.stdout.readline()
    return batch


def test_all_that_a_script_draws_is_shown_at_its_end():
    said = epdctl(*words(f"""
        for x in 0 1 2 3; do dot $x & done; wait
        epdctl batch epdctl show --at 4,0 dot.png
        epdctl batch sh -c 'epdctl clear; exit 9' || [ $? = 9 ]
        {sys.executable} -B dot.py 5
        epdctl wait
        epdctl refresh
        epdctl screenshot shot.png
        epdctl show --preview own.png --at 7,0 dot.png
        [ ! -e out.png ]
        epdctl status | grep width"""))
    assert said.split() == ["width", "400"]
    assert dots() == dots("shot.png") == [0, 1, 2, 3, 4, 5]
    assert dots("own.png") == [0, 1, 2, 3, 4, 5, 7]


def test_the_last_box_may_lie_between_the_others():
    corners = [(9, 1), (1, 9), (5, 5)]
    epdctl(*words("; ".join(f"epdctl show --at {x},{y} dot.png" for x, y in corners)))
    image = Image.open("out.png")
    assert [corner for corner in corners if image.getpixel(corner) == BLACK] == corners


@pytest.mark.parametrize("ending, code", [("exit 42", 42), ("kill $$", -signal.SIGTERM),
                                          ("epdctl text ''", USAGE)])
def test_a_script_that_fails_shows_nothing(ending, code):
    epdctl(*words("dot 0"))
    epdctl(*words("dot 1; " + ending), code=code)
    assert dots() == [0]


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_a_batch_that_is_killed_shows_nothing_and_neither_does_what_outlives_it(number):
    """A background process that draws after its batch was killed gets an error."""
    batch = start("""trap 'exit 0' TERM; dot 0; exec 3<&0
        (read -r _ <&3; dot 1) & echo; wait""")
    batch.send_signal(number)
    batch.wait()
    said, _ = batch.communicate("\n")
    assert "the batch that this call belongs to has ended" in said
    assert sorted(os.listdir()) == ["dot.png", "dot.py"]


def test_what_another_program_draws_meanwhile_stays():
    batch = start("dot 0; dot 9; echo; read -r _")
    epdctl("show", "--at", "5,0", "dot.png", "--preview", "out.png", "--panel", MONO)
    batch.communicate("\n")
    assert dots() == [0, 5, 9]


def test_the_call_that_started_last_is_on_top():
    """Calls are layered in the order they started, even if the first finishes last."""
    epdctl(*words("""mkfifo slow; epdctl show --scale stretch --box 3x1 slow &
        exec 3>slow; epdctl clear --at 1,0 --box 1x1; cat dot.png >&3; exec 3>&-; wait"""))
    assert dots() == [0, 2]


def test_a_batch_inside_run_works_on_its_preview():
    assert "" == epdctl(*words("""dot 0
        epdctl batch sh -c 'epdctl show --at 1,0 dot.png; cp out.png before.png'""",
                               launcher="run"))
    assert (dots("before.png"), dots()) == ([0], [0, 1])


def test_the_batchs_refresh_decides_on_greys(tmp_path):
    put(tmp_path, "grey.png", encode(Image.new("RGB", (400, 300), DARK)))
    epdctl(*words("epdctl show grey.png", "--refresh", "grey"))
    assert shares(Image.open("out.png")) == {DARK: 1}


@pytest.mark.parametrize("options, reason", [
    (f"--preview out.png --panel {MONO} -r soon", "auto partial full fast gray"),
    ("--preview out.png --panel epd2in13-v4 -r gray", "no gray refresh"),
    ("--preview out.png", "go together"), (f"--preview - --panel {MONO}", "needs a file name")])
def test_wrong_options_are_refused_before_the_script_starts(options, reason):
    assert reason in epdctl("batch", *options.split(), "touch", "ran", code=USAGE)
    assert not os.path.exists("ran")


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can start a process as another user")
def test_another_user_cannot_draw_into_it():
    """Only the user who started a batch may draw into it."""
    said = epdctl(*words('''exec 3<"$EPDCTL"
        setpriv --reuid 65534 /proc/self/fd/3 clear'''), code=DENIED)
    assert "only the user who began" in said
