#include "ui/show/messages.h"

#include <string.h>

void ui_show_messages(ui_writer *out, const sm5_session *session, uint32_t *shown)
{
    const uint64_t count = sm5_session_message_count(session);
    const uint32_t first = *shown;
    sm5_shader_message message;
    for (*shown = count < first ? (uint32_t)count : first; sm5_session_message(session, *shown, &message); ++*shown) {
        const size_t length = strlen(message.text);
        ui_write(out, message.is_error ? UI_ERROR : UI_LABEL, "thread " UI_ID "%s: ", UI_XYZ(message.thread),
                 message.is_error ? " errorf" : "");
        ui_write(out, UI_PLAIN, "%s%s", message.text, length && message.text[length - 1] == '\n' ? "" : "\n");
    }
    if (*shown > first && count > *shown) {
        ui_write(out, UI_LABEL, "%" PRIu64 " later messages are not kept\n", count - *shown);
    }
}
