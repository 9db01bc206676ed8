/* SPDX-License-Identifier: GPL-2.0-only */
/* KEY=VALUE words, shared by debugfs, the command line and traces. */
#ifndef VP_SETTINGS_H
#define VP_SETTINGS_H

#include "model.h"

bool vp_parse_int(const char *text, s32 low, s32 high, s32 *value);
bool vp_parse_bool(const char *text, bool *value);
bool vp_parse_hex(const char *text, u8 *bytes, size_t count);
int vp_parse_choice(const char *text, const char * const *names, unsigned int count);

void vp_default_config(struct vp_config *config);
void vp_default_environment(struct vp_environment *environment);

/* Both return -ENOENT for a key that they do not handle, and -EINVAL for a bad value. */
int vp_config_set(struct vp_config *config, const char *key, const char *value);
int vp_environment_set(struct vp_environment *environment, const char *key, const char *value);

/* Returns what is wrong with the glass described, or NULL. */
const char *vp_config_finish(struct vp_config *config);

#endif
