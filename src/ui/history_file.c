#include "ui/history_file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

char *ui_history_path(void)
{
    const char *state = getenv("XDG_STATE_HOME");
    const char *base = state && *state ? state : getenv("HOME");
    char *path = NULL;
    if (!base || asprintf(&path, "%s%s/sm5dbg/history", base, base == state ? "" : "/.local/state") < 0) {
        return NULL;
    }
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0700); /* if this fails, so does saving, and history lasts for this run only */
        *slash = '/';
    }
    return path;
}
