/* Finds the format of a view from any DXGI format: plain, packed in blocks, depth or typeless. */
#ifndef SM5_RESOURCE_DXGI_H
#define SM5_RESOURCE_DXGI_H

#include "resource/format.h"

/* A depth format gives the view that reads its depth. */
sm5_status sm5_dxgi_by_name(const char *name, const sm5_format **out, sm5_error *err);

/* The view that a shader which declares `type` has of a resource. *ambiguous is set if there are two. */
sm5_status sm5_dxgi_by_number(uint32_t dxgi, sm5_type type, const sm5_format **out, bool *ambiguous, sm5_error *err);

#endif
