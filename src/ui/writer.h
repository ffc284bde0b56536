/* Styled text. Whatever shows state writes to a writer, so the prompt and the screen share that code. */
#ifndef SM5_UI_WRITER_H
#define SM5_UI_WRITER_H

#include <inttypes.h>
#include <sm5dbg/sm5dbg.h>
#include <stdio.h>

#define UI_PRINTF(format_index, first_argument) __attribute__((format(printf, format_index, first_argument)))
#define UI_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define UI_ID "%" PRIu32 ",%" PRIu32 ",%" PRIu32
#define UI_XYZ(id) (id).x, (id).y, (id).z

/* Named by role. Colour never carries a meaning alone. */
typedef enum ui_style {
    UI_PLAIN,
    UI_LABEL,
    UI_STRONG,
    UI_ERROR,
    UI_NOTE,
    UI_GOOD,
    UI_CHANGED,
    UI_UNDEFINED,
    UI_READ,
    UI_KEYWORD,
    UI_RESOURCE,
    UI_NUMBER,
    UI_STYLE_COUNT,
} ui_style;

typedef struct ui_look {
    int colour; /* an ANSI colour number, or -1 for the terminal's own */
    bool bold, dim;
} ui_look;

ui_look ui_look_of(ui_style style);

typedef struct ui_writer {
    /* `text` is UTF-8, with no control characters but "\n" and "\t". */
    void (*write)(struct ui_writer *writer, ui_style style, const char *text);
} ui_writer;

/* Turns control characters, and bytes that are not UTF-8, into "?": text from a file must not send escape sequences. */
void ui_disarm(char *text);

/* Writes disarmed text, so a character must not be split between two calls. */
void ui_write(ui_writer *writer, ui_style style, const char *format, ...) UI_PRINTF(3, 4);

typedef struct ui_file_writer {
    ui_writer writer;
    FILE *file;
    bool coloured;
} ui_file_writer;

/* Coloured if the file is a terminal and NO_COLOR is not set. */
ui_file_writer ui_writer_to(FILE *file);

/* A writer that gathers plain text. It must not move while it is open. */
typedef struct ui_text {
    ui_file_writer out;
    char *text; /* once it is closed; the caller frees it, whatever the outcome */
    size_t length;
} ui_text;

/* Each is false if memory has run out. */
bool ui_text_open(ui_text *text);
bool ui_text_close(ui_text *text);

/* Standard error, which stays in order with standard output. */
ui_writer *ui_standard_error(void);

void ui_warn(ui_writer *writer, const char *message);

/* Fills `err` and returns SM5_ERR_ARGUMENT. */
sm5_status ui_fail(sm5_error *err, const char *format, ...) UI_PRINTF(2, 3);

/* The same with SM5_ERR_MEMORY. */
sm5_status ui_fail_memory(sm5_error *err);

static inline bool ui_same_id(sm5_id a, sm5_id b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

static inline int ui_min(int a, int b)
{
    return a < b ? a : b;
}

static inline int ui_max(int a, int b)
{
    return a > b ? a : b;
}

/* "" for one, "s" for any other count. */
const char *ui_plural(uint64_t count);

#endif
