/* What a slot holds when a dispatch begins. */
#ifndef SM5_RESOURCE_BINDING_H
#define SM5_RESOURCE_BINDING_H

#include "resource/buffer.h"
#include "resource/sampler.h"
#include "resource/spec.h"
#include "resource/view.h"

typedef struct sm5_binding {
    char *source;       /* the SPEC, for display */
    sm5_buffer *buffer; /* NULL for an empty slot */
    sm5_view view;
    sm5_sampler sampler;
} sm5_binding;

/* On SM5_OK the caller releases *out with sm5_binding_clear(). */
sm5_status sm5_binding_from_spec(const sm5_resource *resource, const char *text, const char *folder, sm5_binding *out,
                                 sm5_error *err);
sm5_status sm5_binding_from_bytes(const sm5_resource *resource, const void *bytes, size_t size, const char *keys,
                                  sm5_binding *out, sm5_error *err);
void sm5_binding_clear(sm5_binding *binding);

/* Means that the size of a resource is to follow from its SPEC. */
#define SM5_UNSIZED UINT64_MAX

/* Fits a view to the declaration, the keys and the `*size` bytes that there are. */
sm5_status sm5_fit_view(const sm5_resource *resource, const sm5_spec *spec, uint64_t *size, sm5_view *view,
                        sm5_error *err);

#endif
