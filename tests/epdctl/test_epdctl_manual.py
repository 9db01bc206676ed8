# SPDX-License-Identifier: GPL-2.0-only
"""The help, the manual page and the completion agree with the program."""
import re
import subprocess

import pytest

from tests.lib.epdctl import NO_PANEL, USAGE
from tests.lib.host.epdctl import epdctl, program
from vm.common import CHECKOUT

SOURCE = CHECKOUT / "tools/epdctl"


def commands():
    return re.findall(r"^  ([a-z]+) ", epdctl("--help"), re.MULTILINE)


def test_every_command_and_option_is_in_the_manuals():
    manual = (SOURCE / "epdctl.1").read_text().replace("\\-", "-")
    guide = (CHECKOUT / "docs/using/epdctl.md").read_text()
    assert len(commands()) > 10
    for command in commands():
        assert re.search(rf"^\.TP\n\.B[IR]? {command}\b", manual, re.MULTILINE), command
        assert f"| `{command}" in guide, command
        for option in re.findall(r" (--[a-z-]+)", epdctl(command, "--help")):
            assert option in manual, option


def test_the_version_is_the_same_everywhere():
    version = epdctl("--version").split()[1]
    assert f'PACKAGE_VERSION="{version}"' in (CHECKOUT / "dkms.conf").read_text()
    assert (CHECKOUT / "debian/changelog").read_text().startswith(f"ssd16xx-epd ({version})")


def test_help_with_a_command():
    assert epdctl("help", "show") == epdctl("show", "--help") == epdctl("--help", "show")
    assert epdctl("help", "help") == epdctl("help") == epdctl("--help")
    assert "'paint' is not a command" in epdctl("help", "paint", code=USAGE)


@pytest.mark.parametrize("separator", [[], ["--"]])
def test_run_passes_on_all_that_follows_the_program(separator, tmp_path):
    words = ["--help", "-d", "--", "--root", "", "-x"]
    said = epdctl("run", "--panel", "epd2in13-v4", "--preview", tmp_path / "out.png", *separator,
                  "printf", "<%s>", *words)
    assert said.startswith("".join(f"<{word}>" for word in words))


def test_usage_errors(tmp_path):
    assert "Usage" in epdctl(code=USAGE)
    assert "not a command" in epdctl("paint", code=USAGE)
    assert "usage: epdctl show" in epdctl("show", code=USAGE)
    assert "--colour" in epdctl("clear", "--colour", code=USAGE)
    assert "off on" in epdctl("console", "maybe", code=USAGE)
    assert "epdctl doctor" in epdctl("--root", tmp_path, "clear", code=NO_PANEL)


@pytest.mark.parametrize("words, wanted", [
    (["s"], {"show", "screenshot", "status", "set", "setup", "serve"}),
    (["help", "te"], {"text", "test"}),
    (["-d", "spi0.1", "cl"], {"clear"}),
    (["-d", "spi0.1", "refresh", "fa"], {"fast"}),
    (["run", "--panel", "epd2in9-v2", "mkdi"], {"mkdir"}),
    (["run", "python3", "-d", "epdctl.b"], {"epdctl.bash"}),
    (["lend", "--", "mkdi"], {"mkdir"}),
    (["text", "--align", "l"], {"left"}),
    (["text", "--valign", "b"], {"bottom"}),
    (["text", "--font", "./epdctl.b"], {"./epdctl.bash"}),
    (["setup", "epd2in9-"], {"epd2in9-v1", "epd2in9-v2", "epd2in9-v3"}),
    (["setup", "epd2in9-v2", "rot"], {"rotation="}),
    (["show", "--sc"], {"--scale"}),
    (["show", "--refresh", "f"], {"full", "fast"}),
    (["show", "epdctl.b"], {"epdctl.bash"}),
    (["console", ""], {"on", "off"}),
])
def test_completion(words, wanted):
    script = ('. ./epdctl.bash; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
              '_epdctl "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"')
    output = subprocess.check_output(["bash", "-c", script, "bash", program(), *words], cwd=SOURCE)
    assert set(output.decode().split()) == wanted
