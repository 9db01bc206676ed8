# SPDX-License-Identifier: GPL-2.0-only
"""Installs and uninstalls in a throw-away root, and boots a guest with the installed files."""
import os
import re
import shutil
import subprocess
import tarfile

import pytest
from PIL import Image

from tests.lib.host.epdctl import epdctl, put
from tests.lib.host.scratch_root import ScratchRoot, Unavailable
from vm import initramfs, kernels, userland
from vm.common import CHECKOUT

pytestmark = pytest.mark.slow

PANEL = "gdeh042z96"
OVERLAY = "/boot/firmware/overlays/ssd16xx-epd.dtbo"
# Files that dpkg, man-db, depmod and DKMS maintain, and that may differ after an uninstall
BOOKKEEPING = (r"/var/(log|cache|lib/(dpkg|apt))/|/var/lib/dkms/mok\.|"
               r"/usr/lib/modules/[^/]+/(modules\.[a-z.]+|updates(/dkms)?)$")

# The guest starts with the virtual panel but without the driver, so udev has to load it, as at
# boot.
BOOT = r"""
tar -xf installed.tar -C / --no-same-owner --touch
PATH=/usr/local/bin:/usr/sbin:/usr/bin
member() { setpriv --reuid 1234 --regid 1234 --groups video "$@"; }
stranger() { setpriv --reuid 1234 --regid 1234 --clear-groups "$@"; }
/lib/systemd/systemd-udevd --daemon
udevadm trigger --action=add --subsystem-match=spi
udevadm settle --timeout=1000
echo "module $(modinfo -n ssd16xx_epd)"
echo "links $(readlink /dev/epaper/card /dev/epaper/spi*-card /dev/epaper/fb | xargs)"
member epdctl set invert=0 autosuspend_delay_ms=5000
member epdctl show - <photo.jpg
for command in clear refresh 'set invert=1' 'console on' 'set --save invert=1'; do
    stranger epdctl $command 2>&1 || echo "stranger $?"
done
echo "writable [$(stranger find /sys/bus/spi/devices/*/epaper/ /dev/dri /dev/fb0 -writable)]"
stranger epdctl status
member epdctl set vcom_mv=-1500 2>&1 || echo "vcom $?"
epdctl set --save clean_after=9
rmmod ssd16xx_epd
udevadm trigger --action=add --subsystem-match=spi
udevadm settle --timeout=1000
echo "saved $(cat /sys/bus/spi/devices/*/epaper/clean_after)" \
    "$(cat /sys/module/ssd16xx_epd/parameters/console)"
"""


@pytest.fixture(scope="module")
def kernel():
    return kernels.get("6.12")


def add_headers(root, release, config):
    put(root / "/", f"usr/lib/modules/{release}/build/.config", config)
    put(root / "/", f"usr/lib/modules/{release}/build/Makefile", "$(error this must be skipped)\n")
    for folder in "build/include", "kernel":
        (root / f"/usr/lib/modules/{release}/{folder}").mkdir()


@pytest.fixture
def root(tmp_path, kernel):
    """Like a Raspberry Pi with three kernels, of which only one can run the driver."""
    for tool in "dkms", "lintian", "udevadm":
        if not shutil.which(tool, path="/usr/sbin:/usr/bin"):
            pytest.skip(f"{tool} is missing: tools/install-deps packages")
    modules = initramfs.get(kernel).modules
    (tmp_path / "mount").mkdir()
    try:
        root = ScratchRoot(tmp_path / "mount", CHECKOUT, kernel.home)
    except Unavailable as reason:
        pytest.skip(f"cannot make a throw-away root: {reason}")
    root.run(f"""
        rm -rf /usr/lib/modules /boot; mkdir -p /usr/lib/modules /boot/firmware/overlays
        cp -r {modules} /usr/lib/modules/{kernel.release}
        ln -s {kernel.build} /usr/lib/modules/{kernel.release}/build
        printf '[pi4]\\narm_boost=1\\n' >/boot/firmware/config.txt""")
    config = (kernel.build / ".config").read_text()
    add_headers(root, "5.15.0-old", config)
    add_headers(root, "6.6.0-cloud", config.replace("CONFIG_SPI=y", ""))
    yield root
    root.close()


def pretend_to_run(root, release, bits):
    for name, script in (("uname", f'[ "$1" = -m ] && echo aarch64 || echo {release}'),
                         ("getconf", f"echo {bits}")):
        put(root / "/", f"usr/local/bin/{name}", f"#!/bin/sh\n{script}\n").chmod(0o755)


def photograph(file):
    size = (1200, 800)
    detail = Image.effect_mandelbrot(size, (-2, -1, 1, 1), 60)
    Image.merge("RGB", [Image.radial_gradient("L").resize(size), detail, detail]).save(file)


