// SPDX-License-Identifier: GPL-2.0-only
/* The libdrm calls of a test client. Each returns 0 or more, or a negative errno. */
#include <errno.h>
#include <stdint.h>
#include <string.h>
#include <time.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

struct pipeline {
	uint32_t connector, crtc, plane, mode_blob;
	uint32_t width, height, refresh_hz, mode_count;
	uint32_t connector_type, connected, width_mm, height_mm;
	uint32_t format_count, formats[16];
};

struct assignment {
	uint32_t object, property;
	uint64_t value;
};

struct timing {
	uint64_t rest_ns;	/* in: sleep this long afterwards, leaving the CPU to the driver */
	uint64_t start_ns, end_ns;
};

static int describe_connector(int fd, struct pipeline *pipe)
{
	drmModeConnector *connector = drmModeGetConnector(fd, pipe->connector);
	int ret = -ENODATA;

	if (!connector)
		return -errno;
	pipe->connector_type = connector->connector_type;
	pipe->connected = connector->connection == DRM_MODE_CONNECTED;
	pipe->width_mm = connector->mmWidth;
	pipe->height_mm = connector->mmHeight;
	pipe->mode_count = connector->count_modes;
	if (connector->count_modes) {
		drmModeModeInfo *mode = connector->modes;

		pipe->width = mode->hdisplay;
		pipe->height = mode->vdisplay;
		pipe->refresh_hz = mode->vrefresh;
		ret = drmModeCreatePropertyBlob(fd, mode, sizeof(*mode), &pipe->mode_blob);
	}
	drmModeFreeConnector(connector);
	return ret;
}

static int describe_plane(int fd, struct pipeline *pipe)
{
	drmModePlaneRes *planes = drmModeGetPlaneResources(fd);
	drmModePlane *plane;

	if (!planes)
		return -errno;
	pipe->plane = planes->count_planes ? planes->planes[0] : 0;
	drmModeFreePlaneResources(planes);

	plane = drmModeGetPlane(fd, pipe->plane);
	if (!plane)
		return -errno;
	for (uint32_t i = 0; i < plane->count_formats && i < 16; i++)
		pipe->formats[pipe->format_count++] = plane->formats[i];
	drmModeFreePlane(plane);
	return 0;
}

int kms_describe(int fd, struct pipeline *pipe)
{
	drmModeRes *resources;
	int ret;

	if (drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1))
		return -errno;
	resources = drmModeGetResources(fd);
	if (!resources)
		return -errno;
	pipe->connector = resources->count_connectors ? resources->connectors[0] : 0;
	pipe->crtc = resources->count_crtcs ? resources->crtcs[0] : 0;
	drmModeFreeResources(resources);

	ret = describe_connector(fd, pipe);
	return ret ? ret : describe_plane(fd, pipe);
}

/* Returns the ID of the property called @name, and its present value in @value. */
int kms_find_property(int fd, uint32_t object, const char *name, uint64_t *value)
{
	drmModeObjectProperties *all = drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY);
	int id = -ENOENT;

	if (!all)
		return -errno;
	for (uint32_t i = 0; i < all->count_props && id < 0; i++) {
		drmModePropertyRes *property = drmModeGetProperty(fd, all->props[i]);

		if (property && !strcmp(property->name, name)) {
			id = property->prop_id;
			*value = all->prop_values[i];
		}
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(all);
	return id;
}

/* Returns the value of choice @index of an enum property, and its name in @name. */
int kms_enum_choice(int fd, uint32_t id, int index, char name[DRM_PROP_NAME_LEN])
{
	drmModePropertyRes *property = drmModeGetProperty(fd, id);
	int value = -ENOENT;

	if (!property)
		return -errno;
	if (index < property->count_enums) {
		value = property->enums[index].value;
		memcpy(name, property->enums[index].name, DRM_PROP_NAME_LEN);
	}
	drmModeFreeProperty(property);
	return value;
}

static uint64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000ull + now.tv_nsec;
}

int kms_commit(int fd, const struct assignment *assignments, int count, uint32_t flags,
	       struct timing *timing)
{
	struct timespec rest = { timing->rest_ns / 1000000000, timing->rest_ns % 1000000000 };
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	int ret;

	if (!request)
		return -ENOMEM;
	for (const struct assignment *a = assignments; a < assignments + count; a++)
		drmModeAtomicAddProperty(request, a->object, a->property, a->value);

	timing->start_ns = now_ns();
	ret = drmModeAtomicCommit(fd, request, flags, NULL);
	timing->end_ns = now_ns();
	if (timing->rest_ns)
		nanosleep(&rest, NULL);

	drmModeAtomicFree(request);
	return ret;
}

/* Returns the handle of a new dumb buffer of @size bytes, and its mmap offset in @offset. */
int kms_create_memory(int fd, uint32_t size, uint64_t *offset)
{
	struct drm_mode_create_dumb create = {
		.width = 1024, .height = (size + 4095) / 4096, .bpp = 32,
	};
	struct drm_mode_map_dumb map = { 0 };

	if (drmIoctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &create))
		return -errno;
	map.handle = create.handle;
	if (drmIoctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
		return -errno;
	*offset = map.offset;
	return create.handle;
}

/* Returns the ID of the new framebuffer. */
int kms_add_framebuffer(int fd, uint32_t handle, uint32_t width, uint32_t height,
			uint32_t format, uint32_t pitch, uint32_t offset)
{
	uint32_t handles[4] = { handle }, pitches[4] = { pitch }, offsets[4] = { offset };
	uint32_t id;
	int ret = drmModeAddFB2(fd, width, height, format, handles, pitches, offsets, &id, 0);

	return ret ? ret : (int)id;
}
