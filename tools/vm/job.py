# SPDX-License-Identifier: GPL-2.0-only
"""Write the directory that tells a guest what to do; guest/run-job reads it."""

import os
import shlex
import shutil
import tarfile
import time
from pathlib import Path

from . import devicetree, pi_source
from .common import CHECKOUT, SYSTEM_PATH, VM_DIR, run
from .initramfs import Base
from .kernels import Kernel
from .options import Options

# The guest has its own /dev, /proc, /run and /sys.
HIDDEN_DIRS = ("/dev", "/proc", "/run", "/sys")
PROGRAMS = "opt/epd/bin"
BUSYBOX = "/run/epd/busybox"


def _panel_line(options: Options) -> str:
    if options.panel == "none":
        return ""
    words = [] if options.panel == "custom" else [f"panel={options.panel}"]
    if options.overlay:
        words.append("of=1")
        if not any(key.startswith("wiring=") for key in options.panel_keys):
            words.append(f"wiring={devicetree.wiring(options.panel)}")
    return " ".join(words + options.panel_keys) or "size="


def _board_modules(kernel: Kernel, options: Options) -> str:
    if options.pi_source:
        return " ".join(pi_source.module_names(kernel))
    return "spi-bcm2835 spidev" if options.board else ""


def _settings(kernel: Kernel, options: Options) -> str:
    values = {
        "now": int(time.time()),
        "directory": Path.cwd(),
        "out": options.out or "",
        "writable": int(options.writable),
        "driver": options.driver,
        "board_modules": _board_modules(kernel, options),
        "panel": _panel_line(options),
    }
    return "".join(f"{key}={shlex.quote(str(value))}\n" for key, value in values.items())


def _command(options: Options) -> str:
    path = f"/{PROGRAMS}:{CHECKOUT}/tools:{SYSTEM_PATH}"
    environment = {key: value for key, value in os.environ.items()
                   if key.startswith("EPD_") and key.isidentifier()}
    environment |= {"PATH": path, "HOME": "/root", "USER": "root", "LANG": "C.UTF-8",
                    "TERM": "linux", "XDG_RUNTIME_DIR": "/run/user/0"}
    lines = [f"export {key}={shlex.quote(value)}" for key, value in environment.items()]
    # Check for a missing command here, because the shell's own error would name this script.
    name = shlex.quote(options.command[0])
    lines += [f"cd {shlex.quote(str(Path.cwd()))} || exit 125",
              f"command -v -- {name} >/dev/null || [ -e {name} ] ||",
              f"    {{ echo epd-vm: {name}: command not found >&2; exit 127; }}",
              f"exec {shlex.join(options.command)}"]
    return "\n".join(lines) + "\n"


def _in(root: Path, host_path: str) -> Path:
    """The place of @host_path below @root.

    The path is resolved first, so that a directory made there does not hide the host's symbolic
    link.
    """
    return root / Path(host_path).resolve().relative_to("/")


def _add_modules(root: Path, kernel: Kernel, base: Base, modules: dict[str, bytes]) -> None:
    directory = _in(root, "/lib") / "modules" / kernel.release
    shutil.copytree(base.modules, directory, copy_function=os.symlink,
                    ignore=shutil.ignore_patterns(*modules))
    (directory / "extra").mkdir()
    for name, content in modules.items():
        (directory / "extra" / name).write_bytes(content)
    run(["depmod", "-b", directory.parents[2], kernel.release])
    (directory / "build").symlink_to(kernel.build)


def _add_firmware(root: Path, paths: list[Path]) -> None:
    directory = _in(root, "/lib") / "firmware"
    directory.mkdir()
    for path in paths:
        if path.is_dir():
            shutil.copytree(path, directory, dirs_exist_ok=True)
        else:
            shutil.copy(path, directory)


def _add_programs(root: Path, programs: dict[str, bytes]) -> None:
    directory = root / PROGRAMS
    directory.mkdir(parents=True)
    shutil.copy(VM_DIR / "guest/run-job", directory.parent)
    for name, content in programs.items():
        (directory / name).write_bytes(content)
        (directory / name).chmod(0o755)
    (directory / "busybox").symlink_to(BUSYBOX)
    # Where an epdctl that is not installed looks for the Python side of `epdctl run`
    (directory / "python-package").symlink_to(CHECKOUT / "tools/python/src")


def _add_python_package(root: Path) -> None:
    """Link the package where `make install` puts it, to hide any version installed on the host."""
    directory = _in(root, "/usr/lib/python3/dist-packages")
    directory.mkdir(parents=True)
    (directory / "ssd16xx_epd").symlink_to(CHECKOUT / "tools/python/src/ssd16xx_epd")


def _as_root(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = "root"
    member.mode = 0o755 if member.mode & 0o100 else 0o644
    return member


def write(job: Path, kernel: Kernel, base: Base, options: Options,
          modules: dict[str, bytes], programs: dict[str, bytes]) -> None:
    root = job / "root"
    _add_modules(root, kernel, base, modules)
    _add_firmware(root, options.firmware)
    _add_programs(root, programs)
    _add_python_package(root)
    with tarfile.open(job / "root.tar", "w", format=tarfile.GNU_FORMAT) as archive:
        archive.add(root, ".", filter=_as_root)
    (job / "settings").write_bytes(os.fsencode(_settings(kernel, options)))
    (job / "command").write_bytes(os.fsencode(_command(options)))
    for name in ("stdout", "stderr"):
        (job / name).touch()
