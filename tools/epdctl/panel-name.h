/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding a panel by its name as people type it. */
#ifndef EPDCTL_PANEL_NAME_H
#define EPDCTL_PANEL_NAME_H

#include "panel-list.h"

/* Capitals and punctuation do not matter. NULL unless @typed names one panel beyond doubt. */
const struct panel *panel_lookup(const char *typed);

/* As panel_lookup(), but dies with the text of panel_explain() instead of returning NULL. */
const struct panel *panel_get(const char *typed);

/* A message that says why @typed is not a panel's name, and lists panels that may be meant. */
char *panel_explain(const char *typed);

#endif
