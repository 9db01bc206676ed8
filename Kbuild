# SPDX-License-Identifier: GPL-2.0-only
obj-m := ssd16xx_epd.o

ssd16xx_epd-y := \
	bus.o \
	busy.o \
	chips.o \
	config.o \
	controller.o \
	convert.o \
	debugfs.o \
	drm_ssd16xx_epd.o \
	flip.o \
	frame.o \
	kms.o \
	lut.o \
	lut_file.o \
	lut_time.o \
	panels.o \
	policy.o \
	power.o \
	readback.o \
	refresh.o \
	settings.o \
	sysfs.o \
	temperature.o \
	timing.o \
	trace.o \
	update.o \
	waveforms.o
ssd16xx_epd-$(CONFIG_DRM_FBDEV_EMULATION) += console.o

# define_trace.h includes trace.h by its path.
CFLAGS_trace.o := -I$(src)
