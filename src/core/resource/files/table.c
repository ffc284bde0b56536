#include "resource/files/table.h"

#include "base/bits.h"
#include "base/encoding.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A spreadsheet's errors start with '#' too, but have no blank after it. */
static bool is_comment(const char *line)
{
    return line[0] == '#' && strchr(" \n", line[1]);
}

/* Commas can be decimal commas where another separator is about. Blanks separate only if nothing else does. */
static char find_separator(const char *text)
{
    bool comma = false;
    for (const char *line = text; *line; line = sm5_next_line(line)) {
        bool quoted = false;
        bool after_tab = false; /* with only blanks since */
        for (const char *at = line + strspn(line, " \t"); *at && *at != '\n' && !is_comment(line); at++) {
            const bool blank = *at == ' ' || *at == '\t';
            if (after_tab && !comma && !blank && *at != ',' && *at != ';') {
                return '\t';
            }
            quoted = quoted != (*at == '"');
            if (!quoted && *at == ';') {
                return ';';
            }
            after_tab = blank && (after_tab || (!quoted && *at == '\t'));
            comma = comma || (!quoted && *at == ',');
        }
    }
    return comma ? ',' : ' ';
}

/* Terminates the cell at *at, and moves past its separator. Returns NULL for a quote that is not closed. */
static char *cut_cell(char **at, char separator, bool *last)
{
    const char *blanks = separator == '\t' ? " " : " \t";
    const char ends[] = {separator, '\n', '\0'};
    char *cell = *at + strspn(*at, blanks);
    char *in = cell;
    char *out = cell;
    if (*in == '"') {
        for (in++; *in != '"' || in[1] == '"'; in += 1 + (*in == '"')) {
            if (!*in || *in == '\n') {
                return NULL;
            }
            *out++ = *in;
        }
        in++;
    }
    while (!strchr(ends, *in)) {
        *out++ = *in++;
    }
    while (out > cell && strchr(" \t", out[-1])) {
        out--;
    }
    *last = *in != separator;
    *at = in + (*in != '\0');
    *out = '\0';
    return cell + strspn(cell, " \t");
}

/* Whether all that the table has so far is one cell of text. */
static bool is_title(const sm5_table *table)
{
    sm5_number number;
    return table->lines.count == 1 && table->width == 1 &&
           !sm5_number_parse(table->cells.items[0], strlen(table->cells.items[0]), true, &number);
}

/* Spreadsheets pad rows with empty cells. Drops those at the end of the row that starts at cell `first`, but for any
 * that the table has columns for. Returns the width that is left, which is 0 for an empty row. */
static uint32_t trim_row(sm5_table *table, uint32_t first)
{
    const uint32_t cut = table->cells.count - first;
    uint32_t width = cut;
    while (width > 0 && !*table->cells.items[first + width - 1]) {
        width--;
    }
    width = width > 0 ? sm5_max(width, sm5_min(cut, table->width)) : 0;
    table->cells.count = first + width;
    return width;
}

static sm5_status cut_row(sm5_table *table, char **at, uint32_t line, sm5_error *err)
{
    if (table->width <= 1 && sm5_is_named("\"\"", *at, strcspn(*at, "\n"))) { /* how one column shows a gap */
        return sm5_fail(err, SM5_ERR_FORMAT, "line %" PRIu32 ": expected a number, found an empty cell", line);
    }
    const uint32_t first = table->cells.count;
    for (bool last = false; !last;) {
        const char *cell = cut_cell(at, table->separator, &last);
        const char **kept = cell ? SM5_PUSH(table->cells) : NULL;
        if (!kept) {
            return cell ? sm5_fail_memory(err)
                        : sm5_fail(err, SM5_ERR_FORMAT, "line %" PRIu32 ": a quote is not closed", line);
        }
        *kept = cell;
        table->decimal_commas = table->decimal_commas || (strchr(cell, ',') && strchr("0123456789+-", *cell));
    }
    const uint32_t width = trim_row(table, first);
    if (width == 0) {
        return SM5_OK;
    }
    if (is_title(table) && width > 1) {
        SM5_REMOVE(table->cells, 0);
        table->lines.count = table->width = 0;
    }
    if (table->width && width != table->width) {
        return sm5_fail(
            err, SM5_ERR_FORMAT, "line %" PRIu32 " has %" PRIu32 " cell%s, but line %" PRIu32 " has %" PRIu32 "%s",
            line, width, sm5_plural(width), table->lines.items[0], table->width,
            table->separator == ',' && width > table->width ? "; with decimal commas, separate cells by semicolons"
                                                            : "");
    }
    uint32_t *number = SM5_PUSH(table->lines);
    if (!number) {
        return sm5_fail_memory(err);
    }
    *number = line;
    table->width = width;
    return SM5_OK;
}

