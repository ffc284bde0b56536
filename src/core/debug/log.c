#include "debug/log.h"

#include <stdlib.h>

static sm5_status parse_value(const sm5_program *program, const char *text, size_t length, sm5_log_part *part,
                              sm5_error *err)
{
    if (length > 2 && text[length - 2] == ':' && sm5_type_of_letter(text[length - 1], &part->type)) {
        length -= 2;
    }
    char *copy = strndup(text, length);
    const sm5_status status = copy ? sm5_expression_parse(program, copy, &part->expression, err) : sm5_fail_memory(err);
    free(copy);
    return status;
}

sm5_status sm5_log_parse(const sm5_program *program, const char *format, sm5_log *out, sm5_error *err)
{
    sm5_status status = SM5_OK;
    for (const char *at = format; status == SM5_OK && *at;) {
        sm5_log_part *part = SM5_PUSH(*out);
        if (!part) {
            return sm5_fail_memory(err);
        }
        const char *brace = at + strcspn(at, "{}");
        const bool doubled = *brace && brace[1] == *brace;
        const char *closer = *brace == '{' ? strchr(brace, '}') : NULL;
        part->text = at;
        part->length = (int)(brace - at) + doubled;
        if (doubled || !*brace) {
            at = doubled ? brace + 2 : brace;
        } else if (closer) {
            status = parse_value(program, brace + 1, (size_t)(closer - brace - 1), part, err);
            at = closer + 1;
        } else {
            status = sm5_fail(err, SM5_ERR_ARGUMENT, "in '%.100s': a '%c' has no partner; write it twice for a brace",
                              format, *brace);
        }
    }
    return status;
}

void sm5_log_free(sm5_log *log)
{
    for (uint32_t i = 0; i < log->count; i++) {
        sm5_expression_free(&log->items[i].expression);
    }
    free(log->items);
    *log = (sm5_log){0};
}

void sm5_log_write(const sm5_log *log, sm5_subject subject, sm5_text *line)
{
    for (uint32_t i = 0; i < log->count; i++) {
        const sm5_log_part *part = &log->items[i];
        sm5_value value;
        sm5_error err;
        char text[256];
        sm5_text_printf(line, "%.*s", part->length, part->text);
        if (!part->expression.root) {
            continue;
        }
        if (sm5_expression_value(&part->expression, subject, &value, &err) == SM5_OK) {
            sm5_text_add(line, sm5_value_format(&value, part->type, text, sizeof text));
        } else {
            sm5_text_printf(line, "<%s>", err.message);
        }
    }
}
