/* The numbers that make up one element of a view, in the order in which people write them. */
#ifndef SM5_RESOURCE_COLUMNS_H
#define SM5_RESOURCE_COLUMNS_H

#include "base/array.h"
#include "resource/spec.h"

typedef struct sm5_column {
    char name[96]; /* or "" */
    sm5_cell cell;
    uint32_t offset;
    double lowest, highest;
} sm5_column;

/* A zeroed one has no columns, and free(columns.list.items) releases it. */
typedef struct sm5_columns {
    SM5_ARRAY(sm5_column) list;
    uint32_t stride;          /* bytes in an element */
    const sm5_format *format; /* if set, the offsets are into the four channels that a shader sees */
} sm5_columns;

/* Each of these is false when out of memory. The stride grows to hold what they add. */
bool sm5_columns_add(sm5_columns *columns, const char *name, sm5_cell cell, uint32_t offset);
bool sm5_columns_append(sm5_columns *columns, sm5_cell cell);

/* The columns from type=, or else from `format`, or else a copy of `reflected`, or else none. Both may be NULL. */
bool sm5_columns_choose(const sm5_spec *spec, const sm5_format *format, const sm5_columns *reflected, sm5_columns *out);

/* Stores numbers one after another, element by element. */
typedef struct sm5_packer {
    const sm5_columns *columns;
    uint8_t *element;
    uint32_t column;
    uint32_t channels[4];
} sm5_packer;

/* Fails if the number does not fit its column. */
sm5_status sm5_pack(sm5_packer *packer, sm5_number number, sm5_error *err);

/* Reads the number at *text, which ends at a comma, and moves past both. *text becomes NULL after the last. */
sm5_status sm5_next_number(const char **text, sm5_number *out, sm5_error *err);

/* How many numbers such a list has. */
uint64_t sm5_count_numbers(const char *text);

#endif
