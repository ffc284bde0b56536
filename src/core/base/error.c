#include "base/error.h"

#include "base/text.h"

void sm5_error_set(sm5_error *err, sm5_status status, const char *format, ...)
{
    if (!err) {
        return;
    }
    sm5_text text = SM5_TEXT_OVER(err->message);
    va_list arguments;
    va_start(arguments, format);
    sm5_text_vprintf(&text, format, arguments);
    va_end(arguments);
    err->status = status;
}

void sm5_error_prefix(sm5_error *err, const char *format, ...)
{
    if (!err) {
        return;
    }
    const sm5_error cause = *err;
    sm5_text text = SM5_TEXT_OVER(err->message);
    va_list arguments;
    va_start(arguments, format);
    sm5_text_vprintf(&text, format, arguments);
    va_end(arguments);
    sm5_text_add(&text, cause.message);
}
