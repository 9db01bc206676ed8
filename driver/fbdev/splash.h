/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeping the splash screen off the panel. */
#ifndef SSD16XX_SPLASH_H
#define SSD16XX_SPLASH_H

struct drm_device;
struct drm_file;

/* -EPERM if the calling process is Plymouth and the parameter "splash" is off, else 0. */
int ssd16xx_splash_check(void);

int ssd16xx_splash_open(struct drm_device *drm, struct drm_file *file);

#endif
