/* The handlers. Those under ops/ are compiled once for each CPU path, and every path gives the same bits. */
#ifndef SM5_EXEC_HANDLERS_H
#define SM5_EXEC_HANDLERS_H

#include "exec/code.h"

typedef struct sm5_handlers {
    /* For an opcode that works component by component: a handler for each result. */
    sm5_handler *alu[SM5_OPCODE_LIMIT][2];

    /* For each opcode that calculates with doubles. */
    sm5_handler *const *doubles;

    sm5_handler *negate, *absolute, *saturate, *saturate_double;
    sm5_handler *load_words, *store_words, *load_texel, *store_texel, *atomic;
    sm5_handler *sample, *gather, *lod;

    sm5_lanes (*nonzero)(const sm5_row *row);
} sm5_handlers;

typedef struct sm5_cpu_path {
    const char *name;
    bool (*available)(void);
    void (*fill)(sm5_handlers *handlers);
} sm5_cpu_path;

/* From the slowest to the fastest; NULL past the last. Not all need be available on this CPU. */
const sm5_cpu_path *sm5_cpu_path_at(uint32_t index);
const sm5_cpu_path *sm5_fastest_cpu_path(void);

/* What ops/path.c is called in each build of it. */
void sm5_fill_handlers_portable(sm5_handlers *handlers);
void sm5_fill_handlers_avx2(sm5_handlers *handlers);
void sm5_fill_handlers_avx512(sm5_handlers *handlers);

#endif
