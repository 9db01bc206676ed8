# SPDX-License-Identifier: GPL-2.0-only
"""epdctl lend, which hands the panel to a program that drives it itself.

The "lender" is the epdctl process. The "borrower" is usually epd-borrower, a C program that uses
spidev and the GPIO character device.
"""
import json
import os
import signal
import subprocess
import time

from tests.lib.epdctl import DENIED, IN_USE, PANEL_FAILED, USAGE
from tests.lib.guest import ALL_KERNELS, kernel_log, read, workloads, write
from tests.lib.guest.borrower import REFRESH, SLEEP, START, START_POWERED, borrower, load
from tests.lib.guest.commands import COLOR, PROGRAM, epdctl, quiet_panel, show, tool_case
from tests.lib.guest.system import run
from tests.lib.guest.terminal import say

MONO = "aes200200a00"
CONSOLE_AT_START = "/sys/module/ssd16xx_epd/parameters/console"
NOBODY = 65534


def lend(*command, **options):
    return epdctl("lend", "--", *command, **options)


def start_lending(*command, options=()):
    """Returns once the command has printed a line."""
    lender = subprocess.Popen([PROGRAM, "lend", *options, "--", *command], stdout=subprocess.PIPE)
    assert lender.stdout.readline()
    return lender


def assert_returned(panel, glass=None):
    """The driver is bound again, the panel is idle, and the loan has left nothing behind."""
    stats = panel.stats()
    assert not stats.refreshing and not stats.analog_on and not stats.refreshes_aborted
    assert panel.get("state") == "settled" and panel.get("hint") != "frozen"
    assert read(panel.device + "/driver_override") in ("", "(null)")
    assert not [name for name in os.listdir("/run") if name.endswith(".lent")]
    assert not os.listdir("/sys/kernel/tracing/instances")
    if glass:
        panel.assert_glass(glass)


@tool_case(kernels=ALL_KERNELS)
def test_a_program_draws_and_the_driver_draws_straight_after():
    panel = quiet_panel(MONO, wiring="waveshare-pwr", read_back=1)
    ours, _ = show(panel)
    steps, theirs = load(panel)
    assert lend(*borrower(panel, *steps, *REFRESH, *SLEEP, "mode3", "switch-off")) == ""
    time.sleep(600)
    assert_returned(panel, theirs)

    epdctl("show", "-", input=b"P5 200 200 255\n" + ours)
    panel.assert_glass(ours)
    assert panel.kinds() == ["full"] * 3
    assert "ram_status" in epdctl("check", "ram")


ENDINGS = {
    # The borrower's last steps, the exit status, and the most seconds that epdctl may take to exit
    # after the refresh ends
    "asleep": ([*REFRESH, *SLEEP], 0, 4),
    "voltage on": ([*START_POWERED, "low"], 0, 1),
    "in a refresh": (START_POWERED, 0, 1),
    "crash in a refresh": ([*START, "crash"], -signal.SIGSEGV, 1),
}


@tool_case(ending=["asleep", "crash in a refresh"], keys=[dict(wiring="waveshare-pwr")])
@tool_case(ending=list(ENDINGS), slow=True,
           keys=[{}, dict(otp_time_percent=800, busy_glitch_us=20000, wiring="waveshare-pwr")])
def test_taking_back_lets_a_refresh_end_and_turns_the_voltage_off(ending, keys):
    last_steps, code, limit_s = ENDINGS[ending]
    if "low" in last_steps:
        keys = keys | dict(busy_glitch_us=0)
    panel = quiet_panel(MONO, **keys)
    steps, glass = load(panel)
    lend(*borrower(panel, *steps, *last_steps), code=code)
    assert time.monotonic() - panel.refreshes()[-1][1] < limit_s
    assert_returned(panel, glass)
    panel.assert_glass(show(panel)[0])


