/* A session is a program, its bindings and one dispatch of it. This header sets one up.
 *
 * Where a dispatch "starts again", that is as by sm5_session_dispatch(), and can fail as that does. */
#ifndef SM5DBG_SESSION_H
#define SM5DBG_SESSION_H

#include <sm5dbg/base.h>

/* Starts with every slot empty and no dispatch. On SM5_OK the caller releases *out with sm5_session_free(). The session
 * keeps `program` alive. */
SM5_API sm5_status sm5_session_open(sm5_program *program, sm5_session **out, sm5_error *err);

/* Takes NULL too. */
SM5_API void sm5_session_free(sm5_session *session);

/* It belongs to the session, and may be a copy of the one given with more resources. So take resource numbers from
 * this. */
SM5_API const sm5_program *sm5_session_program(const sm5_session *session);

/* Binds a SPEC such as "in.bin,format=R32_FLOAT,width=8" (docs/bindings.md). A relative file is looked for
 * in `folder`, or in the current one if that is NULL. It is read at once and never written.
 * A dispatch that has begun starts again. A failure leaves the slot as it was; it is SM5_ERR_NOT_FOUND if
 * the program does not declare the slot, SM5_ERR_IO or SM5_ERR_FORMAT for the file, SM5_ERR_ARGUMENT for the SPEC, and
 * SM5_ERR_UNSUPPORTED for what is valid but cannot be read or shared. */
SM5_API sm5_status sm5_session_bind(sm5_session *session, const char *slot, const char *spec, const char *folder,
                                    sm5_error *err);

/* The same with a copy of `bytes` as the source. `keys` is the rest of a SPEC ("width=8,height=4") or NULL. */
SM5_API sm5_status sm5_session_bind_bytes(sm5_session *session, const char *slot, const void *bytes, size_t size,
                                          const char *keys, sm5_error *err);

/* Sets a constant by its HLSL name, such as "emitters[1].tint" to "1,0,0,1". A matrix is given row by row, and an
 * array or a struct member by member. An empty slot first gets a constant buffer of zeros. Only this session sees
 * the change. A dispatch that has begun starts again. SM5_ERR_NOT_FOUND for an unknown constant, and SM5_ERR_ARGUMENT
 * for a wrong path or wrong values; a failure changes nothing. */
SM5_API sm5_status sm5_session_set_constant(sm5_session *session, const char *name, const char *values, sm5_error *err);

/* What it takes to bind a slot again as it was when the dispatch began. */
typedef struct sm5_binding_info {
    const void *bytes; /* of the whole resource, until the next binding or dispatch; NULL if `spec` needs none */
    size_t size;
    char *spec; /* with `bytes`, the keys that go with them; otherwise a whole SPEC, or NULL for an empty slot */
} sm5_binding_info;

/* A SPEC such as "@u0" names only resources with lower numbers. On SM5_OK the caller releases out->spec with free().
 * SM5_ERR_NOT_FOUND if there is no such resource. */
SM5_API sm5_status sm5_session_binding(const sm5_session *session, uint32_t resource, sm5_binding_info *out,
                                       sm5_error *err);

typedef struct sm5_option_help {
    const char *name;     /* also the command line's flag, after "--" */
    const char *argument; /* the form of its value */
    const char *summary;
} sm5_option_help;

/* Lists the options; NULL past the last. */
SM5_API const sm5_option_help *sm5_option_at(uint32_t index);

/* Sets an option, such as "max-steps" to "1000". A dispatch that has begun starts again. SM5_ERR_ARGUMENT for an
 * unknown option or a wrong value; a failure changes nothing. */
SM5_API sm5_status sm5_session_set_option(sm5_session *session, const char *name, const char *value, sm5_error *err);

/* Begins a dispatch of `groups` from the bindings as they were given, and leaves the session stopped before
 * the first instruction, with the first thread of the first group that runs in focus. Points stay, with their hits at
 * 0, and edits are forgotten. SM5_ERR_ARGUMENT if Direct3D does not allow so many, or an input is too short for them;
 * SM5_ERR_UNSUPPORTED if the shader cannot be run. A failure leaves the dispatch before it. */
SM5_API sm5_status sm5_session_dispatch(sm5_session *session, sm5_id groups, sm5_error *err);

/* False before the first dispatch. Otherwise its group counts go to *groups, which may be NULL. */
SM5_API bool sm5_session_dispatched(const sm5_session *session, sm5_id *groups);

#endif
