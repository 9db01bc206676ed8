# SPDX-License-Identifier: GPL-2.0-only
"""One boot of a whole system in QEMU, from power-on to power-off."""
import base64
import json
import re
import shlex
import socket
import subprocess
import time

from PIL import Image

# The timeout for each wait, in the host's time. It is long because the host may be busy.
PATIENCE_S = 900
PANEL = "/sys/kernel/debug/epd-virt/0"
CONTROLS = "/sys/bus/spi/devices/spi*/epaper"
SPLASH, DESKTOP, CONSOLE = (0, 0, 255), (160, 255, 160), (170, 0, 0)
# ttyS0 is not the last console=, so it is not /dev/console and gets only kernel messages.
COMMAND_LINE = ("root=sd rootfstype=9p rootflags=trans=virtio,cache=loose,msize=512000 rw "
                "fsck.mode=skip console=ttyS0 console=tty1 quiet panic=-1 mitigations=off "
                "tsc=reliable tsc_early_khz=1000000 no_timer_check cryptomgr.notests nowatchdog "
                "i8042.noaux audit=0 lsm=capability init_on_alloc=0")


def share(picture, colour):
    counts = {found: count for count, found in picture.getcolors(picture.width * picture.height)}
    return counts.get(colour, 0) / (picture.width * picture.height)


class Machine:
    def __init__(self, root, kernel, folder, panel, hdmi, desktop, words):
        self.folder, self.hdmi, self.desktop = folder, hdmi, desktop
        self.log = folder / "serial.txt"
        words += (" splash plymouth.ignore-serial-consoles" if desktop else
                  " plymouth.enable=0 systemd.unit=multi-user.target")
        (shell, their_shell), (monitor, their_monitor) = socket.socketpair(), socket.socketpair()
        # -icount ties the guest's clock to the instructions run, so that a busy host does not trip
        # the guest's timeouts.
        self.qemu = subprocess.Popen([
            "qemu-system-x86_64", "-nodefaults", "-display", "none", "-no-reboot", "-m", "1024",
            "-icount", "shift=0", "-serial", f"file:{self.log}",
            "-kernel", root / f"/boot/vmlinuz-{kernel}",
            "-initrd", root / f"/boot/initrd.img-{kernel}",
            "-append", f'{COMMAND_LINE} {words} epd_panel="{panel}"',
            "-virtfs", f"local,path={root / '/'},mount_tag=sd,security_model=none,multidevs=remap",
            # Like a Pi's HDMI, this is not a boot VGA device, which the kernel and wlroots would
            # prefer to the panel.
            *(["-device", "secondary-vga,xres=800,yres=600"] if hdmi else []),
            "-device", "virtio-serial", "-device", "virtserialport,chardev=shell",
            "-chardev", f"socket,id=shell,fd={their_shell.fileno()}",
            "-chardev", f"socket,id=monitor,fd={their_monitor.fileno()}",
            "-mon", "monitor,mode=control",
        ], stdin=subprocess.DEVNULL, pass_fds=[their_shell.fileno(), their_monitor.fileno()])
        shell.settimeout(PATIENCE_S)
        self.shell, self.monitor = shell.makefile("rwb"), monitor.makefile("rw")
        for end in shell, their_shell, monitor, their_monitor:
            end.close()

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        try:
            if failure and failure is not TimeoutError and self.qemu.poll() is None:
                print(self.run("journalctl -b --no-pager | tail -n 150"))
        finally:
            self.qemu.kill()
            self.qemu.wait()

    def output(self, script, code=0):
        self.shell.write(base64.b64encode(script.encode()) + b"\n")
        self.shell.flush()
        status, _, encoded = self.shell.readline().partition(b" ")
        assert status, f"the machine has gone:\n{self.log.read_text()}"
        output = base64.b64decode(encoded)
        assert int(status) == code, f"{script}\n{output.decode(errors='replace')}"
        return output

    def run(self, script, code=0, user=None):
        if user:
            script = (f"cd /home/pi; setpriv --reuid {user} --regid {user} --init-groups"
                      f" --reset-env sh -ec {shlex.quote(script)}")
        return self.output(script, code).decode(errors="replace").strip()

    def until(self, condition, what):
        deadline = time.monotonic() + PATIENCE_S
        while not condition():
            assert time.monotonic() < deadline, f"never saw {what}"
            time.sleep(2)

    def _qmp(self, command, **arguments):
        print(json.dumps({"execute": command, "arguments": arguments}), file=self.monitor,
              flush=True)
        while not json.loads(self.monitor.readline()).keys() & {"return", "error"}:
            pass

    def press(self, key):
        self._qmp("qmp_capabilities")
        self._qmp("send-key", keys=[{"type": "qcode", "data": key}])

    def screen(self):
        """What HDMI shows."""
        self._qmp("qmp_capabilities")
        self._qmp("screendump", filename=str(self.folder / "hdmi.ppm"))
        return Image.open(self.folder / "hdmi.ppm").convert("RGB")

    def expect_on_hdmi(self, colour):
        self.until(lambda: share(self.screen(), colour) > 0.8, f"{colour} on HDMI")

    def facts(self, name):
        return dict(line.split(" ", 1) for line in self.run(f"cat {PANEL}/{name}").splitlines())

    def refreshes(self):
        self.run("epdctl wait")
        return int(self.facts("stats")["refreshes"])

    def glass(self):
        info = self.facts("info")
        picture = Image.frombytes("L", (int(info["width"]), int(info["height"])),
                                  self.output(f"cat {PANEL}/glass"))
        picture.save(self.folder / "glass.png")
        return picture

    def expect_text_on_glass(self):
        """Waits for black text on white. Glass that was never refreshed is half black."""
        self.until(lambda: 0.8 < share(self.glass(), 255) < 0.995, "text on the panel")

    def control(self, name):
        return self.run(f"cat {CONTROLS}/{name}")

    def holders(self, card="/dev/epaper/card"):
        """The programs that have a card open."""
        clients = self.run(f"card=$(readlink -f {card}); "
                           "cat /sys/kernel/debug/dri/${card##*card}/clients")
        return {line.split()[0] for line in clients.splitlines()[1:]}

    def seats(self):
        return self.run("ls /run/systemd/seats").split()

    def _see_splash(self, unit, watch):
        self.run(f"""until [ "$(systemctl is-active {unit})" = activating ]; do sleep 1; done
                     udevadm settle || true; plymouth --ping""")
        if self.hdmi:
            self.expect_on_hdmi(SPLASH)
        # Plymouth uses fbdev devices only after its DeviceTimeout of 8 s.
        self.run("sleep 9")
        watch(self)
        self.run("(sleep 1; echo >/run/splash-seen) &")

    def start_up(self, during_splash=lambda machine: None):
        if self.desktop:
            self._see_splash("boot-splash", during_splash)
        self.run("systemctl is-system-running --wait || true; udevadm settle")
        failed = self.run("systemctl --failed --no-legend")
        assert "epdctl" not in failed, failed

    def power_off(self, during_splash=lambda machine: None):
        """Powers off, and returns the final state that the virtual panel logs, as a dict."""
        self.run("dmesg --console-level debug; systemctl poweroff --no-block")
        if self.desktop:
            self._see_splash("last-splash", during_splash)
        self.qemu.wait(PATIENCE_S)
        log = self.log.read_text(errors="replace")
        final = re.search("epd-virt: final (.*)", log)
        assert final and "Call Trace" not in log, log
        words = dict(word.split("=") for word in final[1].split())
        assert (words["violations"], words["analog_on"]) == ("0", "0"), final[0]
        return words
