// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>
#include <unistd.h>

#include "files.h"
#include "owner.h"

static bool has_link_to(const char *process, const char *folder, const char *node)
{
	g_autofree char *directory = g_build_filename(process, folder, NULL);

	g_auto(GStrv) links = list_files(directory, "*");

	for (char **link = links; *link; link++) {
		g_autofree char *target = g_file_read_link(*link, NULL);

		if (target && !g_strcmp0(target, node))
			return true;
	}
	return false;
}

bool process_has_open(const char *process, const char *node)
{
	return has_link_to(process, "fd", node);
}

/* A mapping keeps a device open after its descriptor has been closed. */
static bool process_uses(const char *process, const char *node)
{
	return process_has_open(process, node) || has_link_to(process, "map_files", node);
}

/* NULL if no other program has @node or @other_node open or mapped. */
static char *describe_users(const char *node, const char *other_node)
{
	g_autofree char *proc = system_path("/proc");

	g_auto(GStrv) processes = list_files(proc, "*");
	GString *owners = g_string_new(NULL);

	for (char **process = processes; *process; process++) {
		g_autofree char *name = read_text(*process, "comm");
		int pid = atoi(basename(*process));

		/* systemd and logind only hold the card on a compositor's behalf. */
		if (!name || !pid || pid == getpid() || g_str_has_prefix(name, "systemd"))
			continue;
		if (process_uses(*process, node) || (other_node && process_uses(*process, other_node)))
			g_string_append_printf(owners, "%s%s (process %d)",
					       owners->len ? ", " : "", name, pid);
	}
	return g_string_free(owners, !owners->len);
}

char *owner_describe(const struct device *device)
{
	return describe_users(device->card, device->node) ?:
	       g_strdup("a compositor or another program");
}

char *owner_of_framebuffer(const struct device *device)
{
	return device->framebuffer ? describe_users(device->framebuffer, NULL) : NULL;
}
