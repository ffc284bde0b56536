/* The line of a log point: text with "{EXPR}" in it. */
#ifndef SM5_DEBUG_LOG_H
#define SM5_DEBUG_LOG_H

#include "debug/expression.h"

typedef struct sm5_log_part {
    const char *text; /* in the format */
    int length;
    sm5_expression expression; /* follows the text, if it has a root */
    sm5_type type;
} sm5_log_part;

typedef SM5_ARRAY(sm5_log_part) sm5_log;

/* `format` must outlive *out, which the caller releases with sm5_log_free() whatever the outcome. */
sm5_status sm5_log_parse(const sm5_program *program, const char *format, sm5_log *out, sm5_error *err);
void sm5_log_free(sm5_log *log);

/* A value that cannot be evaluated shows its error instead. */
void sm5_log_write(const sm5_log *log, sm5_subject subject, sm5_text *line);

#endif