@tool_case(slow=True, name=[MONO, COLOR])
def test_a_command_to_sleep_that_came_too_soon_is_not_believed(name):
    """A busy controller ignores the deep sleep command, so the voltage is still on afterwards."""
    panel = quiet_panel(name)
    panel.allowed_violations.add("command-while-busy")
    lend(*borrower(panel, *load(panel)[0], *START_POWERED, *SLEEP))
    assert_returned(panel)
    assert panel.kinds() == ["full"]


@tool_case(slow=True)
def test_without_a_busy_wire_or_tracing_it_waits_the_longest_refresh():
    """epdctl cannot see whether the borrower left a refresh running, so it assumes the worst."""
    for words in ("omit=busy-gpios", "bool:solomon,no-busy"), ():
        panel = quiet_panel(MONO, *words, otp_time_percent=800)
        steps, glass = load(panel)
        if not words:
            run("busybox", "mount", "-t", "tmpfs", "none", "/sys/kernel/tracing")
        said = lend(*borrower(panel, *steps, *(START if words else [*REFRESH, *SLEEP])))
        if not words:
            run("busybox", "umount", "/sys/kernel/tracing")
        assert "may still be refreshing" in said
        assert_returned(panel, glass)
        panel.remove()


@tool_case(slow=True, drawn_before=[False, True])
def test_an_ultrachip_refresh_is_waited_for(drawn_before):
    panel = quiet_panel(MONO, ultrachip=1)
    kernel_log.allow("retrying")
    if drawn_before:
        show(panel, code=PANEL_FAILED)
        assert "epdctl lend -- DEMO" in epdctl("doctor", code=1)
    lender = start_lending(*borrower(panel, "reset", "high", "04", "high", "12", "hang"))
    started = time.monotonic()
    lender.terminate()
    assert lender.wait() == -signal.SIGTERM
    assert 3.9 < time.monotonic() - started < 5
    assert_returned(panel)


@tool_case()
def test_the_waiting_picture_is_finished_and_the_settings_come_back():
    panel = quiet_panel(COLOR)
    epdctl("set", "pace_burst=1", "border=black", "clean_after=9", "temperature=5C", "console=0",
           "vcom_mv=-1500", "autosuspend_delay_ms=77000")
    show(panel)
    waiting, _ = show(panel, "--no-wait")
    before = epdctl("set")
    # As on a system set up by version 0.1, the console is on for every newly bound panel.
    write(CONSOLE_AT_START, 1)
    lend("sh", "-c", "exit 42", code=42)
    say("text\n")
    time.sleep(60)
    assert_returned(panel, waiting)
    assert epdctl("set") == before and read(CONSOLE_AT_START) == "Y"


@tool_case()
def test_a_saved_clean_delay_still_applies_after_a_loan_though_it_is_the_default():
    panel = quiet_panel(MONO, trace=0)
    epdctl("set", "--save", "clean_delay_ms=3000")
    lend("true")
    os.remove("/etc/epdctl.conf")
    assert workloads.repeat(panel, workloads.page, 40, 6) == 5 * ["partial"] + ["full", "partial"]


@tool_case()
def test_other_calls_say_who_has_the_panel_and_a_killed_lender_is_cured():
    """Other epdctl calls name the borrower. If the lender is killed, doctor's advice works."""
    panel = quiet_panel(MONO)
    epdctl("set", "invert=1")
    steps, glass = load(panel)
    # The borrower is a grandchild, which outlives its lender.
    lender = start_lending("sh", "-c", '"$@"; :', "sh",
                           *borrower(panel, *steps, *REFRESH, "hang"))
    for call in ["clear"], ["status", "-d", MONO], ["lend", "true"], ["lend", "--end"]:
        said = epdctl(*call, code=IN_USE)
        assert f"{panel.info.device} is lent to 'sh'" in said and f"kill {lender.pid}" in said
    assert "is lent to 'sh'" in epdctl("doctor")

    lender.kill()
    problem, = (finding for finding in json.loads(epdctl("doctor", "-j", code=1))["findings"]
                if finding["level"] == "problem")
    assert "without taking it back" in problem["message"]
    epdctl(*problem["cure"].split("'")[1].split()[2:])
    assert_returned(panel, glass)
    assert panel.get("invert") == "1" and epdctl("lend", "--end") == ""
    lender.wait()


