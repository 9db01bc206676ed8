# SPDX-License-Identifier: GPL-2.0-only
"""The command line of epd-vm."""

import argparse
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NoReturn

from . import pi_source
from .boards import BOARDS, Board
from .common import CHECKOUT, RigError

DEFAULT_KERNEL = "6.12"
DEFAULT_PANEL = "aes200200a00"
# The virtual panel's keys that describe the device to the kernel. They have no effect on a device
# that the overlay describes.
DESCRIBING_KEYS = ("u32:", "str:", "bool:", "omit=", "modalias=", "clock=", "cs=", "wires=",
                   "wiring=", "read-back=", "supply=")

KEYS_HELP = """\
keys:
  console=1           put the kernel's text console on the panel
  cpus=N              2 to 4 CPUs, in real time instead of counted instructions
  memory=MIB          the guest's memory (1024)
  timeout=SECONDS     give up after this much real time in the guest
  writable=1          make the whole tree writable; changes are thrown away
  firmware=PATH       add a file, or a directory's files, to /lib/firmware
  overlay=1|PARAMS    describe the panel by the shipped devicetree overlay
  driver=manual|none  leave loading the driver to COMMAND; leave it out
  driver-source=DIR   build the driver from DIR ($EPD_DRIVER_SOURCE)
  gcov=DIR            add the driver's coverage data to DIR ($EPD_GCOV)
Any other key, such as rotation=90, goes to the virtual panel:
see docs/contributing/virtual-panel.md.

The results are written when COMMAND ends, so put 'timeout 200' before one that never does.
The exit status is COMMAND's, or 124 after a timeout, or 125 if epd-vm itself failed."""


@dataclass(frozen=True)
class Options:
    kernel: str
    board: Board | None
    pi_source: Path | None
    prepare: bool
    panel: str
    shape: str | None
    panel_keys: list[str]
    out: Path | None
    command: list[str]
    console: bool
    cpus: int
    memory_mib: int
    timeout_s: int | None
    writable: bool
    firmware: list[Path]
    overlay: str | None
    driver: str
    driver_source: Path
    gcov: Path | None


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise RigError(f"{message} (try --help)")


class _Keys:
    """The --set arguments. The keys that epd-vm does not consume are left for the virtual panel."""

    def __init__(self, words: list[str]) -> None:
        for word in words:
            if "=" not in word[1:] and not word.startswith("bool:"):
                raise RigError(f"--set {word}: expected KEY=VALUE")
        self.left = words

    def every(self, key: str) -> list[str]:
        values = [word.partition("=")[2] for word in self.left if word.startswith(key + "=")]
        self.left = [word for word in self.left if not word.startswith(key + "=")]
        return values

    def text(self, key: str, variable: str = "") -> str | None:
        return ([os.environ.get(variable)] + list(self.every(key)))[-1] or None

    def choice(self, key: str, *choices: str) -> str:
        value = self.text(key) or choices[0]
        if value not in choices:
            raise RigError(f"--set {key}={value}: expected {' or '.join(choices)}")
        return value

    def number(self, key: str, least: int, most: int) -> int | None:
        value = self.text(key)
        if value is None:
            return None
        if not re.fullmatch("[0-9]+", value) or not least <= int(value) <= most:
            raise RigError(f"--set {key}={value}: expected a number from {least} to {most}")
        return int(value)


def _existing(key: str, path: Path) -> Path:
    if not path.exists():
        raise RigError(f"--set {key}: {path} does not exist")
    return path.resolve()


def _board(name: str | None) -> Board | None:
    if name and name not in BOARDS:
        raise RigError(f"no board '{name}': choose {', '.join(BOARDS)}")
    return BOARDS[name] if name else None


def _kernel(given: str | None, board: Board | None) -> tuple[str, Path | None]:
    """The kernel to boot, and any Pi kernel source for a board's devicetree and drivers."""
    name = given or os.environ.get("EPD_KERNEL")
    if not board:
        return name or DEFAULT_KERNEL, None
    if name and name != board.kernel and os.path.isdir(name):
        return board.kernel, pi_source.check(Path(name))
    if given and given != board.kernel:
        raise RigError(f"--kernel {given}: {board.name} boots Debian's '{board.kernel}', and "
                       "takes only the directory of a Raspberry Pi kernel's source")
    return board.kernel, None


