/* Filling the slots of a session. */
#include "debug/session.h"

/* Takes over `binding`. The old one must last until the machine that reads it has gone. */
static sm5_status install(sm5_session *session, uint32_t resource, sm5_binding binding, sm5_error *err)
{
    sm5_binding spare = session->bindings[resource];
    session->bindings[resource] = binding;
    const sm5_status status =
        session->timeline.machine ? sm5_session_dispatch(session, session->timeline.groups, err) : SM5_OK;
    if (status != SM5_OK) {
        session->bindings[resource] = spare;
        spare = binding;
    }
    sm5_binding_clear(&spare);
    return status;
}

static sm5_status finish_binding(sm5_session *session, uint32_t resource, sm5_status status, const sm5_binding *binding,
                                 sm5_error *err)
{
    if (status != SM5_OK) {
        sm5_error_prefix(err, "cannot bind %s: ", session->program->resources.items[resource].info.slot);
        return status;
    }
    return install(session, resource, *binding, err);
}

sm5_status sm5_session_bind(sm5_session *session, const char *slot, const char *spec, const char *folder,
                            sm5_error *err)
{
    uint32_t resource = 0;
    sm5_binding binding;
    sm5_status status = sm5_program_find_resource(session->program, slot, &resource, err);
    if (status != SM5_OK) {
        return status;
    }
    status = sm5_binding_from_spec(&session->program->resources.items[resource], spec, folder, &binding, err);
    return finish_binding(session, resource, status, &binding, err);
}

sm5_status sm5_session_bind_bytes(sm5_session *session, const char *slot, const void *bytes, size_t size,
                                  const char *keys, sm5_error *err)
{
    uint32_t resource = 0;
    sm5_binding binding;
    sm5_status status = sm5_program_find_resource(session->program, slot, &resource, err);
    if (status != SM5_OK) {
        return status;
    }
    status = sm5_binding_from_bytes(&session->program->resources.items[resource], bytes, size, keys, &binding, err);
    return finish_binding(session, resource, status, &binding, err);
}
