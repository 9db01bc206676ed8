# SPDX-License-Identifier: GPL-2.0-only
"""Made-up overlays, one for each way in which the Raspberry Pi's own take a pin."""
import functools
import subprocess

SOURCES = {
    # A device on spi0.0 with an interrupt
    "can": """
        fragment@0 { target = <&spidev0>; __overlay__ { status = "disabled"; }; };
        fragment@1 { target = <&spi0>; __overlay__ { can: can@0 {
            reg = <0>; spi-max-frequency = <1000000>;
            interrupt-parent = <&gpio>; interrupts = <25 8>;
        }; }; };
        __overrides__ { interrupt = <&can>, "interrupts:0"; };""",
    "bitbang": """
        fragment@0 { target-path = "/"; __overlay__ {
            bus: bus { gpios = <&gpio 23 6>, <&gpio 24 6>; };
        }; };
        __overrides__ {
            clock = <&bus>, "gpios:16";
            spare = <&bus>, "gpios:16=", <5>, <&bus>, "gpios:4=17";
            enable = <&bus>, "status";
        };""",
    "remote": """
        fragment@0 { target = <&gpio>; __overlay__ {
            used: used { brcm,pins = <18>; };
            optional: optional { pins = "gpio4", "gpio17"; };
        }; };
        fragment@1 { target-path = "/"; __overlay__ { ir { pinctrl-0 = <&used>; }; }; };
        fragment@2 { target-path = "/"; __dormant__ { led { pinctrl-0 = <&optional>; }; }; };
        __overrides__ { gpio_pin = <&used>, "brcm,pins:0"; led = <0>, "-1=2"; };""",
    "hog": """
        fragment@0 { target = <&gpio>; __overlay__ { hog { gpio-hog; gpios = <25 0>; }; }; };""",
    "unheard-of": """
        fragment@0 { target = <&i2s_clk_consumer>; __overlay__ { status = "okay"; }; };""",
}


@functools.cache
def compiled(name):
    source = f"/dts-v1/; /plugin/; / {{ {SOURCES[name]} }};"
    return subprocess.check_output(["dtc", "-q", "-@", "-O", "dtb"], input=source.encode())
