/* Errors, handles and the few types that the whole API shares. */
#ifndef SM5DBG_BASE_H
#define SM5DBG_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define SM5_API extern "C" __attribute__((visibility("default")))
#else
#define SM5_API __attribute__((visibility("default")))
#endif

typedef enum sm5_status {
    SM5_OK,
    SM5_ERR_MEMORY,      /* an allocation failed */
    SM5_ERR_IO,          /* a file could not be read or written */
    SM5_ERR_FORMAT,      /* a shader or a data file is malformed */
    SM5_ERR_ARGUMENT,    /* a SPEC, an expression or another argument is wrong */
    SM5_ERR_NOT_FOUND,   /* well-formed, but there is no such slot, thread or point */
    SM5_ERR_STATE,       /* not possible at this point of the session */
    SM5_ERR_LIMIT,       /* past one of sm5dbg's own limits */
    SM5_ERR_UNSUPPORTED, /* valid Direct3D that sm5dbg does not run */
} sm5_status;

/* It means something only after a call has failed. The message says where, what was found and what was expected. */
typedef struct sm5_error {
    sm5_status status;
    char message[512];
} sm5_error;

/* A dispatch thread id, a group id, or a count along each axis. */
typedef struct sm5_id {
    uint32_t x, y, z;
} sm5_id;

typedef struct sm5_program sm5_program;
typedef struct sm5_session sm5_session;
typedef struct sm5_buffer sm5_buffer;

/* Stands for "no instruction", "no resource" and the like. */
#define SM5_NONE UINT32_MAX

/* Room for a register or slot name such as "u0" or "t3:space1". */
#define SM5_NAME_SIZE 32

/* The library's version, as "MAJOR.MINOR.PATCH". */
SM5_API const char *sm5_version(void);

/* Reads "X[,Y[,Z]]". The axes that are left out become `missing`: 0 for a thread, 1 for a count. SM5_ERR_ARGUMENT for
 * any other text. */
SM5_API sm5_status sm5_id_parse(const char *text, uint32_t missing, sm5_id *out, sm5_error *err);

/* Reads a whole text file as UTF-8 with "\n" line ends, whether it was saved with a byte-order mark, as
 * UTF-16 or with CRLF. On SM5_OK the caller releases *out with free(). SM5_ERR_IO if it cannot be read, and
 * SM5_ERR_FORMAT if it is not text. */
SM5_API sm5_status sm5_read_text_file(const char *path, char **out, sm5_error *err);

/* Writes a file whole or not at all: a failure, which is SM5_ERR_IO, leaves what was there before. A device or a pipe
 * is written in place. */
SM5_API sm5_status sm5_write_file(const char *path, const void *bytes, size_t size, sm5_error *err);

#endif
