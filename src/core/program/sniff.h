/* Tells what a file is by its content. */
#ifndef SM5_PROGRAM_SNIFF_H
#define SM5_PROGRAM_SNIFF_H

#include "base/file.h"
#include "program/program.h"

/* Each returns SM5_ERR_UNSUPPORTED, with what to do instead, for a kind of shader that is not SM 4 or 5 bytecode. */
sm5_status sm5_refuse_binary(const uint8_t *bytes, size_t size, sm5_error *err);
sm5_status sm5_refuse_chunk(const uint8_t tag[4], sm5_error *err);
sm5_status sm5_refuse_text(const char *text, const char *code, sm5_error *err);

/* A copy of `text` with blanks for its comments, its directives and the HLSL that RenderDoc quotes, so that line
 * numbers stay. NULL when out of memory. */
char *sm5_strip_comments(const char *text);

/* Blanks what disassemblers put around the code: numbers and offsets, a hash, and feature level 9's other shader. */
void sm5_strip_margins(char *code);

/* Finds the array of a C header that holds a shader: the one called `name`, or the only one if that is NULL.
 * out->data is NULL if `code` has no such arrays at all. */
sm5_status sm5_read_c_array(const char *code, const char *name, sm5_bytes *out, sm5_error *err);

/* The first line with a float that six decimals have probably rounded. 0 if there is none, or if some other float has
 * more digits, since then the writer printed as many as each one needs. */
uint32_t sm5_rounded_float_line(const char *code);

/* How RenderDoc's disassembly starts. */
#define SM5_RENDERDOC_TITLE "Shader hash"

/* Says that a listing's floats are exact although they look rounded. */
#define SM5_EXACT_NOTE "// Literals are exact"

#endif
