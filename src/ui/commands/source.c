#include "ui/commands/source.h"

#include "ui/show/show.h"
#include "ui/show/source.h"

#include <stdlib.h>
#include <string.h>

enum { LINES_AROUND = 5 };

static void list_around(const ui_call *call, const sm5_source_file *file, uint32_t middle)
{
    const sm5_program *program = sm5_session_program(call->session);
    const sm5_source_frame *here = sm5_source_frame_at(program, ui_focused_thread(call->session).instruction, 0);
    ui_write(call->out, UI_STRONG, "%s\n", file->name);
    for (uint32_t line = middle > LINES_AROUND ? middle - LINES_AROUND : 1; line <= middle + LINES_AROUND; line++) {
        const bool current = here && here->file == file && here->statement.line == line;
        ui_show_source_line(call->out, file, line, current ? "=>" : "  ");
    }
}

/* The focused thread's line or, once it has returned, the last. */
static const sm5_source_frame *present_frame(const sm5_session *session)
{
    const sm5_program *program = sm5_session_program(session);
    const uint32_t instruction = ui_focused_thread(session).instruction;
    return sm5_source_frame_at(program,
                               instruction == SM5_NONE ? sm5_program_instruction_count(program) - 1 : instruction, 0);
}

sm5_status ui_command_list_source(ui_call *call)
{
    const sm5_program *program = sm5_session_program(call->session);
    const sm5_source_frame *here = present_frame(call->session);
    const sm5_source_file *file = here ? here->file : sm5_source_file_at(program, 0);
    uint32_t line = here ? here->statement.line : 1;
    sm5_status status = sm5_source_available(program, call->err);
    if (status == SM5_OK && *call->text >= '0' && *call->text <= '9' && !strchr(call->text, ':')) {
        status = ui_parse_number(call->text, "a line", &line, call->err);
    } else if (status == SM5_OK && *call->text) {
        sm5_source_match match;
        status = sm5_source_find(program, call->text, &match, call->err);
        free(match.instructions);
        file = match.file;
        line = match.line;
        const char *colon = strrchr(call->text, ':');
        if (file && colon && ui_parse_number(colon + 1, "a line", &line, call->err) == SM5_OK) {
            status = SM5_OK; /* a line needs no code to be listed */
        }
    }
    if (status != SM5_OK || !file) {
        return status;
    }
    if (file->line_count == 0) {
        return ui_fail(call->err, "the text of %s is not known", file->path);
    }
    if (line > file->line_count) {
        return ui_fail(call->err, "%s has only %" PRIu32 " line%s", file->name, file->line_count,
                       ui_plural(file->line_count));
    }
    list_around(call, file, line);
    return SM5_OK;
}

sm5_status ui_info_locals(ui_call *call)
{
    const sm5_program *program = sm5_session_program(call->session);
    uint32_t frame = 0;
    sm5_status status = sm5_source_available(program, call->err);
    if (status == SM5_OK && *call->text) {
        status = ui_parse_number(call->text, "a frame", &frame, call->err);
    }
    if (status != SM5_OK) {
        return status;
    }
    if (frame > 0 && !sm5_source_frame_at(program, ui_focused_thread(call->session).instruction, frame)) {
        return ui_fail(call->err, "there is no frame %" PRIu32 "; backtrace lists them", frame);
    }
    if (ui_show_variables(call->out, call->session, frame, call->type) == 0) {
        ui_write(call->out, UI_PLAIN, "No variables here.\n");
    }
    return SM5_OK;
}

sm5_status ui_info_address(ui_call *call)
{
    char *text = NULL;
    sm5_status status = sm5_source_available(sm5_session_program(call->session), call->err);
    if (status == SM5_OK) {
        status = sm5_session_locate_variable(call->session, 0, call->text, &text, call->err);
    }
    if (status == SM5_OK) {
        ui_write(call->out, UI_LABEL, "%s: ", call->text);
        ui_write(call->out, UI_PLAIN, "%s\n", text);
    }
    free(text);
    return status;
}

sm5_status ui_info_line(ui_call *call)
{
    sm5_source_match match;
    const sm5_status status = sm5_source_find(sm5_session_program(call->session), call->text, &match, call->err);
    if (status != SM5_OK) {
        return status;
    }
    ui_write(call->out, UI_PLAIN, "%s:%" PRIu32 " starts at instruction%s", match.file->name, match.line,
             ui_plural(match.count));
    for (uint32_t i = 0; i < match.count; i++) {
        ui_write(call->out, UI_PLAIN, "%s %" PRIu32, i ? "," : "", match.instructions[i]);
    }
    ui_write(call->out, UI_PLAIN, "\n");
    free(match.instructions);
    return SM5_OK;
}

sm5_status ui_info_sources(ui_call *call)
{
    const sm5_program *program = sm5_session_program(call->session);
    const sm5_source_file *file = NULL;
    for (uint32_t i = 0; (file = sm5_source_file_at(program, i)); i++) {
        ui_write(call->out, UI_PLAIN, "%s", file->path);
        ui_write(call->out, UI_LABEL, "%s\n", file->line_count ? "" : " (no text)");
    }
    return sm5_source_available(program, call->err);
}
