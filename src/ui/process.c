#include "ui/process.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { QUIET_MS = 300, EXCUSE_MS = 10000 };

/* Unlike a shell, this passes over the relative folders of the PATH: a shader may come with an "fxc" beside it. */
static bool find_program(const char *name, char path[PATH_MAX])
{
    if (strchr(name, '/')) {
        return snprintf(path, PATH_MAX, "%s", name) < PATH_MAX;
    }
    for (const char *folder = getenv("PATH"); folder && *folder;) {
        const int length = (int)strcspn(folder, ":");
        struct stat about;
        if (*folder == '/' && snprintf(path, PATH_MAX, "%.*s/%s", length, folder, name) < PATH_MAX &&
            stat(path, &about) == 0 && S_ISREG(about.st_mode) && access(path, X_OK) == 0) {
            return true;
        }
        folder += length + (folder[length] == ':');
    }
    return false;
}

static int start(char *const *words, int output, pid_t *child)
{
    char program[PATH_MAX];
    posix_spawn_file_actions_t actions;
    int failure = find_program(words[0], program) ? posix_spawn_file_actions_init(&actions) : ENOENT;
    if (failure) {
        return failure;
    }
    failure = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    failure = failure ? failure : posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
    failure = failure ? failure : posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    failure = failure ? failure : posix_spawn(child, program, &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

/* A wrapper's filter may print after the wrapper has ended, and Wine's server keeps the pipe open long after. So once
 * the child has ended, this reads until the pipe falls quiet. One that fails in silence gets longer to say why. */
static void copy_output(int input, pid_t child, FILE *to)
{
    for (bool silent = true;;) {
        siginfo_t end = {0};
        const bool ended = waitid(P_PID, (id_t)child, &end, WEXITED | WNOHANG | WNOWAIT) != 0 || end.si_pid != 0;
        const int patience = end.si_status != 0 && silent ? EXCUSE_MS : QUIET_MS;
        const bool ready = poll(&(struct pollfd){.fd = input, .events = POLLIN}, 1, patience) > 0;
        char bytes[4096];
        const ssize_t count = ready ? read(input, bytes, sizeof bytes) : 0;
        if (ready ? count <= 0 : ended) {
            return;
        }
        (void)fwrite(bytes, 1, (size_t)count, to);
        silent = silent && count == 0;
    }
}

/* Returns 0 or an errno. */
static int run_into(char *const *words, FILE *log, int *exit_status)
{
    int ends[2];
    pid_t child = 0;
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return errno;
    }
    int failure = start(words, ends[1], &child);
    close(ends[1]);
    if (!failure) {
        copy_output(ends[0], child, log);
    }
    close(ends[0]);
    while (!failure && waitpid(child, exit_status, 0) < 0) {
        failure = errno == EINTR ? 0 : errno;
    }
    return failure;
}

int ui_run_program(char *const *words, ui_writer *out, int *exit_status)
{
    ui_text log;
    if (!ui_text_open(&log)) {
        return ENOMEM;
    }
    const int failure = run_into(words, log.out.file, exit_status);
    const bool whole = ui_text_close(&log);
    for (char *rest = whole ? log.text : NULL; rest && *rest;) {
        const char *line = strsep(&rest, "\n");
        ui_write(out, UI_PLAIN, "%.*s\n", (int)strcspn(line, "\r"), line);
    }
    free(log.text);
    return whole ? failure : ENOMEM;
}
