/* The line prompt: libedit on a terminal, and plain lines from anything else. */
#include "ui/debugger.h"
#include "ui/history.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *prompt_text(EditLine *editor)
{
    (void)editor;
    return "(sm5dbg) ";
}

static unsigned char complete(EditLine *editor, int key)
{
    const LineInfo *info = el_line(editor);
    char *line = strndup(info->buffer, (size_t)(info->cursor - info->buffer));
    ui_debugger *debugger = NULL;
    ui_completions found = {0};
    (void)key;
    el_get(editor, EL_CLIENTDATA, &debugger);
    if (line) {
        ui_complete(debugger, line, &found);
    }
    const size_t typed = line ? strlen(found.word) : 0;
    free(line);
    if (found.count == 1 || (found.count > 1 && found.shared > typed)) {
        found.candidates[0][found.shared] = '\0';
        el_insertstr(editor, found.candidates[0] + typed);
        return CC_REFRESH;
    }
    for (uint32_t i = 0; i < found.count; i++) {
        ui_write(debugger->out, UI_PLAIN, "%s%s%s", i ? " " : "\n", found.candidates[i],
                 i + 1 < found.count ? "" : "\n");
    }
    return found.count ? CC_REDISPLAY : CC_ERROR;
}

static void edit_lines(ui_debugger *debugger, EditLine *editor, History *lines)
{
    HistEvent event;
    while (!debugger->quitting) {
        int length = 0;
        errno = 0;
        const char *line = el_gets(editor, &length);
        if (!line) { /* Ctrl-C drops the line, and Ctrl-D quits */
            debugger->quitting = errno != EINTR;
            ui_write(debugger->out, UI_PLAIN, "\n");
            continue;
        }
        if (line[strspn(line, " \t\n")]) {
            history(lines, &event, H_ENTER, line);
        }
        ui_execute_typed(debugger, line);
    }
}

static void configure(ui_debugger *debugger, EditLine *editor, History *lines)
{
    const char *home = getenv("HOME");
    el_set(editor, EL_CLIENTDATA, debugger);
    el_set(editor, EL_PROMPT, prompt_text);
    el_set(editor, EL_EDITOR, "emacs");
    el_set(editor, EL_SIGNAL, 1);
    el_set(editor, EL_HIST, history, lines);
    el_set(editor, EL_ADDFN, "sm5dbg-complete", "Complete a command, a register or a slot", complete);
    el_set(editor, EL_BIND, "^I", "sm5dbg-complete", NULL);
    el_set(editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
    if (getenv("EDITRC") || (home && *home == '/')) { /* with any other HOME, libedit reads ./.editrc */
        el_source(editor, NULL);
    }
}

static sm5_status prompt_on_terminal(ui_debugger *debugger, sm5_error *err)
{
    EditLine *editor = el_init("sm5dbg", stdin, stdout, stderr);
    History *lines = editor ? ui_history_open() : NULL;
    const bool ready = lines != NULL;
    if (ready) {
        configure(debugger, editor, lines);
        edit_lines(debugger, editor, lines);
    }
    ui_history_close(lines);
    if (editor) {
        el_end(editor);
    }
    return ready ? SM5_OK : ui_fail(err, "cannot start the line editor");
}

/* Each line is run as it arrives, so there is no whole text for sm5_read_text_file() to decode. */
static sm5_status run_piped_line(ui_debugger *debugger, char *line, sm5_error *err)
{
    static const char byte_order_mark[] = "\xef\xbb\xbf";
    if (strncmp(line, "\xff\xfe", 2) == 0 || strncmp(line, "\xfe\xff", 2) == 0) {
        return ui_fail(err, "the commands on standard input are UTF-16; give their file with -x");
    }
    line += strncmp(line, byte_order_mark, strlen(byte_order_mark)) == 0 ? strlen(byte_order_mark) : 0;
    while (line && !debugger->quitting) {
        const char *command = strsep(&line, "\r\n");
        if (command[strspn(command, " \t")]) {
            ui_execute_typed(debugger, command);
        }
    }
    return SM5_OK;
}

static sm5_status prompt_on_pipe(ui_debugger *debugger, sm5_error *err)
{
    char *line = NULL;
    size_t capacity = 0;
    sm5_status status = SM5_OK;
    while (status == SM5_OK && !debugger->quitting && fflush(stdout) == 0 && getline(&line, &capacity, stdin) >= 0) {
        status = run_piped_line(debugger, line, err);
    }
    free(line);
    return status;
}

sm5_status ui_prompt(ui_debugger *debugger, sm5_error *err)
{
    const bool on_terminal = isatty(STDIN_FILENO) && isatty(STDOUT_FILENO);
    return on_terminal ? prompt_on_terminal(debugger, err) : prompt_on_pipe(debugger, err);
}
