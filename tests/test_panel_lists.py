# SPDX-License-Identifier: GPL-2.0-only
"""A panel or parameter is in every list that should have it, and described the same in each."""
import re
import subprocess

import pytest
from epdctl_host import epdctl, put
from overlay_host import CHECKOUT, compile_overlay, read_tree

# Enough of the kernel's headers to compile the driver's tables, which are only data
KERNEL = """
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
typedef uint8_t u8; typedef uint16_t u16; typedef uint32_t u32;
typedef int8_t s8; typedef int16_t s16; typedef int32_t s32;
typedef uintptr_t kernel_ulong_t;
struct of_device_id { char compatible[128]; const void *data; };
struct spi_device_id { char name[32]; kernel_ulong_t driver_data; };
#define MODULE_DEVICE_TABLE(bus, table)
#define BIT(n) (1u << (n))
#define GENMASK(high, low) ((2u << (high)) - BIT(low))
#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define HZ_PER_MHZ 1000000
#define MEGA 1000000
"""
PRINTER = r"""
#include <stdio.h>
#include "description/chips.h"
#include "panels.h"
int main(void)
{
    for (int i = 0; ssd16xx_of_ids[i].data; i++) {
        const struct ssd16xx_panel *panel = ssd16xx_of_ids[i].data;

        printf("%s %s %s %s %dx%d %s %dx%d\n", ssd16xx_of_ids[i].compatible,
               ssd16xx_spi_ids[i].name, panel->name, panel->chip->name, panel->width,
               panel->height, (char *[]){ "bw", "bwr", "bwy" }[panel->colors],
               panel->chip->sources, panel->chip->gates);
    }
}
"""
TABLES = ["panels.c", "driver/description/chips.c", "driver/description/waveforms.c"]


class Row:
    def __init__(self, line):
        self.compatible, self.name, self.own_name, chip, self.size, self.colors, self.limit = \
            line.split()
        self.chip = chip.replace("il3895", "ssd1673")
        self.listed = self.size != "0x0"
        self.compatibles = (self.compatible,) + (f"solomon,{self.chip}",) * self.listed


@pytest.fixture(scope="module")
def driver(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")
    kernel = put(folder, "kernel.h", KERNEL)
    for source in [*CHECKOUT.glob("*.h"), *CHECKOUT.glob("driver/**/*.h"),
                   *(CHECKOUT / name for name in TABLES)]:
        for header in re.findall(r"#include <(linux/.*)>", source.read_text()):
            put(folder, header)
    subprocess.run(["cc", "-w", "-include", kernel, "-I", folder, "-iquote", CHECKOUT,
                    "-iquote", CHECKOUT / "driver", "-o",
                    folder / "print", put(folder, "print.c", PRINTER), *TABLES],
                   cwd=CHECKOUT, check=True)
    rows = [Row(line) for line in subprocess.check_output(folder / "print", text=True).splitlines()]
    assert len(rows) > 50
    return rows


@pytest.fixture(scope="module")
def overrides(tmp_path_factory):
    return read_tree(compile_overlay(tmp_path_factory.mktemp("overlay")))["/__overrides__"]


def binding():
    file, = (CHECKOUT / "dt-bindings").glob("**/*.yaml")
    return pytest.importorskip("yaml").safe_load(file.read_text())


def test_the_driver_agrees_with_itself(driver):
    assert len({row.name for row in driver}) == len(driver)
    for row in driver:
        assert row.compatible.split(",")[1] == row.name
        assert row.name == (row.own_name if row.listed else row.chip)


def test_overlay(driver, overrides):
    found = {name: tuple(match[1].decode().split("\\0")) for name, value in overrides.items()
             if (match := re.search(rb"compatible=([^\0]*)", value))}
    assert found == {row.name: row.compatibles for row in driver}


def test_binding(driver):
    def values(schema):
        return schema.get("enum") or [schema["const"]]

    found = set()
    for choice in binding()["properties"]["compatible"]["oneOf"]:
        first, *rest = choice.get("items", [choice])
        found |= {(name, *(values(item)[0] for item in rest)) for name in values(first)}
    assert found == {row.compatibles for row in driver}


def test_the_overlay_can_set_every_property_of_the_binding(overrides):
    found = set(re.findall(r"solomon,[a-z-]+(?=[:?\0])",
                           b"".join(overrides.values()).decode("latin-1")))
    assert found == {name for name in binding()["properties"] if name.startswith("solomon,")}


def test_epdctl(driver):
    table, controllers = epdctl("panels").split("\n\n")
    assert {tuple(line.split()[:4]) for line in table.splitlines()[1:]} == {
        (row.name, row.size, row.colors, row.chip) for row in driver if row.listed}
    assert set(re.findall(r"(\w+) +up to (\S+)", controllers)) == {
        (row.name, row.limit) for row in driver if not row.listed}


def test_epdctl_implies_the_same_wiring_as_the_overlay(driver, overrides, tmp_path):
    for row in (row for row in driver if row.listed):
        config = put(tmp_path, "config.txt", f"dtoverlay=ssd16xx-epd,{row.name},dc-gpio=17")
        said = epdctl("doctor", "--root", tmp_path, "--config", config, code=1)
        fragments = overrides[row.name][4:].split(b"\0")[0].decode()
        assert {"+0+1": "needs its wiring", "+0+1+10": "both reset-gpio",
                "+0+1+11": "both busy-gpio"}[fragments] in said, row.name


def test_overlay_readme(driver, overrides):
    text = (CHECKOUT / "overlays/README").read_text().partition("Params:")[2]
    entries = dict(re.findall(r"^ {1,8}(\S+)((?:.*)(?:\n {32}.*)*)", text, re.MULTILINE))
    assert set(entries) == {re.sub(r"spi\d-\d", "spi<n>-<m>", name) for name in overrides}
    for row in driver:
        assert not row.listed or row.size in entries[row.name]


@pytest.mark.parametrize("file", ["epdctl.1", "epdctl.bash"])
def test_manual_and_completion_have_every_parameter(driver, overrides, file):
    words = re.findall(r"[\w-]+", (CHECKOUT / "tools/epdctl" / file).read_text().replace("\\", ""))
    parameters = {name for name in overrides if not name.startswith("spi")}
    assert parameters - {row.name for row in driver} <= set(words)


def test_docs(driver):
    text = (CHECKOUT / "docs/using/panels.md").read_text()
    rows = re.findall(r"^\| `([^`]+)` \|.*?(\d+x\d+)", text, re.MULTILINE)
    controllers = {row.name for row in driver if not row.listed}
    assert {row for row in rows if row[0] not in controllers} == {
        (row.name, row.size) for row in driver if row.listed}
