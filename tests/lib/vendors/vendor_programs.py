# SPDX-License-Identifier: GPL-2.0-only
"""The vendors' own programs for each panel, as arguments for witness.py."""
import os

WITNESS = os.path.join(os.path.dirname(os.path.abspath(__file__)), "witness.py")
PYTHON = "RaspberryPi_JetsonNano/python"
MODULES = """1in54 1in54_V2 1in54b_V2 2in13 2in13_V2 2in13_V3 2in13_V4 2in13b_V4 2in15b 2in66 2in66b
    2in7_V2 2in7b_V2 2in9 2in9_V2 2in9b_V4 3in7 4in2_V2 4in2b_V2 4in26 5in79 5in79b 7in5_HD 7in5b_HD
    13in3k 13in3b""".split()
SEPARATE = {"2in15b": "2in15_e-Paper_B", "3in97": "3in97_e-Paper", "5in0": "5inch_e-Paper"}
FIRST_VERSIONS = "1in54", "2in13", "2in9"
INKYS = [f"inky-{board}-{color}" for color in ("black", "red", "yellow")
         for board in ("phat", "what", "phat-ssd1608", "what-ssd1683")]
INKYS += ["inky-phat-red-ht", "inky-what-red-ht"]


def _waveshare(folder, module, demo_suffix="", module_suffix=""):
    panel = "epd" + module.lower().replace("_", "-") + "-v1" * (module in FIRST_VERSIONS)
    demo = f"{folder}/examples/epd_{module}_test{demo_suffix}.py"
    return panel, "EPD_WAVESHARE", ["waveshare", "{}/" + demo, f"epd{module}{module_suffix}"]


# For each program: its panel, the environment variable that holds the path of the vendor's
# checkout, and the arguments for witness.py
PROGRAMS = {module: _waveshare(PYTHON, module) for module in MODULES}
PROGRAMS["4in2b_V2_old"] = _waveshare(PYTHON, "4in2b_V2", "_old", "_old")
PROGRAMS |= {f"separate-{module}": _waveshare(f"E-paper_Separate_Program/{folder}/{PYTHON}", module)
             for module, folder in SEPARATE.items()}
PROGRAMS |= {panel: (panel, "EPD_INKY", ["inky", "{}"]) for panel in INKYS}


def command(name, screen):
    """The command line for program @name, or None if the vendor's checkout is not set."""
    _, variable, arguments = PROGRAMS[name]
    checkout = os.environ.get(variable)
    return checkout and ["/usr/bin/python3", "-B", WITNESS, str(screen),
                         *[argument.format(checkout) for argument in arguments]]
