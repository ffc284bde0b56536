/* The detail of an op that needs more rows than an sm5_op has room for: arithmetic on doubles, and the notes. */
#ifndef SM5_EXEC_CALCULATION_H
#define SM5_EXEC_CALCULATION_H

#include "exec/machine.h"

/* The rows of one number. Only a double has a high word. */
typedef struct sm5_number_rows {
    sm5_ref low, high;
} sm5_number_rows;

static inline sm5_number_rows sm5_single(sm5_ref row)
{
    return (sm5_number_rows){row, SM5_NO_REF};
}

/* One result, and the sources that it is made from. */
typedef struct sm5_calculation {
    sm5_number_rows result;
    sm5_number_rows sources[8]; /* as many as dp4 has */
    uint32_t source_count;
} sm5_calculation;

/* The active lanes in which any source is undefined. */
static inline sm5_lanes sm5_undefined_sources(const sm5_machine *machine, const sm5_calculation *calculation)
{
    sm5_lanes undefined = 0;
    for (uint32_t i = 0; i < calculation->source_count; i++) {
        const sm5_number_rows source = calculation->sources[i];
        undefined |= sm5_row_at(machine, source.low)->undefined;
        undefined |= source.high == SM5_NO_REF ? 0 : sm5_row_at(machine, source.high)->undefined;
    }
    return undefined & machine->active;
}

static inline double sm5_double(uint64_t bits)
{
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline uint64_t sm5_double_bits(double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

#endif