@tool_case(slow=True)
def test_a_call_that_waits_for_its_picture_succeeds():
    """A loan begins while another epdctl waits for its rate-limited picture."""
    panel = quiet_panel(COLOR)
    epdctl("set", "pace_burst=1")
    show(panel)
    waiter = subprocess.Popen([PROGRAM, "clear", "--refresh", "auto"])
    time.sleep(10)
    lend("true")
    assert waiter.wait() == 0 and set(panel.glass()) == {255}


PYTHON_PROGRAM = """
import ssd16xx_epd
panel = ssd16xx_epd.Panel()
for _ in range(2):
    print(flush=True)
    input()
    for call in panel.clear, panel.wait, lambda: panel.set(invert=0):
        try:
            call()
        except ssd16xx_epd.Error as error:
            print(type(error).__name__, "is lent" in str(error), end=" ")
"""


@tool_case(slow=True)
def test_a_python_program_is_told_and_can_go_on_afterwards():
    """Python's calls raise InUseError during a loan, and work again after it."""
    panel = quiet_panel(MONO)
    program = subprocess.Popen([PROGRAM, "run", "/usr/bin/python3", "-c", PYTHON_PROGRAM],
                               stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
    program.stdout.readline()
    lender = start_lending(*borrower(panel, "hang"))
    program.stdin.write(b"\n")
    assert program.stdout.readline().split() == [b"InUseError", b"True"] * 3
    lender.terminate()
    lender.wait()
    assert program.communicate(b"\n")[0] == b"" and set(panel.glass()) == {255}


@tool_case(slow=True)
def test_the_next_loan_ends_an_abandoned_one():
    panel = quiet_panel(MONO)
    steps, glass = load(panel)
    lender = start_lending(*borrower(panel, *steps, *START, "hang"))
    lender.kill()
    lender.wait()
    lend("true")
    assert_returned(panel, glass)


@tool_case(slow=True, name=["SIGHUP", "SIGINT", "SIGTERM", "SIGUSR1"])
def test_signals_are_passed_on(name):
    panel = quiet_panel(MONO)
    lender = start_lending("sh", "-c", f'trap "exit 9" {name[3:]}; "$@" & wait', "sh",
                           *borrower(panel, "hang"))
    lender.send_signal(getattr(signal, name))
    assert lender.wait() == 9
    assert_returned(panel)


@tool_case(slow=True)
def test_what_the_command_leaves_in_the_background():
    """epdctl waits for background processes if the command succeeded, and ends them if not."""
    panel = quiet_panel(MONO)
    steps, glass = load(panel)
    said = lend("sh", "-c", '(sleep 20; "$@") &', "sh", *borrower(panel, *steps, *REFRESH))
    assert "waiting for sh (process" in said and "which 'sh' left running" in said
    assert_returned(panel, glass)

    # The borrower's environment is cleared, as by sudo, so epdctl cannot find it by EPDCTL_LENT.
    said = lend("sh", "-c", 'trap "" TERM; env -i PATH="$PATH" "$@" & sleep 1; exit 3', "sh",
                *borrower(panel, "hang"), code=3)
    assert "ending epd-borrower (process" in said and "killing epd-borrower (process" in said
    assert_returned(panel, glass)


@tool_case()
def test_a_daemon_is_named_when_it_is_waited_for_and_when_it_is_ended():
    panel = quiet_panel(MONO)
    lender = subprocess.Popen([PROGRAM, "lend", "sh", "-c", "setsid sleep 999 & echo $!; sleep 1"],
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    daemon = f"sleep (process {int(lender.stdout.readline())}), which 'sh' left running"
    assert f"waiting for {daemon}" in lender.stdout.readline()
    assert f"sudo kill {lender.pid}" in lender.stdout.readline()
    lender.terminate()
    assert lender.communicate()[0] == f"epdctl: ending {daemon}\n"
    assert_returned(panel)


@tool_case(slow=True)
def test_a_grandchild_gets_the_groups_sigterm_once():
    panel = quiet_panel(MONO)
    script = 'trap "echo TERM" TERM; echo; for i in 1 2 3; do sleep 1; done'
    lender = subprocess.Popen([PROGRAM, "lend", "sh", "-c", 'sh -c "$0"; :', script],
                              stdout=subprocess.PIPE, start_new_session=True)
    lender.stdout.readline()
    time.sleep(0.5)
    os.killpg(lender.pid, signal.SIGTERM)
    assert lender.communicate()[0] == b"TERM\n"
    assert_returned(panel)


@tool_case(slow=True)
def test_the_loan_ends_when_the_terminal_hangs_up():
    panel = quiet_panel(MONO)
    lender, terminal = os.forkpty()
    if not lender:
        os.execvp(PROGRAM, [PROGRAM, "lend", "sh", "-c", "echo; exec sleep 100"])
    os.read(terminal, 1)
    os.close(terminal)
    assert os.waitstatus_to_exitcode(os.waitpid(lender, 0)[1]) == -signal.SIGHUP
    assert_returned(panel)


@tool_case(kernels=ALL_KERNELS)
def test_a_mapped_framebuffer_is_in_use_though_its_descriptor_is_closed():
    panel = quiet_panel(MONO)
    framebuffer = panel.fbdev()
    framebuffer.map()
    # Python's mmap keeps a descriptor of its own.
    device = os.fstat(framebuffer.fd).st_rdev
    with open("/dev/null") as null:
        for name in os.listdir("/proc/self/fd"):
            path = "/proc/self/fd/" + name
            if os.path.exists(path) and os.stat(path).st_rdev == device:
                os.dup2(null.fileno(), int(name))
    assert f"python3 (process {os.getpid()})" in lend("true", code=IN_USE)
    framebuffer.close()
    lend("true")


@tool_case(slow=True)
def test_a_pin_that_a_stranger_holds_is_named():
    """Another GPIO consumer holds BUSY at the end of the loan, so the driver cannot bind."""
    panel = quiet_panel(MONO)
    said = lend("sh", "-c", f"echo hold=busy >{panel.folder}/set", code=1)
    assert "busy pin" in said and "epd-virt-hog" in said and "lend --end" in said
    panel.inject(hold="none")
    epdctl("lend", "--end")
    assert_returned(panel)


@tool_case(slow=True)
def test_a_second_panel_goes_on_and_gets_no_picture_by_mistake():
    """While one of two panels is lent, the other works, but only if --device names it."""
    first, second = quiet_panel(MONO, bus=0), quiet_panel(MONO, bus=0)
    steps, glass = load(second)
    lender = start_lending(*borrower(second, *steps, *REFRESH, *SLEEP, "hang"),
                           options=["-d", second.info.device])
    assert "is lent" in show(first, code=IN_USE)[1]
    first.assert_glass(show(first, "-d", first.info.device)[0])
    lender.terminate()
    lender.wait()
    assert_returned(second, glass)
    assert first.stats().resets == 1


@tool_case(slow=True)
def test_refusals():
    panel = quiet_panel(MONO)
    assert "usage" in epdctl("lend", code=USAGE)
    assert "needs sudo" in lend("true", code=DENIED, user=NOBODY)
    assert "cannot start no-such-program" in lend("no-such-program", code=127)
    assert_returned(panel)
    panel.forget()

    for use in panel.client, panel.fbdev:
        user = use()
        assert f"python3 (process {os.getpid()})" in lend("true", code=IN_USE)
        user.close()
    assert panel.stats().resets == 0
    epdctl("console", "on")
    assert "console off" in lend("true", code=IN_USE)
    assert panel.get("console_active") == "1"
