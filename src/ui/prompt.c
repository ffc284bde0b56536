/* The line prompt: libedit on a terminal, and plain lines from anything else. */
#include "ui/debugger.h"
#include "ui/history_file.h"

#include <errno.h>
#include <histedit.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { HISTORY_LINES = 1000 };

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
    HistEvent event;
    history(lines, &event, H_SETSIZE, HISTORY_LINES);
    history(lines, &event, H_SETUNIQUE, 1);
    el_set(editor, EL_CLIENTDATA, debugger);
    el_set(editor, EL_PROMPT, prompt_text);
    el_set(editor, EL_EDITOR, "emacs");
    el_set(editor, EL_SIGNAL, 1);
    el_set(editor, EL_HIST, history, lines);
    el_set(editor, EL_ADDFN, "sm5dbg-complete", "Complete a command, a register or a slot", complete);
    el_set(editor, EL_BIND, "^I", "sm5dbg-complete", NULL);
    el_set(editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_source(editor, NULL);
}

static sm5_status prompt_on_terminal(ui_debugger *debugger, sm5_error *err)
{
    EditLine *editor = el_init("sm5dbg", stdin, stdout, stderr);
    History *lines = editor ? history_init() : NULL;
    char *path = ui_history_path();
    if (lines) {
        HistEvent event;
        configure(debugger, editor, lines);
        history(lines, &event, H_LOAD, path ? path : "");
        edit_lines(debugger, editor, lines);
        history(lines, &event, H_SAVE, path ? path : "");
        history_end(lines);
    }
    if (editor) {
        el_end(editor);
    }
    free(path);
    return lines ? SM5_OK : ui_fail(err, "cannot start the line editor");
}

sm5_status ui_prompt(ui_debugger *debugger, sm5_error *err)
{
    if (isatty(STDIN_FILENO) && isatty(STDOUT_FILENO)) {
        return prompt_on_terminal(debugger, err);
    }
    char *line = NULL;
    size_t capacity = 0;
    while (!debugger->quitting && fflush(stdout) == 0 && getline(&line, &capacity, stdin) >= 0) {
        if (line[strspn(line, " \t\r\n")]) {
            ui_execute_typed(debugger, line);
        }
    }
    free(line);
    return SM5_OK;
}
