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
        [UI_READ] = {GREEN, true, false},     [UI_KEYWORD] = {YELLOW, false, false},
        [UI_RESOURCE] = {CYAN, false, false}, [UI_NUMBER] = {GREEN, false, false},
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

/* Rounds a float to fewer digits. If even one is too long, the result is longer than `width`. */
static void round_to_fit(int width, char text[SM5_WORD_TEXT_SIZE])
{
    const double value = strtod(text, NULL);
    for (int digits = width; digits > 0 && snprintf(text, SM5_WORD_TEXT_SIZE, "%.*g~", digits, value) > width;) {
        digits--;
    }
}

const char *ui_fit_word(ui_word_ref word, sm5_type type, int width, char text[SM5_WORD_TEXT_SIZE])
{
    uint32_t start = 0;
    for (uint32_t next = 0; next <= word.index;) {
        start = next;
        next += sm5_number_format(word.words + start, word.count - start, type, text);
    }
    if (word.words[word.index].undefined || strcmp(text, "undefined") == 0) {
        return memcpy(text, "undef", sizeof "undef");
    }
    if (start < word.index) {
        return memcpy(text, "high", sizeof "high");
    }
    if ((int)strlen(text) > width && !strpbrk(text, "xnN:")) {
        round_to_fit(width, text);
    }
    if ((int)strlen(text) > width) { /* the leading digits alone would be another number */
        memcpy(text, "~", sizeof "~");
    }
    return text;
}

double ui_word_number(sm5_word word)
{
    float real = 0;
    memcpy(&real, &word.bits, sizeof real);
    const sm5_type type = sm5_word_type(word);
    return type == SM5_TYPE_F32 ? (double)real : type == SM5_TYPE_I32 ? (double)(int32_t)word.bits : (double)word.bits;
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
