#include "ui/screen/keymap.h"

#include "ui/screen/actions.h"
#include "ui/screen/panes/panes.h"

/* clang-format off */
const ui_key ui_running_keys[] = {
    {{'c', UI_FUNCTION(5)}, "Continue to the next stop", "Continue", 0, .command = "continue"},
    {{'s', UI_FUNCTION(11)}, "Step", "Step", 0, .command = "stepi", .by_line = "step"},
    {{'n', UI_FUNCTION(10)}, "Step over a call", "Next", 3, .command = "nexti", .by_line = "next"},
    {{'o', UI_SHIFT_FUNCTION(11)}, "Step out", .command = "finish"},
    {{'C'}, "Continue backwards", .command = "reverse-continue"},
    {{'S'}, "Step back", "Back", 0, .command = "reverse-stepi", .by_line = "reverse-step"},
    {{'N'}, "Step back over a call", .command = "reverse-nexti", .by_line = "reverse-next"},
    {{'u'}, "Run to the cursor", .action = ui_run_to_cursor},
    {{'b', UI_FUNCTION(9)}, "Set or clear a breakpoint at the cursor", "Break", 1, .action = ui_toggle_breakpoint},
    {{'B'}, "The same, for this thread alone", .action = ui_toggle_breakpoint, .variant = true},
    {{']'}, "Focus the next thread", "Thread", 3, .action = ui_change_thread, .variant = 1},
    {{'['}, "Focus the previous thread", .action = ui_change_thread, .variant = -1},
    {{'}'}, "Go to the next group", "Group", 4, .action = ui_change_group, .variant = 1},
    {{'{'}, "Go to the previous group", .action = ui_change_group, .variant = -1},
    {{'r', UI_SHIFT_FUNCTION(5)}, "Go back to the start", "Restart", 4, .command = "start"},
    {{'R'}, "Reload the shader, keeping bindings and breakpoints", .command = "reload"},
    {.help = NULL},
};

const ui_key ui_screen_keys[] = {
    {{UI_TAB}, "Go to the next pane; a digit goes straight to its pane", "Pane", 2, .action = ui_change_pane,
     .variant = 1},
    {{UI_KEY(KEY_BTAB)}, "Go to the previous pane", .action = ui_change_pane, .variant = -1},
    {{'z'}, "Zoom this pane, or put it back", "Zoom", 3, .action = ui_toggle_zoom},
    {{'f'}, "Cycle the number format", "Format", 3, .action = ui_cycle_type},
    {{'/'}, "Search the listing or the source", "Search", 4, .action = ui_start_search},
    {{'.', UI_FUNCTION(3)}, "Find the next match", .action = ui_repeat_search, .variant = 1},
    {{',', UI_SHIFT_FUNCTION(3)}, "Find the previous match", .action = ui_repeat_search, .variant = -1},
    {{UI_ESCAPE, UI_CONTROL('C')}, "Close what is open, or stop a run", .action = ui_close},
    {{UI_CONTROL('L')}, "Repaint", .action = ui_repaint},
    {{':'}, "Type a command", "Command", 0, .action = ui_start_command},
    {{'?', UI_FUNCTION(1)}, "Show the keys and the marks", "Help", 0, .action = ui_open_help},
    {{'q'}, "Quit", "Quit", 0, .command = "quit"},
    {.help = NULL},
};

const ui_key ui_cursor_keys[] = {
    {{UI_KEY(KEY_UP), 'k'}, "Up", .action = ui_move_by_row, .variant = -1},
    {{UI_KEY(KEY_DOWN), 'j'}, "Down", .action = ui_move_by_row, .variant = 1},
    {{UI_KEY(KEY_LEFT), 'h'}, "Left", .action = ui_move_by_column, .variant = -1},
    {{UI_KEY(KEY_RIGHT), 'l'}, "Right", .action = ui_move_by_column, .variant = 1},
    {{UI_KEY(KEY_PPAGE)}, "A page up", .action = ui_move_by_page, .variant = -1},
    {{UI_KEY(KEY_NPAGE)}, "A page down", .action = ui_move_by_page, .variant = 1},
    {{UI_KEY(KEY_HOME)}, "To the top", .action = ui_move_to_end, .variant = -1},
    {{UI_KEY(KEY_END)}, "To the bottom", .action = ui_move_to_end, .variant = 1},
    {.help = NULL},
};

const ui_key ui_word_keys[] = {
    {{'y'}, "Ask why the word has this value", "Why", 1, .command = "why %s"},
    {{'w'}, "Stop when it is written", "Watch", 2, .command = "watch %s"},
    {{'e', UI_ENTER}, "Edit it", "Edit", 2, .command = "set %s = "},
    {{'d'}, "Keep it on display among the watches", .command = "display %s"},
    {.help = NULL},
};
/* clang-format on */

const ui_key_chapter *ui_key_chapter_at(size_t index)
{
    static const ui_key_chapter chapters[] = {
        {"Running", ui_running_keys},     {"The screen", ui_screen_keys},
        {"The cursor", ui_cursor_keys},   {"In Registers and Memory", ui_word_keys},
        {"In Memory", ui_memory_keys},    {"In Threads", ui_thread_keys},
        {"In Findings", ui_finding_keys}, {"In Watches", ui_watch_keys},
    };
    return index < UI_COUNT(chapters) ? &chapters[index] : NULL;
}

const ui_key *ui_find_key(const ui_key *keys, int code)
{
    for (; code && keys && keys->help; keys++) {
        if (keys->codes[0] == code || keys->codes[1] == code) {
            return keys;
        }
    }
    return NULL;
}

const char *ui_key_name(int code, char name[UI_KEY_NAME_SIZE])
{
    static const struct {
        int code;
        const char *name;
    } names[] = {
        {UI_TAB, "Tab"},
        {UI_KEY(KEY_BTAB), "Shift-Tab"},
        {UI_ENTER, "Enter"},
        {UI_ESCAPE, "Esc"},
        {' ', "Space"},
        {UI_KEY(KEY_DC), "Del"},
        {UI_KEY(KEY_UP), "Up"},
        {UI_KEY(KEY_DOWN), "Down"},
        {UI_KEY(KEY_LEFT), "Left"},
        {UI_KEY(KEY_RIGHT), "Right"},
        {UI_KEY(KEY_PPAGE), "PgUp"},
        {UI_KEY(KEY_NPAGE), "PgDn"},
        {UI_KEY(KEY_HOME), "Home"},
        {UI_KEY(KEY_END), "End"},
    };
    for (size_t i = 0; i < UI_COUNT(names); i++) {
        if (names[i].code == code) {
            return names[i].name;
        }
    }
    const int function = code - UI_FUNCTION(1);
    if (function >= 0) {
        (void)snprintf(name, UI_KEY_NAME_SIZE, "%sF%d", function >= 12 ? "Shift-" : "", function % 12 + 1);
    } else {
        (void)snprintf(name, UI_KEY_NAME_SIZE, "%s%c", code < ' ' ? "Ctrl-" : "", code < ' ' ? code + '@' : code);
    }
    return name;
}
