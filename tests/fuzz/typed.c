/* Targets for what a user types into a stopped session. */
#include "fuzz/fuzz.h"
#include "ui/commands/commands.h"

enum { MOST_COMMANDS = 12 };

static sm5_session *open_stopped(const char *path, int steps)
{
    sm5_program *program = NULL;
    MUST(sm5_program_open(path, &program, &fuzz_error));
    sm5_session *session = fuzz_begin(program);
    sm5_program_free(program);
    for (int i = 0; i < steps; i++) {
        MUST(sm5_session_step(session, &fuzz_error));
    }
    return session;
}

void fuzz_expression(const uint8_t *bytes, size_t size)
{
    static sm5_session *sessions[2]; /* reading changes nothing, so they last */
    if (!sessions[0]) {
        sessions[0] = open_stopped(TESTS_FOLDER "/core/program/fixtures/layout.dxbc", 4);
        sessions[1] = open_stopped(TESTS_FOLDER "/data/source/types-od.dxbc", 20);
    }
    char *expression = fuzz_text(bytes, size);
    for (size_t i = 0; i < COUNT(sessions); i++) {
        sm5_value value;
        char *text = NULL;
        (void)SUCCEEDS(sm5_session_eval(sessions[i], expression, &value, &fuzz_error));
        if (SUCCEEDS(sm5_session_format(sessions[i], expression, SM5_TYPE_AUTO, &text, &fuzz_error))) {
            free(text);
        }
    }
    free(expression);
}

static void refuse_controls(ui_writer *writer, ui_style style, const char *text)
{
    (void)writer, (void)style;
    if (strpbrk(text, "\033\a\b\r")) {
        fuzz_abort("a control character reached the terminal");
    }
}

static bool is_among(const ui_command *command, const ui_command *table)
{
    while (table->name && table != command) {
        table++;
    }
    return table == command;
}

/* A random line must not run Lua, or read or write the files of whoever is fuzzing. */
static bool is_harmless(const char *line)
{
    char name[48];
    line += strspn(line, " \t\r");
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(line, " \t\r/"), line);
    const ui_command *command = ui_find_command(ui_command_at, name, &fuzz_error);
    return !command || command->run == ui_command_help || is_among(command, ui_running_commands) ||
           is_among(command, ui_reverse_commands) || is_among(command, ui_point_commands) ||
           is_among(command, ui_data_commands);
}

void fuzz_command(const uint8_t *bytes, size_t size)
{
    ui_writer out = {refuse_controls};
    ui_debugger debugger = {.out = &out};
    debugger.target =
        (ui_target){.session = open_stopped(TESTS_FOLDER "/data/source/walk.dxbc", 2), .debugger = &debugger};
    char *text = fuzz_text(bytes, size);
    char *rest = text;
    for (int i = 0; rest && i < MOST_COMMANDS; i++) {
        const char *line = strsep(&rest, "\n");
        ui_completions completions;
        ui_complete(&debugger, line, &completions);
        if (is_harmless(line)) {
            (void)SUCCEEDS(ui_execute(&debugger, line, &fuzz_error));
        }
    }
    free(text);
    ui_target_close(&debugger.target);
    ui_debugger_release(&debugger);
}
