/* SPDX-License-Identifier: GPL-2.0-only */
/* Which Raspberry Pi this is. */
#ifndef EPDCTL_PI_MODEL_H
#define EPDCTL_PI_MODEL_H

/* As the devicetree names the board, or NULL. */
char *board_model(void);

/* The filters of config.txt that this Pi obeys, as "pi4 cm4"; NULL if it is no known Pi. */
const char *pi_filters(void);

#endif
