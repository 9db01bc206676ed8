# SPDX-License-Identifier: GPL-2.0-only

# Outside a kernel tree there is no Kconfig to ask.
ifdef KBUILD_EXTMOD
CONFIG_DRM_SSD16XX_EPD := m
endif

obj-$(CONFIG_DRM_SSD16XX_EPD) += ssd16xx_epd.o

ssd16xx_epd-y := \
	drm_ssd16xx_epd.o \
	panels.o \
	driver/controller/activate.o \
	driver/controller/address.o \
	driver/controller/bus.o \
	driver/controller/busy.o \
	driver/controller/controller.o \
	driver/controller/readback.o \
	driver/controller/timing.o \
	driver/controller/update.o \
	driver/description/chips.o \
	driver/description/lut.o \
	driver/description/lut_file.o \
	driver/description/lut_time.o \
	driver/description/properties.o \
	driver/description/settings.o \
	driver/description/waveforms.o \
	driver/fbdev/splash.o \
	driver/kms/crtc.o \
	driver/kms/flip.o \
	driver/kms/kms.o \
	driver/kms/plane.o \
	driver/pixels/convert.o \
	driver/pixels/edges.o \
	driver/pixels/frame.o \
	driver/pixels/inks.o \
	driver/pixels/source.o \
	driver/refresh/frames.o \
	driver/refresh/keep.o \
	driver/refresh/policy.o \
	driver/refresh/power.o \
	driver/refresh/refresh.o \
	driver/refresh/temperature.o \
	driver/sysfs/checks.o \
	driver/sysfs/debugfs.o \
	driver/sysfs/hwmon.o \
	driver/sysfs/picture.o \
	driver/sysfs/settings.o \
	driver/sysfs/sysfs.o
ssd16xx_epd-$(CONFIG_DRM_FBDEV_EMULATION) += \
	driver/fbdev/backgrounds.o \
	driver/fbdev/console.o \
	driver/fbdev/fbdev.o \
	driver/fbdev/mirror.o

# Before 6.10, $(src) in a kernel tree is relative to that tree.
source-dir := $(if $(wildcard $(src)/Kbuild),$(src),$(srctree)/$(src))
ccflags-y := -I$(source-dir) -I$(source-dir)/driver

# No macro shows whether the DRM headers have these hooks, so grep for them; see driver/compat.h.
has-hook = $(shell grep -s '\*$(2)' $(srctree)/include/drm/drm_$(1).h)
ccflags-y += $(if $(call has-hook,crtc,atomic_create_state),-DSSD16XX_CRTC_CREATES_STATE)
ccflags-y += $(if $(call has-hook,connector,atomic_create_state),-DSSD16XX_CONNECTOR_CREATES_STATE)
ccflags-y += $(if $(call has-hook,drv,fbdev_probe),-DSSD16XX_HAS_FBDEV_PROBE)
