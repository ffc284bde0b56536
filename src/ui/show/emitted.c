#include "ui/show/emitted.h"

#include "ui/show/registers.h"
#include "ui/words.h"

#include <string.h>

/* The words of an element of m#. */
enum { PRIMITIVE, INSTANCE, STRIP, EMITTED, MARK_WORDS };

static bool is_output(const sm5_resource_info *info, char letter)
{
    return info->kind == SM5_RESOURCE_OUTPUT && info->slot[0] == letter;
}

static bool is_in_stream(const sm5_resource_info *info, const char *stream)
{
    const char *colon = strchr(info->slot, ':');
    return is_output(info, 'o') && strcmp(colon ? colon + 1 : "m0", stream) == 0;
}

static void show_vertex(ui_writer *out, sm5_session *session, const char *stream, uint32_t element, sm5_type type)
{
    const sm5_resource_info *info = NULL;
    sm5_value value;
    ui_write(out, UI_LABEL, "%6" PRIu32, element);
    for (uint32_t i = 0; (info = sm5_program_resource(sm5_session_program(session), i)); i++) {
        if (is_in_stream(info, stream) && sm5_session_read_element(session, i, element, &value, NULL) == SM5_OK) {
            const uint32_t declared = ui_declared_components(sm5_session_program(session), info->slot);
            while (value.count > 1 && !(declared >> (value.count - 1))) {
                value.count--;
            }
            ui_write(out, UI_LABEL, "  %.*s = ", (int)strcspn(info->slot, ":"), info->slot);
            ui_write_value(out, &value, type);
        }
    }
    ui_write(out, UI_PLAIN, "\n");
}

static uint32_t show_stream(ui_writer *out, sm5_session *session, uint32_t resource, uint32_t limit, sm5_type type)
{
    const char *stream = sm5_program_resource(sm5_session_program(session), resource)->slot;
    uint32_t count = 0;
    uint32_t last[MARK_WORDS] = {0};
    uint32_t mark[MARK_WORDS];
    for (uint32_t i = 0; sm5_session_read(session, resource, i * sizeof mark, sizeof mark, mark, NULL, NULL) == SM5_OK;
         i++) {
        if (!mark[EMITTED] || ++count > limit) {
            continue;
        }
        if (memcmp(mark, last, sizeof mark) != 0) {
            ui_write(out, UI_STRONG, "%s: primitive %" PRIu32 ", instance %" PRIu32 ", strip %" PRIu32 "\n", stream,
                     mark[PRIMITIVE], mark[INSTANCE], mark[STRIP]);
            memcpy(last, mark, sizeof mark);
        }
        show_vertex(out, session, stream, i, type);
    }
    if (count > limit) {
        ui_write(out, UI_LABEL, "%s has %" PRIu32 " more; 'info emitted' or a dump gives them all\n", stream,
                 count - limit);
    }
    return count;
}

uint64_t ui_show_emitted(ui_writer *out, sm5_session *session, uint32_t limit, sm5_type type)
{
    const sm5_resource_info *info = NULL;
    uint64_t count = 0;
    for (uint32_t i = 0; (info = sm5_program_resource(sm5_session_program(session), i)); i++) {
        count += is_output(info, 'm') ? show_stream(out, session, i, limit, type) : 0;
    }
    return count;
}
