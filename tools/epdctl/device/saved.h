/* SPDX-License-Identifier: GPL-2.0-only */
/* Settings kept across boots: a section for each panel in /etc/epdctl.conf. */
#ifndef EPDCTL_SAVED_H
#define EPDCTL_SAVED_H

#include <glib.h>

#define SAVED_PATH "/etc/epdctl.conf"

extern const GOptionEntry save_options[];
extern gboolean save_requested;

/* Empty if there is no file; dies if it cannot be understood. */
GKeyFile *saved_load(void);

/* As saved_load(), but dies now, before anything is changed, if it could not be stored. */
GKeyFile *saved_load_for_update(void);

void saved_store(GKeyFile *saved);

#endif
