/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SSD16XX_DEBUGFS_H
#define SSD16XX_DEBUGFS_H

struct drm_minor;

void ssd16xx_debugfs_init(struct drm_minor *minor);

#endif
