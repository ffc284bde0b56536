/* The value of an expression. */
#include "ui/show/show.h"

#include <stdlib.h>
#include <string.h>

sm5_status ui_show_expression(ui_writer *out, sm5_session *session, const char *expression, sm5_type type,
                              sm5_error *err)
{
    char *text = NULL;
    const sm5_status status = sm5_session_format(session, expression, type, &text, err);
    if (status == SM5_OK) {
        ui_write(out, UI_LABEL, "%s = ", expression);
        ui_write(out, strcmp(text, "undefined") == 0 ? UI_UNDEFINED : UI_PLAIN, "%s", text);
        ui_write(out, UI_PLAIN, "\n");
    }
    free(text);
    return status;
}

void ui_show_display(ui_writer *out, sm5_session *session, const char *expression, sm5_type type)
{
    sm5_error err;
    if (ui_show_expression(out, session, expression, type, &err) != SM5_OK) {
        ui_write(out, UI_LABEL, "%s: %s\n", expression, err.message);
    }
}
