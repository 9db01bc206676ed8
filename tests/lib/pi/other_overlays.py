# SPDX-License-Identifier: GPL-2.0-only
"""A made-up base devicetree, and one overlay for each way the Pi's own overlays claim a pin."""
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
    # This overlay's parameters select the chip select by path, and add the references to &gpio.
    "lcd": """
        off: fragment@0 { target-path = "spi0/spidev@0"; __overlay__ { status = "disabled"; }; };
        fragment@1 { target-path = "spi0"; __overlay__ { lcd: display@0 { reg = <0>; }; }; };
        fragment@2 { target = <&lcd>; __dormant__ { reset-gpios = <&gpio 17 0>; }; };
        __overrides__ {
            ce1 = <&off>, "target-path=spi0/spidev@1", <&lcd>, "reg:0=1";
            dc = <&lcd>, "dc-gpios:0=", <&gpio>, <&lcd>, "dc-gpios:4", <&lcd>, "dc-gpios:8=0";
            reset = <0>, "=2";
            side = <&lcd>, "te-gpios:0=", <&gpio>, <&lcd>, "te-gpios:4{left=24,up='17',right=",
                   <25>, "=5}", <&lcd>, "te-gpios:8=0";
        };""",
    # The next two overlays only enable a device whose pins are declared in the base tree.
    "parallel": """fragment@0 { target = <&dpi>; __overlay__ { status = "okay"; }; };""",
    "serial": """fragment@0 { target = <&uart4>; __overlay__ { status = "okay"; }; };""",
    "expander": """
        fragment@0 { target-path = "/"; __overlay__ {
            far: far { gpio-controller; #gpio-cells = <3>; };
            lamp: lamp { gpios = <&far 17 24 25>, <0>, <&gpio 5 0>; };
        }; };
        __overrides__ { pin = <&lamp>, "gpios:24"; };""",
    "half-valid": """
        fragment@0 { target-path = "/"; __overlay__ { lamp { gpios = <&gpio 17 0>; }; }; };
        fragment@1 { target-path = "/nowhere"; __overlay__ { status = "okay"; }; };""",
    "narrow-bus": """
        fragment@0 { target = <&spi0>; __overlay__ { cs-gpios = <&gpio 8 1>; }; };
        fragment@1 { target = <&spi0_cs_pins>; __overlay__ { brcm,pins = <8>; }; };
        fragment@2 { target = <&spi0_pins>; __dormant__ { brcm,pins = <10 11>; }; };
        __overrides__ { no_miso = <0>, "=2"; };""",
}

OVERLAY_MAP = """
    old-lcd { renamed = "lcd,ce1,reset"; };
    only-pi5 { bcm2712; };
    buttons { bcm2835; bcm2711 = "hog"; };"""

BOARD = """
    aliases { spi0 = &spi0; spi1 = &spi1; serial0 = &uart1; };
    gpio: gpio {
        #gpio-cells = <2>;
        spi0_pins: spi0 { brcm,pins = <9 10 11>; };
        spi0_cs_pins: spi0_cs { brcm,pins = <8 7>; };
        uart1_pins: uart1 { brcm,pins; };
        uart4_pins: uart4 { data { pins = "gpio8", "gpio9"; }; };
        dpi_pins: dpi { brcm,pins = <10 11 12 17 18>; };
        i2c_pins: i2c { brcm,pins = <2 3>; };
    };
    spi0: spi@0 {
        status = "disabled"; pinctrl-0 = <&spi0_pins &spi0_cs_pins>;
        cs-gpios = <&gpio 8 1>, <&gpio 7 1>;
        spidev0: spidev@0 { reg = <0>; };
        spidev@1 { reg = <1>; };
    };
    spi1: spi@1 { status = "disabled"; };
    uart1: serial@1 { pinctrl-0 = <&uart1_pins>; };
    uart4: serial@4 { status = "disabled"; pinctrl-0 = <&uart4_pins>; };
    dpi: dpi { status = "disabled"; pinctrl-0 = <&dpi_pins>; };
    i2c: i2c { status = "disabled"; pinctrl-0 = <&i2c_pins>; };
    led: led { gpios = <&gpio 42 0>; };
    __overrides__ { i2c_arm = <&i2c>, "status"; act_led_gpio = <&led>, "gpios:4"; };"""


@functools.cache
def compile_tree(body, header=""):
    source = f"/dts-v1/; {header} / {{ {body} }};"
    return subprocess.check_output(["dtc", "-q", "-@", "-O", "dtb"], input=source.encode())


def compiled(name):
    return compile_tree(SOURCES[name], "/plugin/;")
