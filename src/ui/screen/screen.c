/* The full screen: four panes, a console and a command line. A key runs a command, or changes what is shown. */
#include "ui/screen/panes.h"
#include "ui/show/show.h"

#include <curses.h>
#include <string.h>

enum { ESCAPE = 27, WIDE = 110, CONSOLE_LINES = 3 };

typedef struct screen {
    ui_debugger *debugger;
    ui_scene scene;
    ui_page console; /* what the last command wrote */
} screen;

typedef struct key {
    int code;
    const char *name, *label;
    const char *command; /* or else */
    void (*action)(screen *s);
} key;

static void execute(screen *s, const char *line)
{
    ui_page_free(&s->console);
    ui_execute_typed(s->debugger, line);
    ui_scene_update(&s->scene, s->debugger->target.session);
}

static void draw_pane(const screen *s, const char *title, ui_pane_renderer *render, ui_box box)
{
    ui_page page = ui_page_new();
    mvhline(box.y, box.x, ACS_HLINE, box.width);
    mvprintw(box.y, box.x + 1, " %s ", title);
    render(&page.writer, &s->scene, box.height - 1);
    ui_page_draw(&page, (ui_box){box.x, box.y + 1, box.width, box.height - 1}, 0);
    ui_page_free(&page);
}

static void draw_panes(const screen *s, ui_box box)
{
    const int left = box.width >= WIDE ? box.width / 2 : box.width * 3 / 5;
    const int right = box.width - left - 1;
    const int upper = box.height / 2;
    const int lower = box.height - upper;
    if (box.width >= WIDE) {
        draw_pane(s, "Listing", ui_render_listing, (ui_box){0, box.y, left, upper});
        draw_pane(s, "Registers", ui_render_registers, (ui_box){left + 1, box.y, right, upper});
        draw_pane(s, "Effect", ui_render_effect, (ui_box){0, box.y + upper, left, lower});
        draw_pane(s, "Memory", ui_render_memory, (ui_box){left + 1, box.y + upper, right, lower});
        return;
    }
    draw_pane(s, "Listing", ui_render_listing, (ui_box){0, box.y, left, upper});
    draw_pane(s, "Memory", ui_render_memory, (ui_box){left + 1, box.y, right, upper});
    draw_pane(s, "Effect", ui_render_effect, (ui_box){0, box.y + upper, box.width, lower - lower / 3 - 1});
    draw_pane(s, "Registers", ui_render_registers,
              (ui_box){0, box.y + box.height - lower / 3 - 1, box.width, lower / 3 + 1});
}

static void draw_keys(void);

static void draw(const screen *s)
{
    const int wanted = s->console.lines > CONSOLE_LINES ? LINES - 2 : s->console.lines;
    const int console = wanted < s->console.lines ? wanted : s->console.lines;
    ui_page status = ui_page_new();
    erase();
    ui_show_stop_reason(&status.writer, s->scene.session);
    ui_page_draw(&status, (ui_box){0, 0, COLS, 1}, 0);
    ui_page_free(&status);
    if (LINES - 2 - console >= 8) {
        draw_panes(s, (ui_box){0, 1, COLS, LINES - 2 - console});
    }
    ui_page_draw(&s->console, (ui_box){0, LINES - 1 - console, COLS, console}, 0);
    draw_keys();
}

static void complete(const screen *s, char *line, size_t size)
{
    ui_completions found;
    ui_complete(s->debugger, line, &found);
    const size_t start = (size_t)(found.word - line);
    if (found.count > 0) {
        (void)snprintf(line + start, size - start, "%.*s", (int)found.shared, found.candidates[0]);
    }
}

static void read_command(screen *s)
{
    char line[256] = "";
    curs_set(1);
    for (int code = 0; code != ESCAPE && code != ERR;) {
        const size_t length = strlen(line);
        draw(s);
        mvprintw(LINES - 1, 0, ":%s", line);
        clrtoeol();
        code = getch();
        if (code == '\n') {
            execute(s, line);
            break;
        }
        if (code == '\t') {
            complete(s, line, sizeof line);
        } else if (code == KEY_BACKSPACE || code == 127 || code == '\b') {
            line[length - (length > 0)] = '\0';
        } else if (code >= ' ' && code < 256 && length + 1 < sizeof line) {
            line[length] = (char)code;
            line[length + 1] = '\0';
        }
    }
    curs_set(0);
}

