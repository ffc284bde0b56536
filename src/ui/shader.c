#include "ui/shader.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A pipe can be read only once. */
static bool is_stream(const char *path)
{
    struct stat about;
    return strcmp(path, "-") == 0 || (stat(path, &about) == 0 && !S_ISREG(about.st_mode));
}

static bool is_hlsl_file(const char *path)
{
    char *text = NULL;
    const bool found = !is_stream(path) && sm5_read_text_file(path, &text, NULL) == SM5_OK && sm5_is_hlsl(text);
    free(text);
    return found;
}

bool ui_shader_is_loadable(const char *path)
{
    return !is_stream(path) && !is_hlsl_file(path);
}

/* The shader has used up standard input, so commands must come from the terminal itself. */
static void return_to_terminal(void)
{
    const int terminal = isatty(STDOUT_FILENO) ? open("/dev/tty", O_RDONLY | O_CLOEXEC) : -1;
    if (terminal >= 0) {
        dup2(terminal, STDIN_FILENO);
        close(terminal);
    }
}

sm5_status ui_open_shader(const ui_arguments *arguments, sm5_program **out, sm5_error *err)
{
    const char *path = ui_argument_of(arguments, UI_FLAG_OPERAND);
    const bool piped = strcmp(path, "-") == 0;
    sm5_status status = sm5_program_open_within(&arguments->limits, piped ? "/dev/stdin" : path, out, err);
    if (piped) {
        return_to_terminal();
    }
    if (status == SM5_ERR_UNSUPPORTED && is_hlsl_file(path)) {
        status = ui_compile(arguments, path, out, err);
    }
    for (uint32_t i = 0; status == SM5_OK && sm5_program_warning(*out, i); i++) {
        ui_warn(sm5_program_warning(*out, i));
    }
    return status;
}
