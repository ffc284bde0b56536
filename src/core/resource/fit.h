/* Makes a view from a declaration and a SPEC. */
#ifndef SM5_RESOURCE_FIT_H
#define SM5_RESOURCE_FIT_H

#include "resource/spec.h"
#include "resource/view.h"

/* Means that the size of a resource is to follow from its SPEC. */
#define SM5_UNSIZED UINT64_MAX

/* Fits a view to the declaration, the keys and the `*size` bytes that there are. */
sm5_status sm5_fit_view(const sm5_resource *resource, const sm5_spec *spec, uint64_t *size, sm5_view *view,
                        sm5_error *err);

/* The format that was given, or the default one. NULL unless the declaration is typed. */
const sm5_format *sm5_format_for(const sm5_resource_info *declared, const sm5_spec *spec);

/* Gives `view` the lengths of the whole texture. */
sm5_status sm5_fit_shape(const sm5_spec *spec, sm5_view *view, sm5_error *err);

/* Says that a texture of this format and shape takes `needed` bytes, and not `size`. */
sm5_status sm5_fail_size(const sm5_view *view, uint64_t size, uint64_t needed, sm5_error *err);

#endif
