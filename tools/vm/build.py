# SPDX-License-Identifier: GPL-2.0-only
"""Build the project's modules and programs for a guest, outside the checkout."""

import re
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from . import pi_source, userland
from .common import (CHECKOUT, JOBS, VM_DIR, RigError, cache_dir, digest, locked, note, run,
                     write_if_changed)
from .kernels import Kernel

SOURCE_SUFFIXES = (".c", ".h")
KUNIT = "tests/driver/kunit"
PROGRAM_DIRS = ("tools/epdctl", "tests/lib/native")


@dataclass(frozen=True)
class Modules:
    """A build's result. It holds the files' contents, since another build may overwrite them."""

    files: dict[str, bytes]
    warnings: list[str]
    directory: Path


def _sources(root: Path, *patterns: str) -> dict[str, bytes]:
    return {str(path.relative_to(root)): path.read_bytes()
            for pattern in patterns for path in sorted(root.glob(pattern))
            if path.name == "Kbuild"
            or path.suffix in SOURCE_SUFFIXES and not path.name.endswith(".mod.c")}


def _warnings(log: Path) -> list[str]:
    lines = log.read_text().splitlines() if log.exists() else []
    # Kbuild also warns when the host's compiler or pahole is not the one that built the kernel.
    # That says nothing about the module: a stock kernel is Debian's, and a cached one may be older
    # than the host's tools.
    return [line for line in lines if re.search("(?i)(warning|error):", line)
            and "differs from the one used to build the kernel" not in line]


def _mirror(sources: dict[str, bytes], tree: Path) -> None:
    for name in _sources(tree, "**/*").keys() - sources.keys():
        (tree / name).unlink()
    for name, content in sources.items():
        write_if_changed(tree / name, content)


def _compile(kernel: Kernel, home: Path, sources: dict[str, bytes], parts: Sequence[str],
             flags: Sequence[str]) -> Modules:
    """Copy @sources to @home, since Kbuild writes beside the sources, and build each of @parts."""
    tree, log, stamp = home / "src", home / "build.log", home / "built"
    wanted = digest(kernel.identity, sources, parts)
    with locked(home):
        if not stamp.exists() or stamp.read_text() != wanted:
            note(f"building the {home.name.partition('-')[0]} for {kernel.release}")
            # Make would be silent about the warnings of a file that it does not compile again.
            if _warnings(log):
                shutil.rmtree(tree, ignore_errors=True)
            stamp.unlink(missing_ok=True)
            _mirror(sources, tree)
            log.write_text("".join(
                run([*kernel.make(), "-s", f"-j{JOBS}", f"M={tree / part}", *flags, "modules"])
                for part in parts))
            stamp.write_text(wanted)
        files = {path.name: path.read_bytes()
                 for part in parts for path in (tree / part).glob("*.ko")}
        return Modules(files, _warnings(log), tree)


def _build(kernel: Kernel, label: str, origin: Path, sources: dict[str, bytes],
           parts: Sequence[str] = (".",), flags: Sequence[str] = ()) -> Modules:
    """Each @origin has its own build directory, but identical sources are compiled only once."""
    builds = cache_dir() / "modules" / kernel.home.name
    home = builds / f"{label}-{digest(origin, flags)}"
    # A coverage build needs the .gcno files in its build directory, so it is not shared.
    if flags:
        return _compile(kernel, home, sources, parts, flags)

    kept = builds / "by-content" / digest(kernel.identity, sources, parts)
    log = kept / "warnings.log"
    with locked(kept):
        if not log.exists():
            modules = _compile(kernel, home, sources, parts, flags)
            for name, content in modules.files.items():
                (kept / name).write_bytes(content)
            log.write_text("\n".join(modules.warnings))
        return Modules({path.name: path.read_bytes() for path in kept.glob("*.ko")},
                       _warnings(log), kept)


def driver_sources(root: Path = CHECKOUT) -> dict[str, bytes]:
    return _sources(root, "*", "driver/**/*")


def driver(kernel: Kernel, source: Path = CHECKOUT, flags: Sequence[str] = ()) -> Modules:
    """The driver, and its KUnit tests if the kernel can run them."""
    if not (source / "Kbuild").exists():
        raise RigError(f"{source} has no Kbuild: it is not the driver's source")
    sources = driver_sources(source)
    parts = ["."]
    # The KUnit tests fit this checkout's layout, and not that of an older release.
    if kernel.has("KUNIT") and (source / "driver").exists():
        sources |= _sources(CHECKOUT, f"{KUNIT}/*")
        parts.append(KUNIT)
    return _build(kernel, "driver", source, sources, parts, flags)


def virtual_panel(kernel: Kernel, flags: Sequence[str] = ()) -> Modules:
    source = CHECKOUT / "tools/vpanel"
    return _build(kernel, "panel", source, _sources(source, "**/*"), flags=flags)


def guest_support(kernel: Kernel, flags: Sequence[str] = ()) -> Modules:
    source = VM_DIR / "kmod"
    return _build(kernel, "support", source, _sources(source, "*"), flags=flags)


def pi_drivers(kernel: Kernel, source: Path) -> Modules:
    return _build(kernel, "drivers", source, pi_source.driver_sources(kernel, source))


def host_epdctl() -> Path:
    programs("amd64")
    return cache_dir() / "programs" / digest(CHECKOUT) / "epdctl/epdctl"


def programs(arch: str) -> dict[str, bytes]:
    """The executables and libraries that go on the guest's PATH."""
    variables = [] if arch == "amd64" else [*userland.make_variables(arch), "CFLAGS=-O2 -Werror"]
    found: dict[str, bytes] = {}
    for part in PROGRAM_DIRS:
        home = cache_dir() / "programs" / digest(CHECKOUT, *variables) / Path(part).name
        with locked(home):
            run(["make", "-s", f"-j{JOBS}", "-C", CHECKOUT / part, f"O={home}", *variables])
            found |= {path.name: path.read_bytes() for path in home.iterdir()
                      if path.is_file() and path.stat().st_mode & 0o100}
    return found