def _fit_to_board(options: Options, board: Board, overlay: str | None) -> Options:
    if options.cpus > board.cores:
        raise RigError(f"--set cpus={options.cpus}: {board.name} has only one")
    describes_itself = options.panel in ("none", "custom") or any(
        key.startswith(DESCRIBING_KEYS) for key in options.panel_keys)
    return options if overlay or describes_itself else replace(options, overlay="1")


def parse(argv: Sequence[str]) -> Options:
    parser = _Parser(
        prog="epd-vm", epilog=KEYS_HELP, formatter_class=argparse.RawDescriptionHelpFormatter,
        usage="%(prog)s [--board NAME] [--kernel NAME|DIR] [--panel NAME] [--set KEY=VALUE]... "
              "[--out DIR] -- COMMAND [ARG]...",
        description="Run COMMAND as root in a virtual machine that has the driver bound to a\n"
                    "virtual panel, and this machine's files, read-only.")
    parser.add_argument("--board", metavar="NAME", default=os.environ.get("EPD_BOARD"),
                        help=f"a Raspberry Pi: {', '.join(BOARDS)} ($EPD_BOARD)")
    parser.add_argument("--kernel", metavar="NAME|DIR",
                        help="6.1, 6.12, debug, newest, built-in, arm64, armhf or a source tree "
                             f"($EPD_KERNEL, or {DEFAULT_KERNEL}); with --board, the source of "
                             "a Pi's kernel, for its devicetrees and drivers")
    parser.add_argument("--panel", metavar="NAME", default=DEFAULT_PANEL,
                        help="one of 'epd-replay --list', custom or none (%(default)s); "
                             "NAME,landscape or NAME,portrait turns it, and glass.png too")
    parser.add_argument("--set", metavar="KEY=VALUE", action="append", default=[], help="see below")
    parser.add_argument("--out", metavar="DIR", type=Path,
                        help="writable in the guest; receives glass.png, dmesg.txt, bus.trace and "
                             "stats.txt, which counts the refreshes and flashes")
    parser.add_argument("--prepare", action="store_true",
                        help="only get or build the kernel, and print its build directory")
    parser.add_argument("command", nargs=argparse.REMAINDER, help=argparse.SUPPRESS)
    args = parser.parse_args(argv)

    command = args.command[1:] if args.command[:1] == ["--"] else args.command
    if not command and not args.prepare:
        parser.error("no COMMAND given")

    panel, _, shape = args.panel.partition(",")
    if shape not in ("", "landscape", "portrait"):
        raise RigError(f"--panel {args.panel}: only landscape or portrait can follow the name")
    if shape and any(word.startswith("rotation=") for word in args.set):
        raise RigError(f"give either {shape} or rotation=")

    keys = _Keys(args.set)
    source = Path(keys.text("driver-source", "EPD_DRIVER_SOURCE") or CHECKOUT)
    gcov = keys.text("gcov", "EPD_GCOV")
    overlay = keys.text("overlay")
    board = _board(args.board)
    kernel, pi_tree = _kernel(args.kernel, board)
    if board and keys.text("memory"):
        raise RigError(f"--set memory: the memory of {board.name} cannot be changed")
    options = Options(
        kernel=kernel, board=board, pi_source=pi_tree,
        prepare=args.prepare, panel=panel, shape=shape or None, command=command,
        out=args.out.resolve() if args.out else None,
        console=keys.choice("console", "0", "1") == "1",
        cpus=keys.number("cpus", 1, 4) or 1,
        memory_mib=keys.number("memory", 256, 65536) or 1024,
        timeout_s=keys.number("timeout", 1, 10**7),
        writable=keys.choice("writable", "0", "1") == "1",
        firmware=[_existing("firmware", Path(path)) for path in keys.every("firmware")],
        overlay=None if overlay == "0" else overlay,
        driver=keys.choice("driver", "auto", "manual", "none"),
        driver_source=_existing("driver-source", source),
        gcov=Path(gcov).resolve() if gcov else None,
        panel_keys=keys.left)
    if options.panel == "none" and options.panel_keys:
        raise RigError(f"--set {options.panel_keys[0]}: not a key of epd-vm, and there is no panel")
    return _fit_to_board(options, board, overlay) if board else options
