// SPDX-License-Identifier: GPL-2.0-only
/* Why the kernel module is not loaded. */
#include <stdio.h>

#include "doctor.h"
#include "files.h"

#define SECURE_BOOT "/sys/firmware/efi/efivars/SecureBoot-8be4df61-93ca-11d2-aa0d-00e098032b8c"
/* The variable's value follows four bytes of attributes. */
#define SECURE_BOOT_BYTES 5

static bool signatures_enforced(void)
{
	g_autofree char *path = system_path(SECURE_BOOT);
	g_autofree char *sys = system_path("/sys");
	g_autofree char *lockdown = read_text(sys, "kernel/security/lockdown");
	g_autofree char *enforce = read_text(sys, "module/module/parameters/sig_enforce");

	g_autoptr(GString) variable = read_file(path, SECURE_BOOT_BYTES);

	return (variable && variable->len == SECURE_BOOT_BYTES && variable->str[4] == 1) ||
	       (lockdown && !strstr(lockdown, "[none]")) || !g_strcmp0(enforce, "Y");
}

static char *find_blacklisting(void)
{
	g_autofree char *directory = system_path("/etc/modprobe.d");

	g_auto(GStrv) paths = list_files(directory, "*.conf");

	for (char **path = paths; *path; path++) {
		g_autofree char *text = read_text(*path, NULL);

		if (text && g_regex_match_simple("^\\s*blacklist\\s+ssd16xx[-_]epd\\s*$", text,
						 G_REGEX_MULTILINE | G_REGEX_RAW, 0))
			return g_strdup(*path);
	}
	return NULL;
}

static void explain_not_built(const char *release, const char *modules)
{
	report_problem("the module is not built for this kernel (%s)", release);
	if (strverscmp(release, "6.1") < 0)
		report_cure("The driver needs Linux 6.1 or later: upgrade the system.");
	else if (!file_exists(modules, NULL))
		report_cure("This kernel has been upgraded or removed since it started: reboot.");
	else if (!file_exists(modules, "build/Makefile"))
		report_cure("Its headers are missing: sudo apt install linux-headers-%s\n"
			    "Then run 'sudo dkms autoinstall'.", release);
	else
		report_cure("Run 'sudo dkms autoinstall'. If it skips the driver, the kernel lacks\n"
			    "SPI, GPIO or DRM support; if it fails, it names a log.");
}

bool diagnose_module(void)
{
	g_autofree char *root = system_path("/");
	g_autofree char *release = read_text(root, "proc/sys/kernel/osrelease");
	g_autofree char *modules = system_path("/lib/modules/%s", release ?: "");
	g_autofree char *installed = read_text(modules, "modules.dep");
	g_autofree char *blacklisting = find_blacklisting();

	if (file_exists(root, "sys/bus/spi/drivers/" DRIVER_NAME)) {
		report_ok("the module is loaded");
		return true;
	}
	if (!release) {
		report_note("no running kernel to look at");
	} else if (!installed || !strstr(installed, "/" MODULE_NAME ".ko")) {
		explain_not_built(release, modules);
	} else if (blacklisting) {
		report_problem("the module is blacklisted in %s", blacklisting);
		report_cure("Delete that line, and reboot.");
	} else if (signatures_enforced()) {
		report_problem("the module is not loaded; Secure Boot or lockdown admits only signed ones");
		report_cure("Enrol DKMS's key with 'sudo mokutil --import /var/lib/dkms/mok.pub' and\n"
			    "reboot, or turn Secure Boot off.");
	} else {
		report_ok("the module is built for this kernel (%s)", release);
	}
	return false;
}