def assert_it_boots(root, added, folder, kernel):
    with tarfile.open(folder / "installed.tar", "w") as archive:
        for path in sorted(added):
            if re.match(r"/(etc|usr)/(?!src|share)", path) and (root / path).is_file():
                archive.add(root / path, path)
        for index in (root / f"/usr/lib/modules/{kernel.release}").glob("modules.*"):
            archive.add(index, f"usr/lib/modules/{kernel.release}/{index.name}")
    photograph(folder / "photo.jpg")
    vm = subprocess.run([CHECKOUT / "tools/epd-vm", "--kernel", "6.12", "--panel", PANEL, "--set",
                         "driver=none", "--set", "writable=1", "--out", folder / "out", "--",
                         "sh", "-ec", BOOT], cwd=folder, capture_output=True, text=True)
    assert vm.returncode == 0, vm.stdout + vm.stderr
    assert "/updates/dkms/ssd16xx_epd.ko" in vm.stdout
    assert "links ../dri/card0 ../dri/card0 ../fb0\n" in vm.stdout
    assert vm.stdout.count("stranger 8\n") == 5 and "writable []\n" in vm.stdout
    assert "vcom 8\n" in vm.stdout
    assert re.search(r"^saved 9 [0N]$", vm.stdout, re.MULTILINE)

    epdctl("show", folder / "photo.jpg", "--panel", PANEL, "--preview", folder / "wanted.png")
    glass, wanted = (Image.open(folder / name).convert("RGB")
                     for name in ("out/glass.png", "wanted.png"))
    assert len(wanted.getcolors()) == 3 and glass.tobytes() == wanted.tobytes()


def assert_the_overlay_outlives_updates(root):
    overlay = (root / OVERLAY).read_bytes()
    apt_hook = "eval $(apt-config dump DPkg::Post-Invoke --format '%v%n' | grep ssd16xx)"
    for update in ("run-parts --regex ssd16xx /etc/kernel/postinst.d",
                   "run-parts /etc/initramfs/post-update.d", apt_hook):
        root.run(f"rm -r /boot/firmware/overlays; mkdir /boot/firmware/overlays; {update}")
        assert (root / OVERLAY).read_bytes() == overlay
    assert root.run(apt_hook) == ""


def use_and_remove(root, before, removal, folder, kernel):
    assert root.run("dkms status").count("installed") == 1
    assert_it_boots(root, root.changes() - before, folder, kernel)
    assert_the_overlay_outlives_updates(root)
    assert "PROBLEM" not in root.run(f"epdctl setup {PANEL} waveshare")
    root.run("epdctl setup --undo; touch /etc/epdctl.conf; python3 -c 'import ssd16xx_epd'")
    assert not (root / "/etc/udev/rules.d/59-ssd16xx-epd-upgraded.rules").exists()

    root.run(removal)
    assert {path for path in root.changes() ^ before if not re.match(BOOKKEEPING, path)} == set()
    assert "ssd16xx" not in (root / f"/usr/lib/modules/{kernel.release}/modules.dep").read_text()


def test_make_install_from_a_git_url(root, tmp_path, kernel):
    if not (CHECKOUT / ".git").exists():
        pytest.skip("this is not a git checkout")
    root.run(f"git config --global safe.directory '*'; git clone -q file://{CHECKOUT} /tmp/a")
    before = root.changes()
    said = root.run("make -C /tmp/a install; git -C /tmp/a status --short --ignored")
    assert "Skipped 5.15.0-old" in said and "Skipped 6.6.0-cloud" in said
    assert "warning" not in said and "!!" not in said and "??" not in said
    root.run("mv /tmp/a /tmp/moved")
    use_and_remove(root, before, "make -C /tmp/moved uninstall", tmp_path, kernel)


def test_packages(root, tmp_path, kernel):
    before = root.changes()
    root.run(f"make -C {CHECKOUT} deb DEB_DIR=/tmp/debs")
    tags = root.run("lintian --allow-root --fail-on error,warning,info -I /tmp/debs/*.deb")
    assert not re.search("^[EWI]: ", tags, re.MULTILINE)
    root.run("dpkg -i /tmp/debs/*.deb")
    assert "apt purge" in root.run(f"make -C {CHECKOUT} install", code=2)
    use_and_remove(root, before, "dpkg --purge epdctl ssd16xx-epd-dkms", tmp_path, kernel)


@pytest.mark.parametrize("running, bits, with_headers, without, cure", [
    ("6.12.9+rpt-rpi-v8", 64, ["6.12.9+rpt-rpi-v8", "6.12.47+rpt-rpi-2712"], "6.12.47+rpt-rpi-v8",
     "--no-install-recommends linux-headers-6.12.47+rpt-rpi-v8\n"),
    ("6.1.0-rpi7-rpi-v8", 32, ["6.6.31+rpt-rpi-v7l"], "6.6.31+rpt-rpi-v8", "arm_64bit=0"),
    ("6.12.47+rpt-rpi-v8", 32, ["6.12.47+rpt-rpi-v7"], "6.12.47+rpt-rpi-v8",
     "Install the 64-bit Raspberry Pi OS.\nmake"),
])
def test_no_headers_for_the_kernel_that_will_boot(root, running, bits, with_headers, without, cure):
    pretend_to_run(root, running, bits)
    for release in with_headers:
        add_headers(root, release, "")
    root.run(f"mkdir -p /usr/lib/modules/{without}/kernel")
    before = root.changes()
    said = root.run(f"make -C {CHECKOUT} install", code=2)
    assert cure in said and ("linux-headers" in said) == (bits == 64)
    assert root.changes() == before


