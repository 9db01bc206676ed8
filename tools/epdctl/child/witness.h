/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding out whether a signal that epdctl has received was sent to its children too. */
#ifndef EPDCTL_WITNESS_H
#define EPDCTL_WITNESS_H

enum signal_reach {
	REACHED_EPDCTL,
	/* epdctl's process group, as from timeout(1) or a terminal */
	REACHED_GROUP,
	/* Every process below epdctl, as when systemd stops a service */
	REACHED_ALL,
};

/* How long a sender may take between signalling epdctl and signalling the others */
#define WITNESS_DELAY_US (200 * 1000)

void witness_start(void);

/*
 * Which processes signal @number was sent to. Call this WITNESS_DELAY_US after the signal arrived.
 * It replaces any dead witness, so it answers only once for each signal.
 */
enum signal_reach witness_ask(int number);

/* Replaces any witness that was killed by a signal that epdctl itself did not receive. */
void witness_reset(void);

#endif