static void toggle_breakpoint(screen *s)
{
    char line[32];
    const sm5_point_info *point = NULL;
    for (uint32_t i = 0; (point = sm5_session_point(s->scene.session, i)) && point->instruction != s->scene.cursor;
         i++) {
    }
    const uint32_t cursor = s->scene.cursor;
    (void)snprintf(line, sizeof line, "%s %" PRIu32, point ? "delete" : "break", point ? point->id : cursor);
    execute(s, line);
    s->scene.cursor = cursor;
}

static void cursor_up(screen *s)
{
    s->scene.cursor -= s->scene.cursor > 0;
}

static void cursor_down(screen *s)
{
    s->scene.cursor += s->scene.cursor + 1 < sm5_program_instruction_count(s->scene.program);
}

static void cycle_memory(screen *s)
{
    ui_scene_cycle_memory(&s->scene);
}

static void cycle_type(screen *s)
{
    s->scene.type = sm5_type_name(s->scene.type + 1) ? s->scene.type + 1 : SM5_TYPE_AUTO;
}

static const key keys[] = {
    {'s', "s", "step", "stepi", NULL},
    {'c', "c", "continue", "continue", NULL},
    {'b', "b", "break", NULL, toggle_breakpoint},
    {'m', "m", "memory", NULL, cycle_memory},
    {'f', "f", "format", NULL, cycle_type},
    {':', ":", "command", NULL, read_command},
    {'?', "?", "help", "help", NULL},
    {'q', "q", "quit", "quit", NULL},
    {KEY_UP, NULL, NULL, NULL, cursor_up},
    {KEY_DOWN, NULL, NULL, NULL, cursor_down},
};

static void draw_keys(void)
{
    ui_page bar = ui_page_new();
    for (size_t i = 0; i < UI_COUNT(keys) && keys[i].name; i++) {
        ui_write(&bar.writer, UI_NOTE, "%s", keys[i].name);
        ui_write(&bar.writer, UI_PLAIN, " %s  ", keys[i].label);
    }
    ui_page_draw(&bar, (ui_box){0, LINES - 1, COLS, 1}, 0);
    ui_page_free(&bar);
}

static void press(screen *s, int code)
{
    if (code != KEY_RESIZE) {
        ui_page_free(&s->console);
    }
    for (size_t i = 0; i < UI_COUNT(keys); i++) {
        if (keys[i].code == code && keys[i].command) {
            execute(s, keys[i].command);
        } else if (keys[i].code == code) {
            keys[i].action(s);
        }
    }
}

sm5_status ui_screen(ui_debugger *debugger, const ui_arguments *arguments, sm5_error *err)
{
    SCREEN *terminal = newterm(NULL, stdout, stdin);
    if (!terminal) {
        return ui_fail(err, "this terminal cannot show the full screen; use --cli");
    }
    screen s = {.debugger = debugger, .scene.resource = SM5_NONE, .console = ui_page_new()};
    ui_writer *outside = debugger->out;
    cbreak();
    noecho();
    keypad(stdscr, TRUE);
    set_escdelay(25);
    curs_set(0);
    ui_start_colours();
    debugger->out = &s.console.writer;
    debugger->quiet_stops = true;
    if (ui_execute_arguments(debugger, arguments, err) != SM5_OK) {
        ui_write(debugger->out, UI_ERROR, "%s\n", err->message);
    }
    ui_scene_update(&s.scene, debugger->target.session);
    while (!debugger->quitting) {
        draw(&s);
        press(&s, getch());
    }
    endwin();
    delscreen(terminal);
    ui_page_free(&s.console);
    debugger->out = outside;
    return SM5_OK;
}
