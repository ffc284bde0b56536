#include "resource/dxgi.h"

#include "base/array.h"
#include "base/text.h"
#include "resource/packed/packed.h"

#include <inttypes.h>
#include <strings.h>

/* A family of formats that no view can have itself. */
typedef struct family {
    const char *name;
    uint32_t dxgi;
    const char *stem;            /* of the views of a typeless format, whose names add an encoding */
    const char *depth, *stencil; /* the views of the others */
} family;

#define TYPELESS(stem, dxgi) \
    { \
        stem "_TYPELESS", dxgi, stem, NULL, NULL \
    }

static const family families[] = {
    TYPELESS("R32G32B32A32", 1),
    TYPELESS("R32G32B32", 5),
    TYPELESS("R16G16B16A16", 9),
    TYPELESS("R32G32", 15),
    {"R32G8X24_TYPELESS", 19, NULL, "R32_FLOAT_X8X24_TYPELESS", "X32_TYPELESS_G8X24_UINT"},
    {"D32_FLOAT_S8X24_UINT", 20, NULL, "R32_FLOAT_X8X24_TYPELESS", "X32_TYPELESS_G8X24_UINT"},
    TYPELESS("R10G10B10A2", 23),
    TYPELESS("R8G8B8A8", 27),
    TYPELESS("R16G16", 33),
    TYPELESS("R32", 39),
    {"D32_FLOAT", 40, NULL, "R32_FLOAT", "R32_UINT"},
    {"R24G8_TYPELESS", 44, NULL, "R24_UNORM_X8_TYPELESS", "X24_TYPELESS_G8_UINT"},
    {"D24_UNORM_S8_UINT", 45, NULL, "R24_UNORM_X8_TYPELESS", "X24_TYPELESS_G8_UINT"},
    TYPELESS("R8G8", 48),
    TYPELESS("R16", 53),
    {"D16_UNORM", 55, NULL, "R16_UNORM", "R16_UINT"},
    TYPELESS("R8", 60),
    TYPELESS("BC1", 70),
    TYPELESS("BC2", 73),
    TYPELESS("BC3", 76),
    TYPELESS("BC4", 79),
    TYPELESS("BC5", 82),
    TYPELESS("B8G8R8A8", 90),
    TYPELESS("B8G8R8X8", 92),
    TYPELESS("BC6H", 94),
    TYPELESS("BC7", 97),
};

/* The formats that a view can have: the ordinary ones, then the packed ones. */
static const sm5_format *find(const char *name, uint32_t dxgi)
{
    for (uint32_t i = 0; sm5_format_at(i); i++) {
        const sm5_format *candidates[] = {sm5_format_at(i), sm5_packing_at(i) ? &sm5_packing_at(i)->format : NULL};
        for (size_t k = 0; k < SM5_COUNT(candidates) && candidates[k]; k++) {
            if (name ? strcasecmp(name, candidates[k]->name) == 0 : dxgi == candidates[k]->dxgi) {
                return candidates[k];
            }
        }
    }
    return NULL;
}

static const sm5_format *member(const family *typeless, const char *encoding)
{
    char name[32];
    sm5_text text = SM5_TEXT_OVER(name);
    sm5_text_printf(&text, "%s_%s", typeless->stem, encoding);
    return find(name, 0);
}

static const sm5_format *view_of(const family *resource, sm5_type type, bool *ambiguous)
{
    if (!resource->stem) {
        return find(type == SM5_TYPE_U32 ? resource->stencil : resource->depth, 0);
    }
    const sm5_format *integer = member(resource, type == SM5_TYPE_I32 ? "SINT" : "UINT");
    const sm5_format *real = member(resource, "FLOAT");
    const sm5_format *normal = member(resource, "UNORM");
    if (integer && (type == SM5_TYPE_U32 || type == SM5_TYPE_I32)) {
        return integer;
    }
    *ambiguous = real && normal;
    return real ? real : normal ? normal : member(resource, "UF16");
}

sm5_status sm5_dxgi_by_name(const char *name, const sm5_format **out, sm5_error *err)
{
    static const char prefix[] = "DXGI_FORMAT_";
    name += strncasecmp(name, prefix, strlen(prefix)) == 0 ? strlen(prefix) : 0;
    *out = find(name, 0);
    for (size_t i = 0; !*out && i < SM5_COUNT(families); i++) {
        if (strcasecmp(name, families[i].name) != 0) {
            continue;
        }
        bool ambiguous = false;
        *out = view_of(&families[i], SM5_TYPE_F32, &ambiguous);
        if (families[i].stem) {
            return sm5_fail(err, SM5_ERR_ARGUMENT, "no view is typeless; give the view's format, such as %s",
                            (*out)->name);
        }
    }
    if (strcasecmp(name, "R10G10B10_XR_BIAS_A2_UNORM") == 0) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%s is for display alone; shaders see it as R10G10B10A2_UNORM", name);
    }
    return *out ? SM5_OK
                : sm5_fail(err, SM5_ERR_ARGUMENT, "expected a format such as R32_FLOAT or R8G8B8A8_UNORM, found '%s'",
                           name);
}

sm5_status sm5_dxgi_by_number(uint32_t dxgi, sm5_type type, const sm5_format **out, bool *ambiguous, sm5_error *err)
{
    *ambiguous = false;
    *out = find(NULL, dxgi);
    for (size_t i = 0; !*out && i < SM5_COUNT(families); i++) {
        *out = families[i].dxgi == dxgi ? view_of(&families[i], type, ambiguous) : NULL;
    }
    return *out ? SM5_OK : sm5_fail(err, SM5_ERR_UNSUPPORTED, "sm5dbg has no view of DXGI format %" PRIu32, dxgi);
}
