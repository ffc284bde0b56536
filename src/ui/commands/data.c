/* Commands that show and change state. */
#include "ui/commands/commands.h"
#include "ui/commands/source.h"
#include "ui/show/memory.h"
#include "ui/show/show.h"
#include "ui/show/source.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_ELEMENTS = 8, CONTEXT_LINES = 5 };

static sm5_status print(ui_call *call)
{
    return ui_show_expression(call->out, call->session, call->text, call->type, call->err);
}

/* The '=' that is no part of a comparison, or NULL. */
static char *find_assignment(char *text)
{
    for (char *at = text; *at; at++) {
        if (*at == '=' && at[1] != '=' && at > text && !strchr("=<>!", at[-1])) {
            return at;
        }
    }
    return NULL;
}

static sm5_status set(ui_call *call)
{
    if (strncmp(call->text, "var ", 4) == 0 && call->text[4 + strspn(call->text + 4, " ")] != '=') {
        ui_take_word(call);
    }
    char *end = find_assignment(call->text);
    const char *value = end ? end + 1 + strspn(end + 1, " \t") : "";
    if (!end || !*value) {
        return ui_usage_error(call);
    }
    while (end[-1] == ' ' || end[-1] == '\t') {
        end--;
    }
    *end = '\0';
    const sm5_status status = sm5_session_set(call->session, call->text, value, call->err);
    return status == SM5_OK ? print(call) : status;
}

void ui_show_displays(const ui_debugger *debugger, uint32_t first)
{
    for (uint32_t i = first; i < debugger->display_count; i++) {
        const ui_display *display = &debugger->displays[i];
        ui_write(debugger->out, UI_LABEL, "%" PRIu32 ": ", i + 1);
        ui_show_display(debugger->out, debugger->target.session, display->expression, display->type);
    }
}

static sm5_status display(ui_call *call)
{
    ui_debugger *debugger = call->debugger;
    if (!*call->text) {
        ui_show_displays(debugger, 0);
        return SM5_OK;
    }
    ui_display *displays = realloc(debugger->displays, (debugger->display_count + 1) * sizeof *displays);
    char *expression = displays ? strdup(call->text) : NULL;
    debugger->displays = displays ? displays : debugger->displays;
    if (!expression) {
        return ui_fail_memory(call->err);
    }
    displays[debugger->display_count++] = (ui_display){expression, call->type};
    ui_show_displays(debugger, debugger->display_count - 1);
    return SM5_OK;
}

static sm5_status undisplay(ui_call *call)
{
    ui_debugger *debugger = call->debugger;
    uint32_t number = 0;
    if (ui_parse_number(call->text, "the number of a display", &number, call->err) != SM5_OK) {
        return call->err->status;
    }
    if (number < 1 || number > debugger->display_count) {
        return ui_fail(call->err, "there is no display %" PRIu32, number);
    }
    free(debugger->displays[number - 1].expression);
    memmove(&debugger->displays[number - 1], &debugger->displays[number],
            (debugger->display_count - number) * sizeof(ui_display));
    debugger->display_count--;
    return SM5_OK;
}

/* "SLOT", or "SLOT[EXPR]" with the number of an element. It cuts `text` up. */
static sm5_status find_numbered(const ui_call *call, char *text, uint32_t *resource, uint32_t *element)
{
    char *index = text;
    const char *slot = strsep(&index, "[");
    sm5_status status = sm5_program_find_resource(sm5_session_program(call->session), slot, resource, call->err);
    if (status != SM5_OK || !index) {
        return status;
    }
    char *end = strrchr(index, ']');
    if (!end || end[1]) {
        return ui_usage_error(call);
    }
    *end = '\0';
    sm5_value value;
    status = sm5_session_eval(call->session, index, &value, call->err);
    if (status == SM5_OK && (value.count != 1 || value.words[0].undefined)) {
        return ui_fail(call->err, "the index '%s' is not one defined number", index);
    }
    *element = status == SM5_OK ? value.words[0].bits : 0;
    return status;
}

/* That, or else any place in a resource, such as a texel. */
static sm5_status find_element(const ui_call *call, uint32_t *resource, uint32_t *element)
{
    char *copy = strdup(call->text);
    const sm5_status status = copy ? find_numbered(call, copy, resource, element) : ui_fail_memory(call->err);
    free(copy);
    if (status == SM5_OK || status == SM5_ERR_MEMORY) {
        return status;
    }
    char first[256]; /* of a groupshared array, by its HLSL name */
    (void)snprintf(first, sizeof first, "%s[0]", call->text);
    const bool texel = strchr(call->text, ',');
    const sm5_status located = sm5_session_locate(call->session, strchr(call->text, '[') ? call->text : first, resource,
                                                  element, texel ? call->err : NULL);
    return located == SM5_OK || texel ? located : status;
}

