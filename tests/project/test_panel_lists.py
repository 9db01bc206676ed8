# SPDX-License-Identifier: GPL-2.0-only
"""The files that `make panels` generates from panels.c are up to date and agree with its rows."""
import re
import shutil

import pytest

from panels import generate, rows
from tests.lib.host.epdctl import epdctl, put
from tests.lib.host.overlay import compile_overlay, read_tree
from vm.common import CHECKOUT


@pytest.fixture(scope="module")
def products():
    return rows.products()


@pytest.fixture(scope="module")
def overrides(tmp_path_factory):
    return read_tree(compile_overlay(tmp_path_factory.mktemp("overlay")))["/__overrides__"]


def binding():
    file, = (CHECKOUT / "dt-bindings").glob("**/*.yaml")
    return pytest.importorskip("yaml").safe_load(file.read_text())


def test_the_generated_files_are_fresh():
    stale = [name for name, text in generate.files(CHECKOUT).items()
             if (CHECKOUT / name).read_text() != text]
    assert not stale, "run `make panels`"


def test_one_new_row_reaches_every_list(tmp_path):
    shutil.copytree(CHECKOUT / "driver", tmp_path / "driver")
    for name in "panels.h", *generate.files(CHECKOUT):
        put(tmp_path, name, (CHECKOUT / name).read_text())
    put(tmp_path, "panels.c", (CHECKOUT / "panels.c").read_text() + """
static const struct ssd16xx_panel made_up = {
    SOLD_AS(WEACT("made-up", "made up")), .chip = &ssd16xx_ssd1681,
    .width = 96, .height = 64,
};""")
    assert not [name for name, text in generate.files(tmp_path).items() if "made-up" not in text]


def test_no_name_is_used_twice(products):
    def plain(name):
        return re.sub("[-_]", "", name.lower())

    names = [name for product in products
             for name in {plain(name) for name in (product.name, *product.other_names.split())}]
    assert sorted(names) == sorted(set(names))
    # The SPI core limits a name to 32 bytes, including the terminating NUL.
    assert max(len(product.name) for product in products) < 32


def test_overlay(products, overrides):
    found = {name: tuple(match[1].decode().split("\\0")) for name, value in overrides.items()
             if (match := re.search(rb"compatible=([^\0]*)", value))}
    assert found == {product.name: product.compatibles for product in products}


def test_binding(products):
    def values(schema):
        return schema.get("enum") or [schema["const"]]

    found = set()
    for choice in binding()["properties"]["compatible"]["oneOf"]:
        first, *rest = choice.get("items", [choice])
        found |= {(name, *(values(item)[0] for item in rest)) for name in values(first)}
    assert found == {product.compatibles for product in products}


def test_the_overlay_can_set_every_property_of_the_binding(overrides):
    found = set(re.findall(r"solomon,[a-z-]+(?=[:?\0])",
                           b"".join(overrides.values()).decode("latin-1")))
    assert found == {name for name in binding()["properties"] if name.startswith("solomon,")}


def test_epdctl(products):
    assert sorted(epdctl("panels", "--names").split()) == sorted(p.name for p in products)


def test_epdctl_implies_the_same_wiring_as_the_overlay(products, overrides, tmp_path):
    for product in {product.wiring: product for product in products if product.listed}.values():
        config = put(tmp_path, "config.txt", f"dtoverlay=ssd16xx-epd,{product.name},dc-gpio=17")
        said = epdctl("doctor", "--root", tmp_path, "--config", config, code=1)
        fragments = overrides[product.name][4:].split(b"\0")[0].decode()
        assert {"+0+1": "needs its wiring", "+0+1+10": "both reset-gpio",
                "+0+1+11": "both busy-gpio"}[fragments] in said, product.name


def test_overlay_readme(overrides):
    text = (CHECKOUT / "overlays/README").read_text().partition("Params:")[2]
    assert set(re.findall(r"^ {1,8}(\S+)", text, re.MULTILINE)) == {
        re.sub(r"spi\d-\d", "spi<n>-<m>", name) for name in overrides}


@pytest.mark.parametrize("file", ["epdctl.1", "epdctl.bash"])
def test_manual_and_completion_have_every_parameter(products, overrides, file):
    words = re.findall(r"[\w-]+", (CHECKOUT / "tools/epdctl" / file).read_text().replace("\\", ""))
    parameters = {name for name in overrides if not name.startswith("spi")}
    assert parameters - {product.name for product in products} <= set(words)
