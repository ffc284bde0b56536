/* Columns from the HLSL types that the compiler recorded. */
#ifndef SM5_RESOURCE_REFLECTED_H
#define SM5_RESOURCE_REFLECTED_H

#include "resource/columns.h"

#include <sm5dbg/reflection.h>

/* Those of a member, at their offsets in the resource. The caller frees out->list.items, even after a failure. */
sm5_status sm5_member_columns(const sm5_program *program, const sm5_member *member, sm5_columns *out, sm5_error *err);

/* The same for a structured buffer's element, or a whole constant buffer. There are none without reflection data. */
sm5_status sm5_reflected_columns(const sm5_program *program, uint32_t resource, sm5_columns *out, sm5_error *err);

#endif
