#include "ui/writer.h"

#include "script/character.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { RED = 1, GREEN, YELLOW, BLUE, MAGENTA, CYAN };

ui_look ui_look_of(ui_style style)
{
    static const ui_look looks[UI_STYLE_COUNT] = {
        [UI_PLAIN] = {-1, false, false},      [UI_LABEL] = {-1, false, true},
        [UI_STRONG] = {-1, true, false},      [UI_ERROR] = {RED, true, false},
        [UI_NOTE] = {CYAN, true, false},      [UI_GOOD] = {GREEN, false, false},
        [UI_CHANGED] = {YELLOW, true, false}, [UI_UNDEFINED] = {MAGENTA, false, false},
        [UI_READ] = {GREEN, true, false},     [UI_KEYWORD] = {YELLOW, false, false},
        [UI_RESOURCE] = {CYAN, false, false}, [UI_NUMBER] = {GREEN, false, false},
    };
    return looks[style];
}

void ui_disarm(char *text)
{
    while (*text) {
        uint32_t code = 0;
        const size_t length = *text == '\n' || *text == '\t' ? 1 : script_printable_length(text, &code);
        if (length == 0) {
            *text = '?';
        }
        text += length;
    }
}

void ui_write(ui_writer *writer, ui_style style, const char *format, ...)
{
    char line[1024]; /* nearly all text fits, and so is written even when memory has run out */
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    const bool fits = length >= 0 && (size_t)length < sizeof line;
    char *whole = fits || length < 0 ? NULL : malloc((size_t)length + 1);
    if (whole) {
        va_start(arguments, format);
        (void)vsnprintf(whole, (size_t)length + 1, format, arguments);
        va_end(arguments);
    } else if (!fits) {
        static const char excuse[] = "... (out of memory)\n";
        memcpy(line + (length < 0 ? 0 : sizeof line - sizeof excuse), excuse, sizeof excuse);
    }
    ui_disarm(whole ? whole : line);
    writer->write(writer, style, whole ? whole : line);
    free(whole);
}

/* A failed write shows in ferror(), which main() asks at the end. */
static void write_to_file(ui_writer *writer, ui_style style, const char *text)
{
    const ui_file_writer *self = (const ui_file_writer *)writer;
    const ui_look look = ui_look_of(style);
    const int weight = look.bold ? 1 : look.dim ? 2 : 22;
    if (self->coloured && style != UI_PLAIN) {
        (void)fprintf(self->file, "\033[%d;%dm%s\033[m", weight, look.colour < 0 ? 39 : 30 + look.colour, text);
    } else {
        (void)fputs(text, self->file);
    }
}

ui_file_writer ui_writer_to(FILE *file)
{
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    const bool capable = isatty(fileno(file)) && terminal && strcmp(terminal, "dumb") != 0;
    return (ui_file_writer){{write_to_file}, file, capable && !(refusal && *refusal)};
}

bool ui_text_open(ui_text *text)
{
    *text = (ui_text){0};
    FILE *file = open_memstream(&text->text, &text->length);
    text->out = (ui_file_writer){{write_to_file}, file, false};
    return file != NULL;
}

bool ui_text_close(ui_text *text)
{
    const bool whole = !ferror(text->out.file);
    return fclose(text->out.file) == 0 && whole && text->text;
}

static void write_to_standard_error(ui_writer *writer, ui_style style, const char *text)
{
    ui_file_writer file = ui_writer_to(stderr);
    (void)writer;
    (void)fflush(stdout);
    write_to_file(&file.writer, style, text);
}

ui_writer *ui_standard_error(void)
{
    static ui_writer writer = {write_to_standard_error};
    return &writer;
}

void ui_warn(ui_writer *writer, const char *message)
{
    ui_write(writer, UI_NOTE, "sm5dbg: warning: ");
    ui_write(writer, UI_PLAIN, "%s\n", message);
}

sm5_status ui_fail(sm5_error *err, const char *format, ...)
{
    char message[sizeof err->message]; /* an argument may be the old message */
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    memcpy(err->message, message, sizeof message);
    return err->status = SM5_ERR_ARGUMENT;
}

sm5_status ui_fail_memory(sm5_error *err)
{
    ui_fail(err, "out of memory");
    return err->status = SM5_ERR_MEMORY;
}

const char *ui_plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}
