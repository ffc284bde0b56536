/* CSV text, cut into rows of cells. */
#ifndef SM5_RESOURCE_TABLE_H
#define SM5_RESOURCE_TABLE_H

#include "base/array.h"
#include "base/file.h"
#include "resource/cell.h"

typedef struct sm5_table {
    char *text;
    char separator;
    bool decimal_commas;           /* some cell has one */
    SM5_ARRAY(const char *) cells; /* row by row, without their quotes and the blanks around them */
    SM5_ARRAY(uint32_t) lines;     /* on which each row stands */
    uint32_t width;
    bool has_header; /* the first row holds names */
} sm5_table;

/* Leaves out blank rows and comments. The caller releases *out with sm5_table_clear(), even after a failure. */
sm5_status sm5_table_parse(sm5_bytes file, sm5_table *out, sm5_error *err);
void sm5_table_clear(sm5_table *table);

static inline uint32_t sm5_table_rows(const sm5_table *table)
{
    return table->lines.count - table->has_header;
}

/* The one column with this name, or SM5_NONE. */
uint32_t sm5_table_find(const sm5_table *table, const char *name);

/* "" without a header. */
const char *sm5_table_name(const sm5_table *table, uint32_t column);

/* Rows count from the first after the header. */
sm5_status sm5_table_number(const sm5_table *table, uint32_t row, uint32_t column, sm5_number *out, sm5_error *err);

/* Puts a cell's line and column before the message in `err`. */
void sm5_table_blame(const sm5_table *table, uint32_t row, uint32_t column, sm5_error *err);

#endif
