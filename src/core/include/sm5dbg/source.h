/* The HLSL behind a shader, from the debug information of `fxc /Zi` (docs/hlsl.md). It is read when it is first
 * asked for. Strings and structs that these functions return live as long as the program. */
#ifndef SM5DBG_SOURCE_H
#define SM5DBG_SOURCE_H

#include <sm5dbg/value.h>

/* SM5_OK if the program has debug information, and SM5_ERR_NOT_FOUND if it was compiled without. Any other status
 * deserves a warning: there should be some, but it is missing or damaged. */
SM5_API sm5_status sm5_source_available(const sm5_program *program, sm5_error *err);

/* Takes the debug information from a PDB that `fxc /Fd` wrote. SM5_ERR_FORMAT if it is damaged or describes other code,
 * and SM5_ERR_IO if it cannot be read. A failure leaves the program as it was. */
SM5_API sm5_status sm5_source_use_pdb(sm5_program *program, const char *path, sm5_error *err);

/* The file that the debug information was read from, if that is not the shader itself; otherwise NULL. */
SM5_API const char *sm5_source_pdb_path(const sm5_program *program);

typedef struct sm5_source_file {
    const char *path;         /* as the compiler recorded it */
    const char *name;         /* the same without its folders */
    const char *const *lines; /* line n is lines[n - 1]: no line end, but any other byte of the file */
    uint32_t line_count;      /* 0 if the text is not known */
} sm5_source_file;

/* NULL past the last. */
SM5_API const sm5_source_file *sm5_source_file_at(const sm5_program *program, uint32_t index);

/* Lines, and bytes within a line, count from 1, and the ends are included. A column that is not known is 0. */
typedef struct sm5_source_span {
    uint32_t line, column, end_line, end_column;
} sm5_source_span;

/* Where an instruction stands in one function. fxc inlines every call, so its whole call stack is known. */
typedef struct sm5_source_frame {
    const struct sm5_source_frame *caller; /* which stands at the call; NULL in the entry point */
    const char *function;                  /* NULL if it is not known */
    uint32_t call;                         /* tells the inlined copies of functions apart */
    const sm5_source_file *file;
    sm5_source_span statement;
    sm5_source_span expression; /* the part that the instruction computes */
    const char *text;           /* the statement's first line; NULL if the text is not known */
    bool starts_statement;      /* this call's previous instruction belongs to another one */
    bool approximate;           /* from a listing's #line, so the true line may be a little further on */
} sm5_source_frame;

/* Frame 0 is the innermost, and 1 is its caller. NULL if there is no such frame or the instruction has no line. */
SM5_API const sm5_source_frame *sm5_source_frame_at(const sm5_program *program, uint32_t instruction, uint32_t frame);

/* The code that a line of HLSL became. */
typedef struct sm5_source_match {
    const sm5_source_file *file;
    uint32_t line;          /* the one asked for, or the nearest that has code */
    uint32_t *instructions; /* where a breakpoint belongs in each inlined or unrolled copy, in rising order */
    uint32_t count;         /* at least 1 */
} sm5_source_match;

/* Finds "FILE:LINE" or "FUNCTION". FILE is the end of a path, in any letter case and with either kind of slash;
 * ":LINE" means the entry point's file. The caller releases out->instructions with free(). After a failure that is
 * NULL, and out->file is set if only code was lacking. It fails as sm5_source_available() does, with SM5_ERR_NOT_FOUND
 * if there is no such file or code, and with SM5_ERR_ARGUMENT if the location is malformed or fits several files. */
SM5_API sm5_status sm5_source_find(const sm5_program *program, const char *location, sm5_source_match *out,
                                   sm5_error *err);

typedef enum sm5_variable_kind {
    SM5_VARIABLE_PARAMETER,
    SM5_VARIABLE_LOCAL,
    SM5_VARIABLE_STATIC,
    SM5_VARIABLE_GROUPSHARED,
    SM5_VARIABLE_RESULT, /* what a function returns, named "$return" */
} sm5_variable_kind;

typedef struct sm5_variable_info {
    const char *name;
    const char *type; /* such as "float3" or "Particle[4]"; NULL if it is not known */
    sm5_variable_kind kind;
} sm5_variable_info;

/* Lists the variables that a frame of an instruction can name, its own first; NULL past the last. */
SM5_API const sm5_variable_info *sm5_source_variable_at(const sm5_program *program, uint32_t instruction,
                                                        uint32_t frame, uint32_t index);

/* In the two functions below `path` is a variable of a frame of the focused thread, or part of one, such as
 * "a[i + 1].pos.xy". A name that the frame lacks is looked for in its callers. SM5_ERR_NOT_FOUND if `path` is
 * anything else, and SM5_ERR_ARGUMENT for a wrong member or index. On SM5_OK the caller releases *out with free(). */

/* Prints the value, such as "{pos = (1.0, <no location>), id = 7}", as `type` unless that is SM5_TYPE_AUTO. A long
 * one ends in "...". */
SM5_API sm5_status sm5_session_format_variable(sm5_session *session, uint32_t frame, const char *path, sm5_type type,
                                               char **out, sm5_error *err);

/* The same with where each scalar lives now, such as "{pos = (r0.y, <no location>), id = g0[3]}". */
SM5_API sm5_status sm5_session_locate_variable(sm5_session *session, uint32_t frame, const char *path, char **out,
                                               sm5_error *err);

#endif
