// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <xf86drm.h>

#include "cli.h"
#include "kms.h"
#include "owner.h"
#include "pictures/pixels.h"

#define XRGB8888_DEPTH 24

static void require(bool ok, const char *action)
{
	if (!ok)
		die(exit_code_for(errno), "cannot %s: %s", action, g_strerror(errno));
}

/* The driver has one of each. */
static void find_objects(struct kms *kms)
{
	drmModeRes *resources = drmModeGetResources(kms->fd);
	drmModePlaneRes *planes = drmModeGetPlaneResources(kms->fd);
	drmModeConnector *connector;

	require(resources && resources->count_connectors && resources->count_crtcs &&
		planes && planes->count_planes, "list the panel's KMS objects");
	kms->connector = resources->connectors[0];
	kms->crtc = resources->crtcs[0];
	kms->plane = planes->planes[0];

	connector = drmModeGetConnector(kms->fd, kms->connector);
	require(connector && connector->count_modes, "read the panel's mode");
	kms->mode = connector->modes[0];

	drmModeFreeConnector(connector);
	drmModeFreePlaneResources(planes);
	drmModeFreeResources(resources);
}

void kms_open(struct kms *kms, const struct device *device)
{
	kms->fd = open(device->card, O_RDWR | O_CLOEXEC);
	if (kms->fd < 0)
		die(exit_code_for(errno), "cannot open %s: %s%s", device->card, g_strerror(errno),
		    errno == EACCES ? "; " JOIN_VIDEO_GROUP : "");
	if (!drmIsMaster(kms->fd))
		die(EXIT_IN_USE, "%s is in use by %s.\n" PROGRAM_CURE, device->name,
		    owner_describe(device));
	if (device_reads(device, "console_active", "1"))
		die(EXIT_IN_USE, "the text console is on %s and would draw over the picture.\n%s",
		    device->name, CONSOLE_CURE);

	require(!drmSetClientCap(kms->fd, DRM_CLIENT_CAP_ATOMIC, 1), "use atomic mode setting");
	find_objects(kms);
}

static uint32_t upload(const struct kms *kms, const GdkPixbuf *picture)
{
	struct drm_mode_create_dumb buffer = {
		.width = kms->mode.hdisplay,
		.height = kms->mode.vdisplay,
		.bpp = 32,
	};
	struct drm_mode_map_dumb mapping = {};
	uint32_t framebuffer;
	uint8_t *memory;

	require(!drmIoctl(kms->fd, DRM_IOCTL_MODE_CREATE_DUMB, &buffer), "allocate a buffer");
	mapping.handle = buffer.handle;
	require(!drmIoctl(kms->fd, DRM_IOCTL_MODE_MAP_DUMB, &mapping), "map the buffer");
	memory = mmap(NULL, buffer.size, PROT_READ | PROT_WRITE, MAP_SHARED, kms->fd,
		      mapping.offset);
	require(memory != MAP_FAILED, "map the buffer");

	for (uint32_t y = 0; y < buffer.height; y++) {
		uint32_t *row = (uint32_t *)(memory + y * buffer.pitch);
		const uint8_t *pixel = pixel_row(picture, y);

		for (uint32_t x = 0; x < buffer.width; x++, pixel += PIXEL_BYTES)
			row[x] = GUINT32_TO_LE(pixel_get(pixel));
	}
	munmap(memory, buffer.size);

	require(!drmModeAddFB(kms->fd, buffer.width, buffer.height, XRGB8888_DEPTH, buffer.bpp,
			      buffer.pitch, buffer.handle, &framebuffer), "make a framebuffer");
	return framebuffer;
}

static drmModePropertyRes *find_property(int fd, uint32_t object, const char *name)
{
	drmModeObjectProperties *list = drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY);

	require(list, "list KMS properties");
	for (uint32_t i = 0; i < list->count_props; i++) {
		drmModePropertyRes *property = drmModeGetProperty(fd, list->props[i]);

		if (property && g_str_equal(property->name, name)) {
			drmModeFreeObjectProperties(list);
			return property;
		}
		drmModeFreeProperty(property);
	}
	die(EXIT_FAILURE, "the driver has no KMS property %s", name);
}

static uint64_t refresh_value(const struct kms *kms, const char *refresh)
{
	drmModePropertyRes *property = find_property(kms->fd, kms->crtc, "epaper_refresh");

	for (int i = 0; i < property->count_enums; i++) {
		uint64_t value = property->enums[i].value;

		if (g_str_equal(property->enums[i].name, refresh)) {
			drmModeFreeProperty(property);
			return value;
		}
	}
	die(EXIT_USAGE, "this panel has no %s refresh", refresh);
}

static uint32_t mode_blob(const struct kms *kms)
{
	uint32_t blob;

	require(!drmModeCreatePropertyBlob(kms->fd, &kms->mode, sizeof(kms->mode), &blob),
		"pass the mode");
	return blob;
}

void kms_show(const struct kms *kms, const GdkPixbuf *picture, const char *refresh)
{
	const struct {
		uint32_t object;
		const char *name;
		uint64_t value;
	} state[] = {
		{ kms->connector, "CRTC_ID", kms->crtc },
		{ kms->crtc, "MODE_ID", mode_blob(kms) },
		{ kms->crtc, "ACTIVE", 1 },
		{ kms->crtc, "epaper_refresh", refresh_value(kms, refresh) },
		{ kms->plane, "FB_ID", upload(kms, picture) },
		{ kms->plane, "CRTC_ID", kms->crtc },
		{ kms->plane, "SRC_X", 0 },
		{ kms->plane, "SRC_Y", 0 },
		{ kms->plane, "SRC_W", kms->mode.hdisplay << 16 },
		{ kms->plane, "SRC_H", kms->mode.vdisplay << 16 },
		{ kms->plane, "CRTC_X", 0 },
		{ kms->plane, "CRTC_Y", 0 },
		{ kms->plane, "CRTC_W", kms->mode.hdisplay },
		{ kms->plane, "CRTC_H", kms->mode.vdisplay },
	};
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	for (size_t i = 0; i < G_N_ELEMENTS(state); i++) {
		drmModePropertyRes *property;

		property = find_property(kms->fd, state[i].object, state[i].name);
		drmModeAtomicAddProperty(request, state[i].object, property->prop_id,
					 state[i].value);
		drmModeFreeProperty(property);
	}
	require(!drmModeAtomicCommit(kms->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL),
		"show the picture");
	drmModeAtomicFree(request);
}
