/* What a shader needs to be given, for `info` and `init`. */
#ifndef SM5_UI_NEEDS_H
#define SM5_UI_NEEDS_H

#include "ui/writer.h"

/* Whether the user has to give it: not a g#, an x#, an output or a system value. */
bool ui_is_bindable(const sm5_resource_info *info);

/* Its HLSL name if that finds it, or else its slot. */
const char *ui_binding_name(const sm5_program *program, uint32_t resource);

/* Such as "RWStructuredBuffer<Particle>". */
void ui_write_resource_type(ui_writer *out, const sm5_program *program, uint32_t resource);

/* A SPEC of zeros, with room for one group of threads. */
void ui_write_blank_spec(ui_writer *out, const sm5_program *program, uint32_t resource);

/* A line on the slots that have nothing bound, if there are any. `command` is what the user types to bind one. */
void ui_show_empty_slots(ui_writer *out, sm5_session *session, const char *command);

/* Such as "row_major float3x4" or "struct". */
void ui_write_layout_type(ui_writer *out, const sm5_layout *layout);

/* How many bytes a cbuffer or a tbuffer needs, in whole vectors. */
uint32_t ui_constant_bytes(const sm5_program *program, uint32_t resource);

#endif
