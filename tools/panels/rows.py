# SPDX-License-Identifier: GPL-2.0-only
"""Reads the panel descriptions (rows) in panels.c, by compiling it with the host's C compiler."""
import functools
import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
TABLES = ["driver/description/chips.c", "driver/description/waveforms.c"]

# Enough of the kernel's headers for the driver's tables, which are only data
KERNEL = """
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
typedef uint8_t u8; typedef uint16_t u16; typedef uint32_t u32;
typedef int8_t s8; typedef int16_t s16; typedef int32_t s32;
struct of_device_id { int unused; };
struct spi_device_id { int unused; };
#define BIT(n) (1u << (n))
#define GENMASK(high, low) ((2u << (high)) - BIT(low))
#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define HZ_PER_MHZ 1000000
#define MEGA 1000000
"""
PRINTER = r"""
#include <stdio.h>
#define SSD16XX_PANEL_IDS_H /* It is made from what this prints. */
#include "panels.c"

static void print(const char *row, const struct ssd16xx_panel *panel)
{
    for (const struct ssd16xx_product *p = panel->products; p->name; p++) {
        printf("%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t", row, p->compatible, p->title,
               p->other_names ?: "", p == panel->products ? "" : panel->products->name,
               (char *[]){ "none", "waveshare", "inky" }[p->wiring], panel->chip->name,
               ssd16xx_color_names[panel->colors]);
        for (int mode = 0; mode < SSD16XX_MODE_COUNT; mode++)
            if (panel->updates[mode].steps)
                printf("%s ", ssd16xx_mode_names[mode]);
        printf("\t%d %d %d %d %d\n", p->turn, panel->width, panel->height,
               panel->chip->sources, panel->chip->gates);
    }
}
"""


@dataclass(frozen=True)
class Product:
    """One product that a row describes.

    The fields are those of panels.h, and `row` is the row's C identifier.
    """

    row: str
    vendor: str
    name: str
    title: str
    other_names: str
    same_as: str
    wiring: str
    controller: str
    colors: str
    modes: tuple[str, ...]
    turn: int
    width: int
    height: int
    sources: int
    gates: int

    @property
    def listed(self) -> bool:
        return self.width > 0

    @property
    def compatibles(self) -> tuple[str, ...]:
        return (f"{self.vendor},{self.name}",) + (f"solomon,{self.controller}",) * self.listed


def _parse(line: str) -> Product:
    row, compatible, title, others, same_as, wiring, chip, colors, modes, numbers = line.split("\t")
    vendor, name = compatible.split(",")
    return Product(row, vendor, name, title, others, same_as, wiring,
                   chip.replace("il3895", "ssd1673"), colors,
                   tuple(sorted(modes.split(), key=lambda mode: mode != "full")),
                   *map(int, numbers.split()))


@functools.cache
def products(checkout: Path = CHECKOUT) -> list[Product]:
    """Every product, in the order of panels.c."""
    names = re.findall(r"^static const struct ssd16xx_panel (\w+) =",
                       (checkout / "panels.c").read_text(), re.MULTILINE)
    calls = "".join(f'print("{name}", &{name});' for name in names)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "linux").mkdir()
        for source in *checkout.glob("panels.[ch]"), *checkout.glob("driver/description/*.[ch]"):
            for header in re.findall(r"#include <(linux/\w+\.h)>", source.read_text()):
                (folder / header).touch()
        (folder / "kernel.h").write_text(KERNEL)
        (folder / "print.c").write_text(f"{PRINTER}int main(void) {{ {calls} }}")
        subprocess.run(["cc", "-include", f"{folder}/kernel.h", "-I", scratch, "-iquote", ".",
                        "-iquote", "driver", "-o", f"{folder}/print", f"{folder}/print.c",
                        *TABLES], cwd=checkout, check=True)
        printed = subprocess.check_output(folder / "print", text=True)
    return [_parse(line) for line in printed.splitlines()]
