# SPDX-License-Identifier: GPL-2.0-only
"""A throw-away overlay on a root file system, by default this machine's, to install into."""
import os
import stat
import subprocess
from pathlib import Path

# This script keeps the mount namespace, and so the mounts, alive until its input is closed.
KEEPER = """
set -e
mount -t tmpfs scratch "$1"
cd "$1"
mkdir upper work root
mount -t overlay -o lowerdir="$2",upperdir=upper,workdir=work scratch root
for folder in dev run tmp; do mount -t tmpfs scratch root/$folder; done
for node in null zero urandom; do touch root/dev/$node; mount --bind /dev/$node root/dev/$node; done
ln -s /proc/self/fd root/dev/fd
ln -s fd/0 root/dev/stdin
mount -t proc proc root/proc
shift 2
for folder; do mkdir -p "root$folder"; mount --bind -o ro "$folder" "root$folder"; done
echo ready
cat
"""


class Unavailable(Exception):
    pass


class ScratchRoot:
    def __init__(self, mount_point, *shared, base="/"):
        """The `shared` folders are bind-mounted read-only, as an overlay omits other mounts."""
        self.keeper = subprocess.Popen(
            ["unshare", "--mount", "sh", "-c", KEEPER, "sh", mount_point, base, *shared],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        answer = self.keeper.stdout.readline()
        if answer != "ready\n":
            self.close()
            raise Unavailable(answer)
        self.mount_point = mount_point
        self.inside = Path(f"/proc/{self.keeper.pid}/root{mount_point}")

    def close(self):
        self.keeper.communicate()

    def __truediv__(self, path):
        return self.inside / "root" / str(path).lstrip("/")

    def run(self, script, code=0):
        result = subprocess.run(
            ["nsenter", f"--mount=/proc/{self.keeper.pid}/ns/mnt", "chroot",
             self.mount_point / "root", "sh", "-ec", script],
            env={"PATH": "/usr/local/bin:/usr/sbin:/usr/bin", "HOME": "/tmp", "LC_ALL": "C"},
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        assert result.returncode == code, result.stdout[-6000:]
        return result.stdout

    def changes(self):
        """The paths that have been created, deleted or written to in the overlay."""
        upper = self.inside / "upper"
        paths = {"/" + str(path.relative_to(upper)): path for path in upper.rglob("*")}
        return {name for name, path in paths.items()
                if not (stat.S_ISDIR(path.lstat().st_mode) and os.path.isdir(name))}
