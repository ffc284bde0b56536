#include "resource/plane.h"

#include "base/error.h"
#include "base/number.h"

#include <string.h>

static const char prefix[] = "corners:";

bool sm5_is_plane(const char *spec)
{
    return strcmp(spec, "uv") == 0 || strcmp(spec, "ramp") == 0 || strncmp(spec, prefix, strlen(prefix)) == 0;
}

sm5_status sm5_parse_plane(const char *spec, sm5_plane *out, sm5_error *err)
{
    *out = (sm5_plane){true, {{0, 0, 0, 1}, {1, 0, 0, 1}, {0, 1, 0, 1}}};
    const char *at = strchr(spec, ':');
    for (uint32_t i = 0; at && i < 12; i++) {
        const char *number = at + 1;
        out->corners[i / 4][i % 4] = sm5_parse_float(number, &at);
        if (at == number || *at != (i < 11 ? ',' : '\0')) {
            return sm5_fail(err, SM5_ERR_ARGUMENT,
                            "expected 12 numbers after corners:, 4 each for the top left, top right and bottom left");
        }
    }
    return SM5_OK;
}

float sm5_plane_at(const sm5_plane *plane, uint32_t component, double u, double v)
{
    const double origin = plane->corners[0][component];
    return (float)(origin + u * (plane->corners[1][component] - origin) + v * (plane->corners[2][component] - origin));
}
