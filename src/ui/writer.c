#include "ui/writer.h"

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
    };
    return looks[style];
}

static void disarm(char *text)
{
    for (unsigned char *at = (unsigned char *)text; *at; at++) {
        if (at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0) { /* a C1 control in UTF-8 */
            at[0] = at[1] = '?';
        } else if ((*at < ' ' && *at != '\n' && *at != '\t') || *at == 0x7f) {
            *at = '?';
        }
    }
}

void ui_write(ui_writer *writer, ui_style style, const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length >= 0) {
        disarm(text);
        writer->write(writer, style, text);
        free(text);
    }
}

void ui_write_word(ui_writer *writer, ui_style style, sm5_word word, sm5_type type, int width)
{
    char text[SM5_WORD_TEXT_SIZE];
    ui_write(writer, word.undefined ? UI_UNDEFINED : style, "%*s", width, sm5_word_format(word, type, text));
}

/* A failed write shows in ferror(), which main() asks at the end. */
static void write_to_file(ui_writer *writer, ui_style style, const char *text)
{
    const ui_file_writer *self = (const ui_file_writer *)writer;
    const ui_look look = ui_look_of(style);
    if (self->coloured && style != UI_PLAIN) {
        (void)fprintf(self->file, "\033[%d;%dm%s\033[m",
                      look.bold  ? 1
                      : look.dim ? 2
                                 : 22,
                      look.colour < 0 ? 39 : 30 + look.colour, text);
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

const char *ui_plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}
