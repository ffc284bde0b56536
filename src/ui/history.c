#include "ui/history.h"

#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_LINES = 1000 };

/* Also makes the file's folder. A relative variable is ignored, as the XDG specification asks. */
static bool find_file(char path[PATH_MAX])
{
    const char *state = getenv("XDG_STATE_HOME");
    const bool has_state = state && *state == '/';
    const char *base = has_state ? state : getenv("HOME");
    if (!base || *base != '/' ||
        snprintf(path, PATH_MAX, "%s%s/sm5dbg/history", base, has_state ? "" : "/.local/state") >= PATH_MAX) {
        return false;
    }
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0700); /* if this fails, so does saving, and history lasts for this run only */
        *slash = '/';
    }
    return true;
}

static void transfer(History *lines, int operation)
{
    HistEvent event;
    char path[PATH_MAX];
    if (find_file(path)) {
        history(lines, &event, operation, path);
    }
}

History *ui_history_open(void)
{
    HistEvent event;
    History *lines = history_init();
    if (lines) {
        history(lines, &event, H_SETSIZE, MOST_LINES);
        history(lines, &event, H_SETUNIQUE, 1);
        transfer(lines, H_LOAD);
    }
    return lines;
}

void ui_history_close(History *lines)
{
    if (lines) {
        transfer(lines, H_SAVE);
        history_end(lines);
    }
}
