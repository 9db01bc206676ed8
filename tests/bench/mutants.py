# SPDX-License-Identifier: GPL-2.0-only
"""Deliberate bugs, each with a test that must then fail."""
from typing import NamedTuple


class Mutant(NamedTuple):
    name: str
    file: str
    right: str
    wrong: str
    case: str


MUTANTS = [
    # The controller and the refresh worker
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
    Mutant("long-reset-pulse-ignored", "driver/controller/controller.c",
           "if (asleep && kept_power)", "(void)kept_power;\n\tif (asleep)",
           "driver/refresh/guest_voltage_and_sleep.py::"
           "test_waking_waits_for_the_supply_if_a_stretched_reset_pulse_has_cut_it"),
    Mutant("slow-partial-taken-for-a-flash", "driver/controller/timing.c",
           "LONGEST_PARTIAL_MS\t1100U", "LONGEST_PARTIAL_MS\t900U",
           "driver/hardware/guest_measured_times.py::"
           "test_any_mix_of_the_published_lengths_has_partials[1585-1140-1050]"),
    Mutant("caret-left-hidden", "driver/refresh/policy.c",
           "return change->hides_caret && change->caret", "return change->caret",
           "driver/refresh/guest_blinking.py::"
           "test_typing_is_not_held_back_and_the_caret_comes_back_after_another_change"),
    Mutant("pause-forgotten-before-a-page-turn", "driver/refresh/policy.c",
           "glass->in_row = refreshes_in_row(glass, facts->settings, began) + 1;",
           "glass->in_row++;",
           "driver/refresh/guest_cleaning.py::"
           "test_photograph_is_one_full_refresh_beside_a_clock_or_after_its_caption"),
    Mutant("black-fades-on-every-chip", "driver/refresh/policy.c",
           " && !facts->config->panel.chip->keeps_black", "",
           "driver/refresh/guest_cleaning.py::"
           "test_black_that_fades_is_cleaned_after_100_small_changes[epd4in2-v2-0]"),
    Mutant("fast-cleaning-renews-itself", "driver/refresh/policy.c",
           "else if (result->mode == SSD16XX_FULL)", "else if (result->mode != SSD16XX_PARTIAL)",
           "driver/refresh/guest_cleaning.py::"
           "test_fast_waveform_cleans_where_it_is_proven_but_not_once_a_day_or_in_the_cold"),

    # Conversion to inks
    Mutant("byte-left-of-a-change-reused", "driver/pixels/edges.c",
           "(u32)(lacking & EACH(EQUALS_ABOVE)) ? group | group >> 1 : group;", "group;",
           "driver/interface/guest_auto_conversion.py::"
           "test_framebuffer_writes_add_up_to_the_rules[epd2in13-v4]"),
    Mutant("yellow-shaded-like-red", "driver/pixels/edges.c",
           "panel == SSD16XX_INKS_RED ? RED_LUMA", "panel != SSD16XX_INKS_MONO ? RED_LUMA",
           "driver/interface/guest_auto_conversion.py::"
           "test_framebuffer_writes_add_up_to_the_rules[inky-phat-yellow]"),

    # KMS
    Mutant("box-property-inherited", "driver/kms/crtc.c",
           "state->box = old->box;", "state->box = to_ssd16xx_crtc_state(crtc->state)->box;",
           "driver/interface/guest_boxes.py::"
           "test_a_small_plane_needs_the_property_which_the_next_master_does_not_inherit"),
    Mutant("damage-trusted-after-a-box", "driver/kms/plane.c",
           "in_step = drawing->kind == SSD16XX_DRAW_PICTURE;", "in_step = true;",
           "driver/interface/guest_boxes.py::"
           "test_a_picture_replaces_a_box_of_the_screens_size_whatever_its_damage"),
    Mutant("damage-moved-the-wrong-way", "driver/kms/plane.c",
           "-drawing->source.y);", "drawing->source.y);",
           "driver/interface/guest_exact_pictures.py::test_source_offset_and_pitch[XR24-0]"),

    # fbdev and the console
    Mutant("mirror-fills-holes-in-a-box", "driver/fbdev/mirror.c",
           "drawing->damage, &drawing->source);", "drawing->damage, NULL);",
           "driver/interface/guest_boxes.py::"
           "test_transparent_pixels_stay_on_the_glass_and_in_the_framebuffer"),
    Mutant("box-copies-the-whole-mirror", "driver/fbdev/mirror.c",
           "drawing->damage, &drawing->source);", "mirror->screen, NULL);",
           "driver/robustness/guest_many_programs.py::"
           "test_every_region_ends_exact[epd2in13-v4-0-1]"),
    Mutant("mirror-not-filled-on-open", "driver/fbdev/fbdev.c",
           "\t\t\treturn ret;\n\t\tcatch_up(epd, info);\n", "\t\t\treturn ret;\n",
           "driver/interface/guest_fbdev_picture.py::test_a_square_appears_over_the_text"),
    Mutant("cursor-blinks", "driver/fbdev/console.c",
           " && !current_work()", "",
           "driver/interface/guest_console.py::"
           "test_blinking_cursor_does_not_refresh[aes200200a00]"),

    # epdctl
    Mutant("batch-ends-at-its-last-box", "tools/epdctl/screen/batch.c",
           "MAX(one.bottom, other.bottom)", "other.bottom",
           "epdctl/drawing/test_epdctl_batch.py::test_the_last_box_may_lie_between_the_others"),
    Mutant("batch-returns-before-the-refresh", "tools/epdctl/screen/batch.c",
           "bool asked = sheet->strongest;", "bool asked = sheet->named;",
           "epdctl/drawing/guest_batches.py::test_seven_boxes_in_a_batch_are_one_refresh[shell]"),
    Mutant("box-misplaced-on-an-old-driver", "tools/epdctl/device/commit.c",
           "box->picture, box->x, box->y);", "box->picture, whole.x, whole.y);",
           "project/released/test_mixed_versions.py::"
           "test_boxes_add_up_when_one_part_is_the_last_release[module]"),
    Mutant("text-not-shrunk-after-hinting", "tools/epdctl/text/typeset.c",
           "\twhile (size >= least && !fits(sheet, size, size, wrap))\n\t\tsize--;\n", "",
           "epdctl/drawing/test_epdctl_text.py::test_long_text_wraps_and_fills_the_screen"),
    Mutant("svg-folder-matched-by-prefix", "tools/epdctl/load/svg-links.c",
           ' && strchr("/", path[strlen(folder)])', "",
           "epdctl/drawing/test_epdctl_svg_links.py::test_nothing_outside_the_folder_is_drawn"),
    Mutant("last-chip-select-off-by-one", "tools/epdctl/doctor/pins.c",
           "claim->number <= chip_select", "claim->number < chip_select",
           "epdctl/boot/test_epdctl_clashes.py::test_what_takes_the_panels_pins"),

    # The Python package
    Mutant("failed-batch-stays-open", "tools/python/src/ssd16xx_epd/_panel.py",
           "try:\n                yield\n            finally:\n                self._batches",
           "yield\n            self._batches",
           "python/test_python_package.py::test_a_batch_is_shown_at_its_end_unless_it_fails"),
    Mutant("option-of-zero-dropped", "tools/python/src/ssd16xx_epd/_panel.py",
           "options.items() if value is not None}", "options.items() if value}",
           "python/test_python_drawing.py::test_a_mistake_is_named_and_costs_nothing"),
    Mutant("last-exif-orientation-ignored", "tools/python/src/ssd16xx_epd/_pixels.py",
           "range(1, 9)", "range(1, 8)",
           "python/test_python_package.py::test_transparency_is_white_and_exif_is_obeyed"),
    Mutant("ssd1677-cursor-taken-as-bytes", "tools/python/src/ssd16xx_epd/_run/addressing.py",
           "_number(data) // 8 if len(data) > 1 else data[0]", "_number(data)",
           "python/test_python_decoder.py::test_pixel_addresses_and_the_lost_tenth_bit"),
]
