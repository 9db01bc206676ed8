# SPDX-License-Identifier: GPL-2.0-only
"""Deliberate bugs for the driver, each with a case of `make test` that must then fail."""
from typing import NamedTuple


class Mutant(NamedTuple):
    name: str
    file: str
    right: str
    wrong: str
    case: str


MUTANTS = [
    Mutant("window-ends-a-byte-early", "driver/controller/address.c",
           "8 * part.x2 - 1", "8 * part.x2 - 9",
           "driver/interface/guest_exact_pictures.py::test_card_and_noise[aes200200a00]"),
    Mutant("damage-rounded-down", "driver/pixels/frame.h",
           "(pixels.x2 + 7) / 8", "pixels.x2 / 8",
           "driver/interface/guest_exact_pictures.py::"
           "test_damage_at_every_bit_offset[epd2in13-v1]"),
    Mutant("old-image-not-written", "driver/controller/update.c",
           "if (partial && !banked)", "if (false)",
           "driver/refresh/guest_frame_handover.py::test_frames_a_b_a[aes200200a00-off]"),
    Mutant("second-bank-not-written", "driver/controller/update.c",
           "if (partial || banked)", "if (partial && !banked)",
           "driver/interface/guest_exact_pictures.py::"
           "test_damage_at_every_bit_offset[epd2in13-v1]"),
    Mutant("ram-trusted-after-sleep", "driver/controller/controller.c",
           "\tctl->ram_in_step = false;\n", "",
           "driver/refresh/guest_frame_handover.py::"
           "test_partial_after_deep_sleep[aes200200a00-off-True]"),
    Mutant("no-busy-wait-after-soft-reset", "driver/controller/controller.c",
           "SSD16XX_SOFT_RESET, NULL, 0);\n\tssd16xx_wait(ctl);", "SSD16XX_SOFT_RESET, NULL, 0);",
           "driver/interface/guest_exact_pictures.py::test_card_and_noise[aes200200a00]"),
    Mutant("voltage-left-on", "driver/refresh/policy.c",
           "glass->power_down_at = now + hold_ms;", "",
           "driver/refresh/guest_voltage_and_sleep.py::"
           "test_voltage_stays_on_through_a_burst_and_goes_off_within_2_s[aes200200a00]"),
    Mutant("spi-error-ignored", "driver/controller/controller.c",
           "\tctl->fault = SSD16XX_FAULT_BUS;\n", "",
           "driver/hardware/guest_faults.py::"
           "test_frame_that_fails_half_way_is_not_shown_and_is_sent_again[0]"),
    Mutant("temperature-read-unsigned", "driver/controller/readback.c",
           "(s8)answer[0] * 16", "answer[0] * 16",
           "driver/hardware/guest_chip_features.py::"
           "test_hwmon_reads_the_internal_sensor[aes200200a00]"),
    Mutant("vcom-of-a-file-unchecked", "driver/description/lut_file.c",
           'return refuse_byte(parser, offset, "VCOM");', "return 0;",
           "driver/robustness/guest_bad_input.py::test_bad_waveform_files[ssd1681]"),
    Mutant("cold-refresh-cut", "driver/controller/timing.h",
           "LIMIT_MS\t100000", "LIMIT_MS\t30000",
           "driver/hardware/guest_faults.py::"
           "test_no_refresh_is_given_up_within_90_s[aes200200a00-full]"),
    Mutant("retries-never-stop", "driver/refresh/policy.c",
           "\t\tglass->failed_flashes += result->activated;\n", "",
           "driver/hardware/guest_cold_or_wrong_panel.py::"
           "test_retries_that_flash_stop_until_the_next_frame"),
    Mutant("red-change-taken-as-partial", "driver/refresh/policy.c",
           "facts->change.color || ", "",
           "driver/refresh/guest_quick_bw.py::"
           "test_clock_ticks_while_the_red_stays[epd2in9b-v4-off]"),
    Mutant("every-change-is-a-page", "driver/refresh/policy.c",
           "PAGE_AREA_PERMILLE\t333", "PAGE_AREA_PERMILLE\t0",
           "driver/refresh/guest_cleaning.py::test_minute_clock_is_cleaned_once_an_hour"),
    Mutant("request-used-up-while-frozen", "driver/refresh/policy.c",
           "\tif (!facts->held_back)\n\t\tpolicy->request =", "\tpolicy->request =",
           "driver/refresh/guest_frame_requests.py::"
           "test_mode_asked_for_under_freeze_stays_with_its_frame"),
    Mutant("frame-taken-while-frozen", "driver/refresh/refresh.c",
           "\tif (!held_back)\n\t\ttake_wanted_frame", "\ttake_wanted_frame",
           "epdctl/boot/guest_keep_picture.py::test_frame_that_comes_after_the_save_is_held_back"),
]
