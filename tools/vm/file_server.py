# SPDX-License-Identifier: GPL-2.0-only
"""A 9P2000.L server for the boards, which have no virtio. kmod/epd_vm_semihosting.c is its client.

The guest is stopped from a request until its reply, so only one request is ever outstanding. Each
request arrives through a FIFO, preceded by the name of its share.
"""

import contextlib
import errno
import os
import stat
import struct
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

TAG_BYTES = 16
HEADER = struct.Struct("<IBH")
RLERROR = 7
# The protocol's flags are those of Linux on x86.
OPEN_FLAGS = os.O_ACCMODE | os.O_TRUNC | os.O_APPEND | os.O_EXCL
AT_REMOVEDIR = 0x200
GETATTR_BASIC = 0x7ff
SET_MODE, SET_SIZE, SET_MTIME, GIVEN_ATIME, GIVEN_MTIME = 1, 8, 32, 128, 256
QID_TYPES = {stat.S_IFDIR: 0x80, stat.S_IFLNK: 0x02}


class Share(NamedTuple):
    tag: str
    path: Path
    writable: bool


@dataclass
class _Fid:
    path: bytes
    fd: int | None = None
    entries: list[bytes] = field(default_factory=list)


def _error(number: int) -> OSError:
    return OSError(number, os.strerror(number))


def _string(text: bytes) -> bytes:
    return struct.pack("<H", len(text)) + text


def _counted(data: bytes) -> bytes:
    return struct.pack("<I", len(data)) + data


def _fields(layout: str, body: bytes) -> Iterator[Any]:
    """@layout has struct's letters, 's' for a string and '*' for all that is left."""
    at = 0
    for letter in layout:
        if letter == "*":
            yield body[at:]
        elif letter == "s":
            end = at + 2 + int.from_bytes(body[at:at + 2], "little")
            yield body[at + 2:end]
            at = end
        else:
            yield struct.unpack_from("<" + letter, body, at)[0]
            at += struct.calcsize("<" + letter)


class _Session:
    """One mount. Its public methods are the protocol's requests, and return the reply's body."""

    def __init__(self, share: Share) -> None:
        self.root = os.fsencode(share.path)
        self.writable = share.writable
        self.fids: dict[int, _Fid] = {}
        # Inode numbers are not unique across the host's file systems, so files are renumbered.
        self.numbers: dict[tuple[int, int], int] = {}

    def _qid(self, status: os.stat_result) -> bytes:
        number = self.numbers.setdefault((status.st_dev, status.st_ino), len(self.numbers) + 1)
        return struct.pack("<BIQ", QID_TYPES.get(stat.S_IFMT(status.st_mode), 0),
                           status.st_mtime_ns & 0xffffffff, number)

    def _child(self, fid: int, name: bytes) -> bytes:
        return os.path.join(self.fids[fid].path, name)

    def _file(self, fid: int) -> int:
        fd = self.fids[fid].fd
        if fd is None:
            raise _error(errno.EBADF)
        return fd

    def _open(self, fid: int, path: bytes, flags: int, mode: int = 0) -> bytes:
        fd = os.open(path, flags | os.O_NOFOLLOW | os.O_NONBLOCK, mode)
        self.fids[fid] = _Fid(path, fd)
        return self._qid(os.fstat(fd)) + struct.pack("<I", 0)

    def version(self, size: int, name: bytes) -> bytes:
        return struct.pack("<I", size) + _string(name)

    def attach(self, fid: int) -> bytes:
        self.fids[fid] = _Fid(self.root)
        return self._qid(os.lstat(self.root))

    def walk(self, fid: int, new_fid: int, count: int, names: bytes) -> bytes:
        path, qids = self.fids[fid].path, b""
        for name in _fields("s" * count, names):
            path = os.path.join(path, name)
            qids += self._qid(os.lstat(path))
        self.fids[new_fid] = _Fid(path)
        return struct.pack("<H", count) + qids

    def clunk(self, fid: int) -> bytes:
        fd = self.fids.pop(fid).fd
        if fd is not None:
            os.close(fd)
        return b""

    def statfs(self, fid: int) -> bytes:
        found = os.statvfs(self.root)
        return struct.pack("<IIQQQQQQI", 0, found.f_frsize, found.f_blocks, found.f_bfree,
                           found.f_bavail, found.f_files, found.f_ffree, 0, found.f_namemax)

    def getattr(self, fid: int) -> bytes:
        file = self.fids[fid]
        status = os.lstat(file.path) if file.fd is None else os.fstat(file.fd)
        times = [part for ns in (status.st_atime_ns, status.st_mtime_ns, status.st_ctime_ns)
                 for part in divmod(ns, 10**9)]
        return struct.pack("<Q13sIII5Q6q32x", GETATTR_BASIC, self._qid(status), status.st_mode,
                           status.st_uid, status.st_gid, status.st_nlink, status.st_rdev,
                           status.st_size, status.st_blksize, status.st_blocks, *times)

    def readlink(self, fid: int) -> bytes:
        return _string(os.readlink(self.fids[fid].path))

    def lopen(self, fid: int, flags: int) -> bytes:
        if flags & (os.O_ACCMODE | os.O_TRUNC) and not self.writable:
            raise _error(errno.EROFS)
        return self._open(fid, self.fids[fid].path, flags & OPEN_FLAGS)

    def read(self, fid: int, offset: int, count: int) -> bytes:
        return _counted(os.pread(self._file(fid), count, offset))

    def readdir(self, fid: int, offset: int, count: int) -> bytes:
        folder = self.fids[fid]
        if not offset:
            folder.entries = []
            for name in [b".", b"..", *os.listdir(folder.path)]:
                with contextlib.suppress(OSError):
                    status = os.lstat(self._child(fid, name))
                    folder.entries.append(self._qid(status) + struct.pack(
                        "<QB", len(folder.entries) + 1, status.st_mode >> 12) + _string(name))
        data = bytearray()
        for entry in folder.entries[offset:]:
            if len(data) + len(entry) > count:
                break
            data += entry
        return _counted(bytes(data))

    def fsync(self) -> bytes:
        return b""

    def lock(self) -> bytes:
        """Always grant the lock: the guest's kernel has arbitrated between its processes."""
        return b"\0"

    def lcreate(self, fid: int, name: bytes, flags: int, mode: int) -> bytes:
        return self._open(fid, self._child(fid, name), flags & OPEN_FLAGS | os.O_CREAT,
                          mode & 0o777)

    def write(self, fid: int, offset: int, count: int, data: bytes) -> bytes:
        return struct.pack("<I", os.pwrite(self._file(fid), data[:count], offset))

    def setattr(self, fid: int, valid: int, mode: int, uid: int, gid: int, size: int,
                *times: int) -> bytes:
        """Ignore @uid and @gid: files stay owned by the user who runs epd-vm."""
        file = self.fids[fid]
        target: bytes | int = file.path if file.fd is None else file.fd
        if stat.S_ISLNK(os.stat(target, follow_symlinks=file.fd is not None).st_mode):
            return b""
        if valid & SET_MODE:
            os.chmod(target, mode & 0o777)
        if valid & SET_SIZE:
            os.truncate(target, size)
        if valid & GIVEN_MTIME:
            atime = times[:2] if valid & GIVEN_ATIME else times[2:]
            os.utime(target, ns=(atime[0] * 10**9 + atime[1], times[2] * 10**9 + times[3]))
        elif valid & SET_MTIME:
            os.utime(target)
        return b""

    def mkdir(self, fid: int, name: bytes, mode: int) -> bytes:
        os.mkdir(self._child(fid, name), mode & 0o777)
        return self._qid(os.lstat(self._child(fid, name)))

    def symlink(self, fid: int, name: bytes, target: bytes) -> bytes:
        os.symlink(target, self._child(fid, name))
        return self._qid(os.lstat(self._child(fid, name)))

    def link(self, folder: int, fid: int, name: bytes) -> bytes:
        os.link(self.fids[fid].path, self._child(folder, name), follow_symlinks=False)
        return b""

    def renameat(self, old_folder: int, old_name: bytes, folder: int, name: bytes) -> bytes:
        old, new = self._child(old_folder, old_name), self._child(folder, name)
        os.rename(old, new)
        for file in self.fids.values():
            if (file.path + b"/").startswith(old + b"/"):
                file.path = new + file.path[len(old):]
        return b""

    def unlinkat(self, fid: int, name: bytes, flags: int) -> bytes:
        (os.rmdir if flags & AT_REMOVEDIR else os.unlink)(self._child(fid, name))
        return b""

    def answer(self, kind: int, body: bytes) -> bytes:
        if kind in WRITING and not self.writable:
            raise _error(errno.EROFS)
        if kind not in REQUESTS:
            raise _error(errno.EOPNOTSUPP)
        method, layout = REQUESTS[kind]
        return method(self, *_fields(layout, body))


