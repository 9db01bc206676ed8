// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>

#include "cli.h"
#include "kms.h"
#include "loan.h"
#include "owner.h"
#include "pictures/pixels.h"

#define XRGB8888_DEPTH 24
#define ARGB8888_DEPTH 32

/*
 * Another epdctl is DRM master only for milliseconds, but on a busy Pi Zero several may be waiting
 * for their turn.
 */
#define MASTER_TIMEOUT_US (3 * G_USEC_PER_SEC)
#define RETRY_US 5000

static void require(bool ok, const char *action)
{
	if (!ok)
		die(exit_code_for(errno), "cannot %s: %s", action, g_strerror(errno));
}

/* The driver has one connector, one CRTC and one plane. */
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

static int open_card(const struct device *device)
{
	int fd = open(device->node, O_RDWR | O_CLOEXEC);

	if (fd >= 0)
		return fd;
	if (errno == ENOENT) {
		loan_die_if_lent(device->name);
		die(EXIT_FAILURE, "%s: there is no %s; a container needs --device /dev/epaper/card",
		    device->name, device->node);
	}
	die(exit_code_for(errno), "cannot open %s: %s%s", device->node, g_strerror(errno),
	    errno == EACCES ? "; " JOIN_VIDEO_GROUP : "");
}

void kms_open(struct kms *kms, const struct device *device)
{
	gint64 deadline = g_get_monotonic_time() + MASTER_TIMEOUT_US;

	/*
	 * Without privileges, the only way to become master is to open a card that has no master.
	 */
	for (;;) {
		kms->fd = open_card(device);
		if (drmIsMaster(kms->fd))
			break;
		close(kms->fd);
		if (g_get_monotonic_time() > deadline)
			die(EXIT_IN_USE, "%s is in use by %s.\n" PROGRAM_CURE, device->name,
			    owner_describe(device));
		g_usleep(g_random_int_range(RETRY_US, 2 * RETRY_US));
	}

	require(!drmSetClientCap(kms->fd, DRM_CLIENT_CAP_ATOMIC, 1), "use atomic mode setting");
	find_objects(kms);
}

void kms_close(struct kms *kms)
{
	close(kms->fd);
}

static uint32_t upload(const struct kms *kms, const GdkPixbuf *picture)
{
	struct drm_mode_create_dumb buffer = {
		.width = gdk_pixbuf_get_width(picture),
		.height = gdk_pixbuf_get_height(picture),
		.bpp = 32,
	};
	int depth = has_holes(picture) ? ARGB8888_DEPTH : XRGB8888_DEPTH;
	int bytes = gdk_pixbuf_get_n_channels(picture);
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

		if (depth == ARGB8888_DEPTH)
			for (uint32_t x = 0; x < buffer.width; x++, pixel += bytes)
				row[x] = GUINT32_TO_LE((uint32_t)pixel[PIXEL_BYTES] << 24 |
						       pixel_get(pixel));
		else
			for (uint32_t x = 0; x < buffer.width; x++, pixel += bytes)
				row[x] = GUINT32_TO_LE(pixel_get(pixel));
	}
	munmap(memory, buffer.size);

	require(!drmModeAddFB(kms->fd, buffer.width, buffer.height, depth, buffer.bpp, buffer.pitch,
			      buffer.handle, &framebuffer), "make a framebuffer");
	return framebuffer;
}

static drmModePropertyRes *try_find_property(int fd, uint32_t object, const char *name)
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
	drmModeFreeObjectProperties(list);
	return NULL;
}

static drmModePropertyRes *find_property(int fd, uint32_t object, const char *name)
{
	drmModePropertyRes *property = try_find_property(fd, object, name);

	if (!property)
		die(EXIT_FAILURE, "the driver has no KMS property %s", name);
	return property;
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

static void set(const struct kms *kms, drmModeAtomicReq *request, uint32_t object,
		const char *name, uint64_t value)
{
	drmModePropertyRes *property = find_property(kms->fd, object, name);

	drmModeAtomicAddProperty(request, object, property->prop_id, value);
	drmModeFreeProperty(property);
}

/* Until the reboot after an upgrade, the running driver may be one without the property. */
static void set_paced(const struct kms *kms, drmModeAtomicReq *request)
{
	drmModePropertyRes *property = try_find_property(kms->fd, kms->crtc, "epaper_paced");

	if (property)
		drmModeAtomicAddProperty(request, kms->crtc, property->prop_id, 1);
	drmModeFreeProperty(property);
}

bool kms_is_box(const struct kms *kms, const struct drawing *drawing)
{
	return gdk_pixbuf_get_width(drawing->picture) < kms->mode.hdisplay ||
	       gdk_pixbuf_get_height(drawing->picture) < kms->mode.vdisplay ||
	       has_holes(drawing->picture);
}

bool kms_takes_boxes(const struct kms *kms)
{
	drmModePropertyRes *property = try_find_property(kms->fd, kms->crtc, "epaper_box");
	bool found = property;

	drmModeFreeProperty(property);
	return found;
}

static void set_plane(const struct kms *kms, drmModeAtomicReq *request,
		      const struct drawing *drawing)
{
	uint32_t width = gdk_pixbuf_get_width(drawing->picture);
	uint32_t height = gdk_pixbuf_get_height(drawing->picture);

	if (kms_is_box(kms, drawing))
		set(kms, request, kms->crtc, "epaper_box", 1);
	set(kms, request, kms->plane, "FB_ID", upload(kms, drawing->picture));
	set(kms, request, kms->plane, "CRTC_ID", kms->crtc);
	set(kms, request, kms->plane, "SRC_X", 0);
	set(kms, request, kms->plane, "SRC_Y", 0);
	set(kms, request, kms->plane, "SRC_W", width << 16);
	set(kms, request, kms->plane, "SRC_H", height << 16);
	set(kms, request, kms->plane, "CRTC_X", drawing->x);
	set(kms, request, kms->plane, "CRTC_Y", drawing->y);
	set(kms, request, kms->plane, "CRTC_W", width);
	set(kms, request, kms->plane, "CRTC_H", height);
}

void kms_show(const struct kms *kms, const struct drawing *drawing)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	set(kms, request, kms->connector, "CRTC_ID", kms->crtc);
	set(kms, request, kms->crtc, "MODE_ID", mode_blob(kms));
	set(kms, request, kms->crtc, "ACTIVE", 1);
	set(kms, request, kms->crtc, "epaper_refresh", refresh_value(kms, drawing->refresh));
	if (drawing->paced)
		set_paced(kms, request);
	if (drawing->picture)
		set_plane(kms, request, drawing);
	require(!drmModeAtomicCommit(kms->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL),
		"show the picture");
	drmModeAtomicFree(request);
}
