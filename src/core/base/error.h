/* Errors as values. */
#ifndef SM5_BASE_ERROR_H
#define SM5_BASE_ERROR_H

#include <sm5dbg/base.h>

#define SM5_PRINTF(format_index, first_argument) __attribute__((format(printf, format_index, first_argument)))

void sm5_error_set(sm5_error *err, sm5_status status, const char *format, ...) SM5_PRINTF(3, 4);

/* Puts a place, such as "file.asm:12: ", before the message that `err` already holds. */
void sm5_error_prefix(sm5_error *err, const char *format, ...) SM5_PRINTF(2, 3);

/* Fills `err`, which may be NULL, and yields `status`. A macro, so that analysers see the value. */
#define sm5_fail(err, status, ...) (sm5_error_set(err, status, __VA_ARGS__), (sm5_status)(status))
#define sm5_fail_memory(err) sm5_fail(err, SM5_ERR_MEMORY, "out of memory")

#endif