def test_the_kernel_that_will_boot_cannot_run_the_driver(root):
    pretend_to_run(root, "6.6.0-cloud", 64)
    put(root / "/", "usr/local/bin/dkms",
        '#!/bin/sh\n[ "$4" != 6.6.0-cloud ] || exit 77\n').chmod(0o755)
    said = root.run(f"CFLAGS=-O0 make -C {CHECKOUT} install", code=2)
    assert "6.6.0-cloud is the kernel that will boot" in said and "Installed" not in said


def test_the_kernel_that_will_boot_is_first_and_the_others_may_fail(root, kernel):
    pretend_to_run(root, "6.6.0-cloud", 64)
    put(root / "/", "usr/local/bin/dkms",
        '#!/bin/sh\n[ "$1" = add ] || [ "$4" = 6.6.0-cloud ]\n').chmod(0o755)
    said = root.run(f"CFLAGS=-O0 make -C {CHECKOUT} install")
    assert re.findall(r"Building the module for (\S+)", said) == [
        "6.6.0-cloud", "5.15.0-old", kernel.release]
    assert f"did not build for {kernel.release}" in said and "Installed" in said
    assert re.search(r"Building epdctl and the overlay \.{10}", said)


@pytest.mark.parametrize("free_mib, cgroup_limit, jobs", [
    (8000, "max", 4), (420, "max", 2), (100, "max", 1), (8000, 400 << 20, 2)])
def test_jobs_fit_the_memory(root, free_mib, cgroup_limit, jobs):
    for path, text in (("proc/meminfo", f"MemAvailable:   {free_mib << 10} kB"),
                       ("proc/self/cgroup", "0::/user.slice/session"),
                       ("sys/fs/cgroup/user.slice/memory.max", cgroup_limit)):
        put(root / "/tmp", path, f"{text}\n")
    assert root.run(f"""mount --bind /tmp/sys /sys; mount --bind /tmp/proc /proc
                        {CHECKOUT}/packaging/build-jobs 4""") == f"{jobs}\n"


def test_cross_building_for_an_image(tmp_path):
    kernel, image = kernels.get("armhf"), tmp_path / "image"
    for_epdctl = dict(word.split("=", 1) for word in userland.make_variables("armhf"))
    subprocess.run(["make", "-s", "-j2", "install", f"DESTDIR={image}", "PREFIX=/usr",
                    f"BUILD={tmp_path}/build", f"KDIR={kernel.build}", *kernel.make()[3:],
                    f"CC={for_epdctl.pop('CC')}"],
                   cwd=CHECKOUT, env=os.environ | for_epdctl | {"CFLAGS": "-O0"}, check=True)
    module, = image.glob(f"lib/modules/{kernel.release}/*/ssd16xx_epd.ko*")
    assert b"ARMv7" in subprocess.check_output(["/sbin/modinfo", "-F", "vermagic", module])
    assert (image / "usr/bin/epdctl").read_bytes()[18] == 40, "the ELF header's e_machine"
    assert (image / "usr/share/ssd16xx-epd/ssd16xx-epd.dtbo").exists()
    assert not (image / "usr/src").exists() and not (image / "etc").exists()


def test_destdir_and_installing_over_another_version(tmp_path):
    def make(target):
        subprocess.run(["make", "-s", target, f"DESTDIR={tmp_path}", "PREFIX=/usr"],
                       cwd=CHECKOUT, env=os.environ | {"CFLAGS": "-O0"}, check=True)

    put(tmp_path, "usr/bin/other")
    put(tmp_path, "usr/src/ssd16xx-epd-0.1.0/old.c")
    put(tmp_path, "usr/share/ssd16xx-epd/installed-files", "/usr/share\n/usr/share/ssd16xx-epd\n"
        "/usr/src\n/usr/src/ssd16xx-epd-0.1.0\n/usr/src/ssd16xx-epd-0.1.0/old.c\n")
    make("install")
    source, = (tmp_path / "usr/src").iterdir()
    assert {os.path.splitext(name)[1] or name for name in os.listdir(source)} == {
        ".c", ".h", ".conf", "Kbuild", "driver", "packaging"}
    assert "/usr/bin/epdctl restore" in (
        tmp_path / "usr/lib/udev/rules.d/60-ssd16xx-epd.rules").read_text()
    for kept in ("udev/rules.d/59-ssd16xx-epd-upgraded.rules",
                 "modprobe.d/ssd16xx-epd-defaults.conf"):
        (tmp_path / "etc" / kept).unlink()
    make("uninstall")
    assert not [path for path in (tmp_path / "etc").rglob("*") if not path.is_dir()]
    shutil.rmtree(tmp_path / "etc")
    assert [path.name for path in tmp_path.rglob("*")] == ["usr", "bin", "other"]