# Maps a request's type number to its method, and to the layout of the fields that the method needs
_Requests = dict[int, tuple[Callable[..., bytes], str]]
WRITING: _Requests = {
    14: (_Session.lcreate, "IsII"), 16: (_Session.symlink, "Iss"),
    26: (_Session.setattr, "IIIIIQqqqq"), 70: (_Session.link, "IIs"), 72: (_Session.mkdir, "IsI"),
    74: (_Session.renameat, "IsIs"), 76: (_Session.unlinkat, "IsI"), 118: (_Session.write, "IQI*"),
}
REQUESTS: _Requests = {
    8: (_Session.statfs, "I"), 12: (_Session.lopen, "II"), 22: (_Session.readlink, "I"),
    24: (_Session.getattr, "I"), 40: (_Session.readdir, "IQI"), 50: (_Session.fsync, ""),
    52: (_Session.lock, ""), 100: (_Session.version, "Is"), 104: (_Session.attach, "I"),
    110: (_Session.walk, "IIH*"), 116: (_Session.read, "IQI"), 120: (_Session.clunk, "I"),
    **WRITING,
}


def _serve(directory: Path, shares: list[Share]) -> None:
    sessions = {share.tag.encode(): _Session(share) for share in shares}
    # The FIFOs open when the guest first mounts, and end when QEMU does.
    with contextlib.suppress(BrokenPipeError), open(directory / "requests", "rb") as requests, \
            open(directory / "replies", "wb") as replies:
        while len(head := requests.read(TAG_BYTES + HEADER.size)) == TAG_BYTES + HEADER.size:
            size, kind, tag = HEADER.unpack_from(head, TAG_BYTES)
            session = sessions[head[:TAG_BYTES].rstrip(b"\0")]
            try:
                body = session.answer(kind, requests.read(size - HEADER.size))
                kind += 1
            except OSError as error:
                kind, body = RLERROR, struct.pack("<I", error.errno)
            replies.write(HEADER.pack(HEADER.size + len(body), kind, tag) + body)
            replies.flush()


def start(directory: Path, shares: list[Share]) -> None:
    """Serve the QEMU that runs in @directory."""
    for name in ("requests", "replies"):
        os.mkfifo(directory / name, 0o600)
    threading.Thread(target=_serve, args=(directory, shares), daemon=True).start()
