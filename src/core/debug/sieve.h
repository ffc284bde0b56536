/* Rules out the lanes of a wave in which a condition cannot hold, a row at a time. It only saves work: what a condition
 * means is up to sm5_expression_holds(), which is asked about the lanes that remain. */
#ifndef SM5_DEBUG_SIEVE_H
#define SM5_DEBUG_SIEVE_H

#include "debug/expression.h"

typedef struct sm5_sieve {
    sm5_arena arena;
    const struct sm5_mesh *root; /* NULL lets every lane through */
} sm5_sieve;

/* For waves that stand at `pc`. With `fixed_constants`, no cb# will change. What does not fit a sieve, or the memory,
 * is let through. */
void sm5_sieve_build(sm5_sieve *sieve, const sm5_expression *condition, const sm5_machine *machine, uint32_t pc,
                     bool fixed_constants);
void sm5_sieve_free(sm5_sieve *sieve);

/* Those of these lanes of the running wave in which the condition may hold. */
sm5_lanes sm5_sift(const sm5_sieve *sieve, const sm5_machine *machine, sm5_lanes lanes);

#endif
