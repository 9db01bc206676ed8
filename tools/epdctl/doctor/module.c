// SPDX-License-Identifier: GPL-2.0-only
/* Why the kernel module is not loaded, or will not be after a reboot. */
#include "boot/pi-model.h"
#include "cli.h"
#include "doctor.h"
#include "files.h"
#include "kernels.h"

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

static void cure_foreign_kernel(void)
{
	g_autofree char *directory = system_path("/lib/modules");

	g_auto(GStrv) pi4_kernels = list_files(directory, "*v7l*");
	bool can_switch = *pi4_kernels && has_word(pi_filters() ?: "", "pi4");

	doctor_cure("This is a 32-bit system with a 64-bit kernel, for which it cannot build modules.\n"
		    "Install the 64-bit Raspberry Pi OS.%s", can_switch ?
		    " Or add arm_64bit=0 to config.txt, reboot,\nand run 'sudo make install' again." :
		    "");
}

static void cure_not_built(const char *release)
{
	if (strverscmp(release, "6.1") < 0)
		doctor_cure("The driver needs Linux 6.1 or later: upgrade the system.");
	else if (kernel_has_file(release, "build/Makefile"))
		doctor_cure("Run 'sudo dkms autoinstall -k %s'. If it skips the driver, the\n"
			    "kernel lacks SPI, GPIO or DRM support; if it fails, it names a log.",
			    release);
	else if (kernel_is_foreign(release))
		cure_foreign_kernel();
	else if (kernel_headers_are_packaged(release))
		doctor_cure("Its headers are missing: sudo apt install linux-headers-%s\n"
			    "Then run 'sudo dkms autoinstall -k %s'.", release, release);
	else
		doctor_cure("Its headers are missing, and apt does not have them. Upgrade to your system's\n"
			    "own kernel and its headers, or get the headers where this kernel came from.\n"
			    "Then run 'sudo dkms autoinstall'.");
}

static void explain_not_loaded(const char *running, const char *next)
{
	g_autofree char *blacklisting = find_blacklisting();

	if (!kernel_has_module(running)) {
		doctor_problem("the module is not built for this kernel (%s)", running);
		if (strverscmp(running, "6.1") >= 0 &&
		    (!kernel_has_file(running, NULL) || !g_str_equal(running, next)))
			doctor_cure("The kernel has been upgraded or removed since it started: reboot.");
		else
			cure_not_built(running);
	} else if (blacklisting) {
		doctor_problem("the module is blacklisted in %s", blacklisting);
		doctor_cure("Delete that line, and reboot.");
	} else if (signatures_enforced()) {
		doctor_problem("the module is not loaded; Secure Boot or lockdown admits only signed ones");
		doctor_cure("Enrol DKMS's key with 'sudo mokutil --import /var/lib/dkms/mok.pub' and\n"
			    "reboot, or turn Secure Boot off.");
	} else {
		doctor_ok("the module is built for this kernel (%s)", running);
	}
}

bool diagnose_module(void)
{
	g_autofree char *root = system_path("/");
	g_autofree char *running = read_text(root, "proc/sys/kernel/osrelease");
	g_autofree char *next = running ? kernel_next_boot(running) : NULL;
	bool loaded = file_exists(root, "sys/bus/spi/drivers/" DRIVER_NAME);

	doctor_topic("module", NULL);
	if (next && (loaded || !g_str_equal(next, running)) && !kernel_has_module(next)) {
		doctor_problem("the module is not built for %s, the kernel that starts next time",
			       next);
		cure_not_built(next);
	}
	if (loaded)
		doctor_ok("the module is loaded");
	else if (running)
		explain_not_loaded(running, next);
	else
		doctor_note("no running kernel to look at");
	return loaded;
}