static sm5_status examine(ui_call *call)
{
    uint32_t resource = 0;
    uint32_t first = 0;
    const sm5_status status = find_element(call, &resource, &first);
    if (status != SM5_OK) {
        return status;
    }
    ui_show_view(call->out, call->session, resource);
    if (ui_holds_words(sm5_program_resource(sm5_session_program(call->session), resource))) {
        ui_show_elements(call->out, call->session, resource, first, call->count ? call->count : DEFAULT_ELEMENTS,
                         call->type);
    }
    return SM5_OK;
}

static sm5_status effect(ui_call *call)
{
    sm5_effect record;
    uint32_t instruction = 0;
    sm5_status status = SM5_OK;
    if (!*call->text || strcmp(call->text, "last") == 0) {
        status = sm5_session_effect(call->session, *call->text ? SM5_EFFECT_LAST : SM5_EFFECT_NEXT, &record, call->err);
    } else {
        status = ui_parse_number(call->text, "'last' or an instruction number", &instruction, call->err);
        status = status == SM5_OK ? sm5_session_effect_at(call->session, instruction, &record, call->err) : status;
    }
    if (status == SM5_OK) {
        ui_show_effect(call->out, sm5_session_program(call->session), &record, call->type);
    }
    return status;
}

static sm5_status disassemble(ui_call *call)
{
    const sm5_program *program = sm5_session_program(call->session);
    const sm5_thread_info thread = ui_focused_thread(call->session);
    uint32_t centre = thread.instruction == SM5_NONE ? 0 : thread.instruction;
    if (*call->text && ui_parse_number(call->text, "an instruction number", &centre, call->err) != SM5_OK) {
        return call->err->status;
    }
    if (*call->text && !sm5_program_instruction(program, centre)) {
        return ui_fail(call->err, "there is no instruction %" PRIu32 "; the shader has %" PRIu32 ", numbered from 0",
                       centre, sm5_program_instruction_count(program));
    }
    const uint32_t first = centre > CONTEXT_LINES ? centre - CONTEXT_LINES : 0;
    for (uint32_t i = 0; i <= 2 * CONTEXT_LINES; i++) {
        ui_show_instruction(call->out, program, first + i, first + i == thread.instruction ? "=>" : "  ");
    }
    return SM5_OK;
}

static sm5_status list(ui_call *call)
{
    const bool hlsl = sm5_source_available(sm5_session_program(call->session), NULL) == SM5_OK;
    return hlsl ? ui_command_list_source(call) : disassemble(call);
}

static sm5_status backtrace(ui_call *call)
{
    const sm5_thread_info thread = ui_focused_thread(call->session);
    if (thread.state == SM5_THREAD_DONE) {
        return ui_fail(call->err, "the focused thread has returned");
    }
    if (ui_show_source_stack(call->out, sm5_session_program(call->session), thread.instruction) && thread.depth == 0) {
        return SM5_OK;
    }
    for (uint32_t frame = 0; frame <= thread.depth; frame++) {
        ui_write(call->out, UI_LABEL, "#%-2" PRIu32, frame);
        ui_show_instruction(call->out, sm5_session_program(call->session),
                            frame ? thread.calls[thread.depth - frame] : thread.instruction, "");
    }
    return SM5_OK;
}

const ui_command ui_data_commands[] = {
    {"print", "p", "EXPR", "Show a value; /x, /d, /u, /f, /h or /g chooses the type", "print/x r0.xy", print,
     .vocabulary = UI_PLACES, .formatted = true},
    {"all", NULL, "EXPR", "Show a value for every thread of the group, with equal runs folded", "all r0.x",
     ui_command_all, .vocabulary = UI_PLACES, .formatted = true},
    {"set", NULL, "EXPR = VALUE", "Change a register or memory from this moment on", "set r0.x = 1.5", set,
     .vocabulary = UI_PLACES, .formatted = true},
    {"x", NULL, "SLOT[[INDEX]]", "Show memory by element; /N says how many", "x/16f u0[32]", examine,
     .vocabulary = UI_PLACES, .formatted = true},
    {"display", NULL, "[EXPR]", "Show a value at every stop", "display g0[0]", display, .vocabulary = UI_PLACES,
     .formatted = true},
    {"undisplay", NULL, "N", "Stop showing it", .run = undisplay},
    {"effect", "e", "[last|N]",
     "Explain what the next instruction does, or the last, or instruction N when it last ran", .run = effect,
     .formatted = true},
    {"list", "l", "[N|FILE:LINE]", "Show the HLSL around a line; with no debug information, as disassemble",
     .run = list},
    {"disassemble", NULL, "[N]", "Show the instructions around this one, or around N", .run = disassemble},
    {"backtrace", "bt", "", "Show the calls that the focused thread is in", .run = backtrace},
    {"where", NULL, "", "The same", .run = backtrace},
    {"info", "i", "SUBJECT", "Show registers, threads, breakpoints, bindings, findings, locals and more",
     "info findings", ui_command_info, .vocabulary = UI_SUBJECTS, .formatted = true},
    {0},
};
