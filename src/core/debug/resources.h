/* What the files that fill and read a session's slots share. */
#ifndef SM5_DEBUG_RESOURCES_H
#define SM5_DEBUG_RESOURCES_H

#include "debug/session.h"

/* A slot of the present dispatch that has bytes, or NULL after setting *status. */
const sm5_slot *sm5_find_memory(const sm5_session *session, uint32_t resource, sm5_status *status, sm5_error *err);

/* Takes over `binding`, and starts a dispatch that has begun again. If `status` is a failure, or this fails, the slot
 * stays as it was. */
sm5_status sm5_install_binding(sm5_session *session, uint32_t resource, sm5_status status, sm5_binding *binding,
                               sm5_error *err);

/* Finds a slot that takes memory. */
sm5_status sm5_find_bindable(sm5_session *session, const char *slot, uint32_t *resource, sm5_error *err);

#endif
