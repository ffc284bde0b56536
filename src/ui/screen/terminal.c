#include "ui/screen/terminal.h"

#include "ui/writer.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

enum { ESCAPE_DELAY_MS = 25, TYPEAHEAD = 256 };

static const int fatal_signals[] = {SIGHUP, SIGQUIT, SIGTERM, SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL};

/* A process has one terminal, and a signal handler has no other way to find it. */
static struct {
    SCREEN *screen;
    struct termios modes;
    char farewell[256]; /* what endwin() would send */
    struct sigaction handlers[UI_COUNT(fatal_signals)];
    ui_event typeahead[TYPEAHEAD];
    size_t typed;
} terminal;

static void restore_handlers(void)
{
    for (size_t i = 0; i < UI_COUNT(fatal_signals); i++) {
        sigaction(fatal_signals[i], &terminal.handlers[i], NULL);
    }
}

/* endwin() is not safe here. The signal is raised again for whoever handled it before. */
static void on_fatal_signal(int number)
{
    const ssize_t written = write(STDOUT_FILENO, terminal.farewell, strlen(terminal.farewell));
    (void)written;
    tcsetattr(STDIN_FILENO, TCSANOW, &terminal.modes);
    restore_handlers();
    (void)raise(number);
}

static void install_handlers(void)
{
    const struct sigaction action = {.sa_handler = on_fatal_signal};
    for (size_t i = 0; i < UI_COUNT(fatal_signals); i++) {
        sigaction(fatal_signals[i], NULL, &terminal.handlers[i]);
        if (terminal.handlers[i].sa_handler != SIG_IGN) {
            sigaction(fatal_signals[i], &action, NULL);
        }
    }
}

static void prepare_farewell(void)
{
    static const char *const capabilities[] = {"sgr0", "cnorm", "rmkx", "rmcup"};
    (void)snprintf(terminal.farewell, sizeof terminal.farewell, "%s", has_mouse() ? "\033[?1006;1000l" : "");
    for (size_t i = 0; i < UI_COUNT(capabilities); i++) {
        const char *sequence = tigetstr(capabilities[i]);
        const size_t length = strlen(terminal.farewell);
        (void)snprintf(terminal.farewell + length, sizeof terminal.farewell - length, "%.*s",
                       sequence ? (int)strcspn(sequence, "$") : 0, sequence ? sequence : ""); /* "$" starts a delay */
    }
}

bool ui_terminal_open(void)
{
    if (tcgetattr(STDIN_FILENO, &terminal.modes) != 0) {
        return false;
    }
    install_handlers(); /* first, or ncurses would take SIGTERM and exit with 1 */
    terminal.screen = newterm(NULL, stdout, stdin);
    if (!terminal.screen) {
        restore_handlers();
        return false;
    }
    cbreak();
    noecho();
    keypad(stdscr, TRUE);
    set_escdelay(ESCAPE_DELAY_MS);
    mousemask(BUTTON1_PRESSED | BUTTON4_PRESSED | BUTTON5_PRESSED, NULL);
    mouseinterval(0);
    prepare_farewell();
    if (!tigetstr("cup") || atexit(ui_terminal_close) != 0) { /* Lua's os.exit() is a way out too */
        ui_terminal_close();
    }
    return terminal.screen != NULL;
}

void ui_terminal_close(void)
{
    if (terminal.screen) {
        endwin();
        restore_handlers();
        delscreen(terminal.screen);
        terminal.screen = NULL;
    }
}

static ui_event key_event(int code)
{
    return (ui_event){.kind = UI_EVENT_KEY, .code = code};
}

static ui_event mouse_event(void)
{
    MEVENT mouse;
    if (getmouse(&mouse) != OK || !(mouse.bstate & (BUTTON1_PRESSED | BUTTON4_PRESSED | BUTTON5_PRESSED))) {
        return (ui_event){.kind = UI_EVENT_NONE};
    }
    return (ui_event){mouse.bstate & BUTTON1_PRESSED ? UI_EVENT_CLICK : UI_EVENT_WHEEL,
                      mouse.bstate & BUTTON4_PRESSED ? -1 : 1, mouse.x, mouse.y};
}

/* After an Escape: swallows the rest of a key that ncurses does not know, whose letters would run commands. */
static bool skip_unknown_sequence(void)
{
    nodelay(stdscr, TRUE);
    int byte = getch();
    const bool sequence = byte == '[' || byte == 'O';
    if (sequence) {
        do {
            byte = getch();
        } while (byte != ERR && byte < '@');
    } else if (byte != ERR) {
        ungetch(byte);
    }
    nodelay(stdscr, FALSE);
    return sequence;
}

static ui_event read_event(void)
{
    wint_t code = 0;
    errno = 0;
    const int kind = get_wch(&code);
    if (kind == ERR && errno == EINTR) {
        return key_event(UI_ESCAPE);
    }
    if (kind == ERR) { /* a byte that is no character, unless the terminal has gone */
        return (ui_event){.kind = isatty(STDIN_FILENO) ? UI_EVENT_NONE : UI_EVENT_HANGUP};
    }
    if (kind != KEY_CODE_YES && code == UI_ESCAPE && skip_unknown_sequence()) {
        return (ui_event){.kind = UI_EVENT_NONE};
    }
    if (kind != KEY_CODE_YES) {
        return key_event(code == '\r' ? UI_ENTER : code == 0x7f || code == '\b' ? UI_KEY(KEY_BACKSPACE) : (int)code);
    }
    if (code == KEY_RESIZE || code == KEY_MOUSE) {
        return code == KEY_MOUSE ? mouse_event() : (ui_event){.kind = UI_EVENT_NONE};
    }
    return key_event(code == KEY_ENTER ? UI_ENTER : UI_KEY((int)code));
}

ui_event ui_terminal_read(void)
{
    if (terminal.typed == 0) {
        return read_event();
    }
    const ui_event first = terminal.typeahead[0];
    memmove(terminal.typeahead, terminal.typeahead + 1, --terminal.typed * sizeof first);
    return first;
}

static bool is_readable(void)
{
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    return poll(&input, 1, 0) > 0;
}

bool ui_terminal_has_input(void)
{
    return terminal.typed > 0 || is_readable();
}

bool ui_terminal_take_escape(void)
{
    while (is_readable()) {
        const ui_event event = read_event();
        if (event.kind == UI_EVENT_HANGUP || (event.kind == UI_EVENT_KEY && event.code == UI_ESCAPE)) {
            terminal.typed = 0; /* a key that was held down must not start the next run */
            return true;
        }
        if (terminal.typed < TYPEAHEAD) {
            terminal.typeahead[terminal.typed++] = event;
        }
    }
    return false;
}