/* A row that mixes names and numbers is data with a mistake in it, unless the numbers count its columns. */
static bool is_header(const sm5_table *table)
{
    uint32_t names = 0;
    uint32_t counted = 0;
    for (uint32_t i = 0; i < table->width; i++) {
        const char *cell = table->cells.items[i];
        sm5_number number;
        if (!sm5_number_parse(cell, strlen(cell), true, &number)) {
            names += !*cell || !strchr("0123456789+-.", *cell);
        } else {
            counted += number.value + 1 == i;
        }
    }
    return names > 0 && names + counted == table->width;
}

sm5_status sm5_table_parse(sm5_bytes file, sm5_table *out, sm5_error *err)
{
    *out = (sm5_table){0};
    if (file.size >= 4 && memcmp(file.data, "PK\3\4", 4) == 0) {
        return sm5_fail(err, SM5_ERR_FORMAT, "this is a spreadsheet's workbook; save it as CSV");
    }
    sm5_status status = sm5_decode_text(file.data, file.size, &out->text, err);
    if (status != SM5_OK) {
        return status;
    }
    char *at = out->text;
    const bool stated = strncasecmp(at, "sep=", 4) == 0 && at[4] && at[4] != '\n'; /* as Excel reads it */
    out->separator = (char)(stated ? at[4] : find_separator(at));
    for (uint32_t line = 1; status == SM5_OK && *at; line++) {
        if (is_comment(at) || (stated && line == 1)) {
            at += sm5_next_line(at) - at;
        } else {
            status = cut_row(out, &at, line, err);
        }
    }
    out->has_header = status == SM5_OK && is_header(out);
    return status == SM5_OK && out->width == 0 ? sm5_fail(err, SM5_ERR_FORMAT, "the file has no rows") : status;
}

void sm5_table_clear(sm5_table *table)
{
    free(table->text);
    free(table->cells.items);
    free(table->lines.items);
    *table = (sm5_table){0};
}

uint32_t sm5_table_find(const sm5_table *table, const char *name)
{
    uint32_t found = SM5_NONE;
    for (uint32_t column = 0; table->has_header && *name && column < table->width; column++) {
        if (strcasecmp(table->cells.items[column], name) == 0) {
            if (found != SM5_NONE) {
                return SM5_NONE;
            }
            found = column;
        }
    }
    return found;
}

const char *sm5_table_name(const sm5_table *table, uint32_t column)
{
    return table->has_header ? table->cells.items[column] : "";
}

void sm5_table_blame(const sm5_table *table, uint32_t row, uint32_t column, sm5_error *err)
{
    sm5_error_prefix(err, "line %" PRIu32 ", column %" PRIu32 ": ", table->lines.items[row + table->has_header],
                     column + 1);
}

/* Whether a mark with three digits after it, as in 1,234, could just as well separate thousands. */
static bool groups_digits(const char *cell, char mark, double value)
{
    const char *found = strchr(cell, mark);
    return found && strlen(found) == 4 && strspn(found + 1, "0123456789") == 3 && fabs(value) >= 1 &&
           fabs(value) < 1000;
}

sm5_status sm5_table_number(const sm5_table *table, uint32_t row, uint32_t column, sm5_number *out, sm5_error *err)
{
    const char *cell = table->cells.items[(size_t)(row + table->has_header) * table->width + column];
    sm5_status status = SM5_OK;
    if (!sm5_number_parse(cell, strlen(cell), true, out)) {
        status = *cell ? sm5_fail(err, SM5_ERR_FORMAT, "expected a number, found '%.48s'", cell)
                       : sm5_fail(err, SM5_ERR_FORMAT, "expected a number, found an empty cell");
    } else if (table->separator != ';' && groups_digits(cell, ',', out->value)) {
        status =
            sm5_fail(err, SM5_ERR_FORMAT, "the comma in '%s' could be a decimal comma or separate thousands", cell);
    } else if (table->decimal_commas && groups_digits(cell, '.', out->value)) {
        status = sm5_fail(err, SM5_ERR_FORMAT,
                          "the file has decimal commas, so the point in '%s' could separate thousands", cell);
    }
    if (status != SM5_OK) {
        sm5_table_blame(table, row, column, err);
    }
    return status;
}
