# SPDX-License-Identifier: GPL-2.0-only
"""Download Debian packages through a private apt state, leaving the system's alone."""

import contextlib
import functools
import re
import shutil
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from .common import RigError, cache_dir, locked, run, shell

KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
LISTS_LIFETIME_S = 3600


class Arch(NamedTuple):
    """What other tools call one of Debian's architectures."""

    linux: str
    triplet: str
    qemu: str


ARCHES = {
    "amd64": Arch("x86", "x86_64-linux-gnu", "x86_64"),
    "arm64": Arch("arm64", "aarch64-linux-gnu", "aarch64"),
    "armel": Arch("arm", "arm-linux-gnueabi", "arm"),
    "armhf": Arch("arm", "arm-linux-gnueabihf", "arm"),
}


@functools.cache
def mirrors() -> tuple[str, str]:
    """The main and the security archive that this machine's apt uses."""
    found: dict[str, str] = {}
    for line in run(["apt-get", "indextargets", "--format",
                     "$(REPO_URI) $(RELEASE) $(ORIGIN)"]).splitlines():
        match = re.fullmatch(r"(\S+) (\S+) Debian", line)
        if match:
            found.setdefault("security" if match[2].endswith("-security") else "main", match[1])
    if "main" not in found:
        raise RigError("apt knows no Debian mirror: run 'apt-get update', "
                       "or give --kernel a source tree")
    return found["main"], found.get("security", found["main"].rstrip("/") + "-security")


class Archive:
    """One Debian release for one architecture."""

    def __init__(self, release: str, arch: str) -> None:
        self.release = release
        self.arch = arch
        self.state = cache_dir() / "apt" / f"{release}-{arch}"
        with locked(self.state):
            self._update()

    def _apt(self, tool: str, *args: str, cwd: Path | None = None) -> str:
        options = {
            "Dir::State": self.state,
            "Dir::State::status": "/dev/null",
            "Dir::Cache": self.state,
            "Dir::Cache::pkgcache": "pkgcache.bin",
            "Dir::Etc::sourcelist": self.state / "sources.list",
            "Dir::Etc::sourceparts": "-",
            "Dir::Etc::preferences": "-",
            "Dir::Etc::preferencesparts": self.state / "preferences.d",
            "APT::Architecture": self.arch,
            "APT::Architectures": self.arch,
            "Acquire::Languages": "none",
            "Acquire::Retries": 3,
        }
        # apt.conf clears the system's update hooks, which would notify its package managers of this
        # private update.
        return run([tool, "-c", self.state / "apt.conf",
                    *(f"-o{key}={value}" for key, value in options.items()), *args], cwd=cwd)

    def _update(self) -> None:
        stamp = self.state / "updated"
        if stamp.exists() and time.time() - stamp.stat().st_mtime < LISTS_LIFETIME_S:
            return
        main, security = mirrors()
        suites = [(main, self.release)]
        if "-" not in self.release:
            suites.append((security, f"{self.release}-security"))
        (self.state / "sources.list").write_text("".join(
            f"deb [arch={self.arch} target=Packages signed-by={KEYRING}] {uri} {suite} main\n"
            for uri, suite in suites))
        (self.state / "apt.conf").write_text("#clear APT::Update;\n")
        for name in ("lists/partial", "preferences.d"):
            (self.state / name).mkdir(parents=True, exist_ok=True)
        self._apt("apt-get", "update", "--error-on=any")
        stamp.touch()

    def packages(self, prefix: str) -> list[str]:
        return self._apt("apt-cache", "pkgnames", prefix).split()

    def dependency(self, package: str, pattern: str) -> str:
        """The package matching @pattern on which the newest @package depends."""
        listed = re.findall(r"Depends: (\S+)", self._apt("apt-cache", "depends", package))
        for name in listed:
            if re.fullmatch(pattern, name):
                return str(name)
        raise RigError(f"{package} of {self.release} depends on nothing like {pattern}")

    def with_dependencies(self, packages: Sequence[str]) -> list[str]:
        plan = self._apt("apt-get", "install", "--simulate", "--no-install-recommends", *packages)
        return re.findall(r"^Inst (\S+)", plan, re.MULTILINE)

    @contextlib.contextmanager
    def _downloaded(self, *packages: str) -> Iterator[list[Path]]:
        with tempfile.TemporaryDirectory(dir=self.state) as directory:
            self._apt("apt-get", "download", *packages, cwd=Path(directory))
            yield sorted(Path(directory).glob("*.deb"))

    def unpack(self, package: str, root: Path) -> None:
        with self._downloaded(package) as (deb,):
            run(["dpkg-deb", "--extract", deb, root])

    def unpack_all(self, packages: Sequence[str], root: Path) -> None:
        """Unpack @packages without documentation, keeping @root's symbolic links, such as /lib."""
        with self._downloaded(*packages) as debs:
            for deb in debs:
                shell('dpkg-deb --fsys-tarfile "$1" | tar -x -C "$2" --keep-directory-symlink'
                      ' --exclude=./usr/share/{doc,info,locale,man}', deb, root)

    def unpack_linux_source(self, package: str, tree: Path) -> None:
        shutil.rmtree(tree, ignore_errors=True)
        tree.mkdir(parents=True)
        with self._downloaded(package) as (deb,):
            # The register lists of AMD's GPUs are a third of the tree.
            shell('dpkg-deb --fsys-tarfile "$1" |'
                  ' tar -xO --wildcards "./usr/src/linux-source-*.tar.xz" | xz -d -T0 |'
                  ' tar -x --strip-components=1 --exclude=asic_reg -C "$2"', deb, tree)
