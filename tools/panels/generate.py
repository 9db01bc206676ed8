# SPDX-License-Identifier: GPL-2.0-only
"""`make panels`: generates the match tables and every list of panels.

The lists are in the devicetree binding, the overlay, epdctl and the docs.
"""
import json
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path

from .rows import CHECKOUT, Product, products

BEGIN = 'From panels.c, by "make panels"'
END = "End of the generated part"
C_HEAD = f"/* SPDX-License-Identifier: GPL-2.0-only */\n/* {BEGIN}: do not edit. */"
# For each kind of wiring, the fragments that a panel's name enables in the overlay line
FRAGMENTS = {"none": "+0+1", "waveshare": "+0+1+10", "inky": "+0+1+11"}
THIRD_COLOR = {"bw": "", "bwr": "red", "bwy": "yellow"}
# Headings in the docs; any other vendor goes under the last.
MAKERS = {"waveshare": "Waveshare", "pimoroni": "Pimoroni", "adafruit": "Adafruit",
          "weact": "WeAct", "seeed": "Seeed", "gooddisplay": "Good Display", "": "Other makers"}


def heading(product: Product) -> str:
    return MAKERS.get(product.vendor, MAKERS[""])


def by_maker(everything: list[Product]) -> list[Product]:
    """The listed panels by maker and name. Waveshare's rows are in order of size, and stay so."""
    return sorted((product for product in everything if product.listed),
                  key=lambda product: (list(MAKERS.values()).index(heading(product)),
                                       "" if product.vendor == "waveshare" else product.name))


def controllers(everything: list[Product]) -> list[Product]:
    return sorted((product for product in everything if not product.listed),
                  key=lambda product: product.name)


def match_tables(everything: list[Product]) -> Iterator[str]:
    yield f"{C_HEAD}\n#ifndef SSD16XX_PANEL_IDS_H\n#define SSD16XX_PANEL_IDS_H\n"
    yield "const struct of_device_id ssd16xx_of_ids[] = {"
    for p in everything:
        yield f'\t{{ .compatible = "{p.compatibles[0]}", .data = &{p.row} }},'
    yield "\t{ }\n};\nMODULE_DEVICE_TABLE(of, ssd16xx_of_ids);\n"
    yield "/* The SPI core makes the modalias from the first compatible, without its vendor. */"
    yield "const struct spi_device_id ssd16xx_spi_ids[] = {"
    for p in everything:
        yield f'\t{{ "{p.name}", (kernel_ulong_t)&{p.row} }},'
    yield "\t{ }\n};\nMODULE_DEVICE_TABLE(spi, ssd16xx_spi_ids);\n\n#endif"


def epdctl_table(everything: list[Product]) -> Iterator[str]:
    yield f"{C_HEAD}\n\nconst struct panel panels[] = {{"
    for p in by_maker(everything):
        same_as = json.dumps(p.same_as) if p.same_as else "NULL"
        yield (f'\t{{ "{p.name}", "{p.controller}", {p.width}, {p.height}, "{p.colors}", '
               f'BOARD_{p.wiring.upper()},\n\t  {json.dumps(p.title)}, "{p.vendor}",\n'
               f'\t  "{" ".join(p.modes)}", "{p.other_names}", {same_as}, {p.turn} }},')
    yield "\t{}\n};\n\nconst struct controller controllers[] = {"
    for p in controllers(everything):
        yield f'\t{{ "{p.name}", {p.sources}, {p.gates} }},'
    yield "\t{}\n};"


def binding(everything: list[Product]) -> Iterator[str]:
    for chip in controllers(everything):
        names = sorted(p.compatibles[0] for p in by_maker(everything) if p.controller == chip.name)
        yield "      - items:\n          - enum:"
        yield from (f"              - {name}" for name in names)
        yield f"          - const: {chip.compatibles[0]}"
    yield "      - description: A panel that is not listed above\n        enum:"
    yield from (f"          - {chip.compatibles[0]}" for chip in controllers(everything))


def overlay(everything: list[Product]) -> Iterator[str]:
    for p in by_maker(everything) + controllers(everything):
        compatible = "\\\\0".join(p.compatibles)
        yield f'\t\t{p.name} = <0>, "{FRAGMENTS[p.wiring]}",'
        yield f'\t\t\t<&panel>, "compatible={compatible}";'


def overlay_readme(everything: list[Product]) -> Iterator[str]:
    for number, p in enumerate(by_maker(everything) + controllers(everything)):
        facts = ", ".join(filter(None, [f"{p.width}x{p.height}", THIRD_COLOR[p.colors]]))
        text = f"{p.title} ({facts})" if p.listed else f"Unlisted panel on the {p.title}"
        start = f"{'' if number else 'Params:':8}{p.name} "
        if len(start) > 32:
            yield start.rstrip()
            start = ""
        yield textwrap.fill(text, 80, initial_indent=start.ljust(32), subsequent_indent=" " * 32)


def manual(everything: list[Product]) -> Iterator[str]:
    for maker in MAKERS.values():
        if group := [p for p in by_maker(everything) if heading(p) == maker]:
            yield f"\n### {maker}\n\n| Name | Product | Pixels | Colour | Refreshes | Same as |"
            yield "|---" * 6 + "|"
        for p in group:
            modes = ", ".join("quick" if mode == "partial" and p.colors != "bw" else mode
                              for mode in p.modes)
            yield (f"| `{p.name}` | {p.title.removeprefix(maker + ' ')} | {p.width}x{p.height} | "
                   f"{THIRD_COLOR[p.colors]} | {modes} | {p.same_as and f'`{p.same_as}`'} |")
    yield ""


def files(checkout: Path) -> dict[str, str]:
    """What each generated file should hold, by its path in the checkout."""
    everything = products(checkout)
    marked = rf"{re.escape(BEGIN)}[^\n]*\n(.*?)^[^\n]*{END}"
    wanted = {}
    for name, part, write in (
            ("panel_ids.h", "(.*)", match_tables),
            ("tools/epdctl/panel-table.h", "(.*)", epdctl_table),
            ("dt-bindings/solomon,ssd16xx.yaml", marked, binding),
            ("overlays/ssd16xx-epd-overlay.dts", marked, overlay),
            # The format of the Pi's overlay README has no comments, so there are no markers here.
            ("overlays/README", r"^(Params:.*?)^ {8}waveshare ", overlay_readme),
            ("docs/using/panels.md", marked, manual)):
        text = (checkout / name).read_text()
        found = re.search(part, text, re.DOTALL | re.MULTILINE)
        if not found:
            raise SystemExit(f"{name}: cannot find the part to write; it must match {part}")
        lines = "".join(line + "\n" for line in write(everything))
        wanted[name] = text[:found.start(1)] + lines + text[found.end(1):]
    return wanted


def main() -> None:
    for name, text in files(CHECKOUT).items():
        if (CHECKOUT / name).read_text() != text:
            (CHECKOUT / name).write_text(text)
            print("Renewed", name)


if __name__ == "__main__":
    main()
