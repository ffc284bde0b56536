/* What a slot holds when a dispatch begins. */
#ifndef SM5_RESOURCE_BINDING_H
#define SM5_RESOURCE_BINDING_H

#include "resource/data.h"
#include "resource/instance.h"
#include "resource/plane.h"
#include "resource/sampler.h"

typedef struct sm5_binding {
    char *source;           /* the SPEC, for display */
    sm5_contents *contents; /* NULL for an empty slot, a sampler and a class instance */
    sm5_spec spec;
    sm5_view view;
    sm5_sampler sampler;
    sm5_instance instance;
    sm5_plane plane;

    sm5_buffer *buffer; /* that the contents came from, or NULL */
    uint64_t version;   /* of the buffer, when this dispatch last read or wrote it */
    bool committed;     /* this dispatch has written it */
} sm5_binding;

/* Each of these fills a zeroed binding, and the caller releases that with sm5_binding_clear() even after a failure. */

sm5_status sm5_bind_sampler(const sm5_resource *resource, const char *text, sm5_binding *out, sm5_error *err);
sm5_status sm5_bind_instance(const sm5_program *program, const sm5_resource *resource, const char *text,
                             sm5_binding *out, sm5_error *err);
sm5_status sm5_bind_data(sm5_data *data, sm5_binding *out, sm5_error *err);

/* Another view of contents whose format and shape are in `whole`. */
sm5_status sm5_bind_contents(const sm5_resource *resource, sm5_contents *contents, const sm5_spec *whole,
                             const char *keys, sm5_binding *out, sm5_error *err);

void sm5_binding_clear(sm5_binding *binding);

/* Adds the keys that give this binding again from its bytes. With `shared`, only those of the view. */
void sm5_text_binding(sm5_text *text, const sm5_binding *binding, bool shared);

#endif
