# SPDX-License-Identifier: GPL-2.0-only
"""console_programs.py OUT: in the guest, runs programs on /dev/tty1 and sends them keys.

For each scene, it writes the console's cells to OUT/NAME.vcsa, and the glass with console_invert at
0 and at 1 to OUT/NAME-0.glass and OUT/NAME-1.glass.
"""
import fcntl
import os
import signal
import subprocess
import sys
import termios
import time
from pathlib import Path

DOWN, F7, F9, ESCAPE, CTRL_B, CTRL_N = "\033[B", "\033[18~", "\033[20~", "\033", "\2", "\16"
FRUIT = ["apple", "apricot", "avocado", "almond", "banana", "cherry"]
ITEMS = " ".join(f"{number} {name}" for number, name in enumerate(FRUIT, 1))
# Each command's scenes: the name, the keys to press, and a text that appears when the scene is
# ready.
PROGRAMS = {
    "mc --nosubshell fruit fruit": [
        ("mc", "", "cherry"), ("mc-moved", 2 * DOWN, "cherry"),
        ("mc-menu", F9 + "f", "Chmod"), ("mc-dialog", 2 * ESCAPE + F7 + "\t", "Cancel")],
    "htop --delay 100 --sort-key PID --pid 1,$PPID,$$": [("htop", DOWN, "Command"),
                                                         ("htop-moved", DOWN, "Command")],
    f"dialog --menu Fruit 18 60 8 {ITEMS}": [("dialog", "", "Cancel"),
                                             ("dialog-moved", DOWN, "Cancel")],
    # The same menu size as raspi-config uses
    f"whiptail --title Setup --menu Fruit 18 $(tput cols) 11 --ok-button Select {ITEMS}": [
        ("whiptail", DOWN, "Cancel"), ("whiptail-button", "\t", "Cancel")],
    "tmux -f /dev/null new 'cat list; sh'": [("tmux", "", "cherry"),
                                             ("tmux-menu", CTRL_B + "<" + DOWN, "Rename")],
    "vim --clean -n -c 'set laststatus=2' list": [
        ("vim", "jv$", "VISUAL"), ("vim-lines", "jj", "VISUAL"),
        ("vim-menu", ESCAPE + "Goa" + 2 * CTRL_N, "match 2")],
    "less list": [("less", "/banana\n", "(END)")],
}
INVERT = next(Path("/sys/bus/spi/devices").glob("*/epaper/console_invert"))


def photograph(out, name):
    """Saves the glass as the program drew it, then again after toggling console_invert."""
    (out / f"{name}.vcsa").write_bytes(Path("/dev/vcsa1").read_bytes())
    invert = int(INVERT.read_text())
    for value in invert, 1 - invert:
        if value != invert:
            INVERT.write_text(str(value))
        time.sleep(0.5)
        while INVERT.with_name("state").read_text() != "settled\n":
            time.sleep(0.1)
        (out / f"{name}-{value}.glass").write_bytes(
            Path("/sys/kernel/debug/epd-virt/0/glass").read_bytes())


def wait_for(text):
    for _ in range(60):
        time.sleep(1)
        if text.encode() in Path("/dev/vcs1").read_bytes():
            return
    sys.exit(f"no {text!r} in {Path('/dev/vcs1').read_bytes()!r}")


def run(out, command, scenes):
    tty = os.open("/dev/tty1", os.O_RDWR | os.O_NOCTTY)
    os.write(tty, b"\033c")
    program = subprocess.Popen(["setsid", "--ctty", "sh", "-c", "exec " + command],
                               stdin=tty, stdout=tty, stderr=tty)
    time.sleep(3)
    for name, keys, text in scenes:
        for key in keys.encode():
            fcntl.ioctl(tty, termios.TIOCSTI, bytes([key]))
        time.sleep(2)
        wait_for(text)
        photograph(out, name)
    program.send_signal(signal.SIGTERM)
    program.wait()
    os.close(tty)


if __name__ == "__main__":
    os.makedirs("/tmp/home/fruit")
    os.chdir("/tmp/home")
    os.environ.update(HOME="/tmp/home", TERM="linux", LANG="C.UTF-8", SHELL="/bin/sh")
    for fruit in FRUIT:
        Path("fruit", fruit).touch()
    Path("list").write_text("".join(f"{fruit} pie\n" for fruit in FRUIT))
    for command, scenes in PROGRAMS.items():
        run(Path(sys.argv[1]), command, scenes)
