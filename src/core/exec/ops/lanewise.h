/* The shape that the handlers of arithmetic share, so that each need only state its meaning. */
#ifndef SM5_EXEC_OPS_LANEWISE_H
#define SM5_EXEC_OPS_LANEWISE_H

#include "exec/ops/simd.h"
#include "exec/undefined.h"

/* Writes the active lanes of a row. */
SM5_INLINE void sm5_commit(const sm5_machine *machine, sm5_ref ref, const uint32_t *words, sm5_lanes undefined)
{
    sm5_row *row = sm5_row_at(machine, ref);
    const sm5_lanes writable = machine->writable;
    row->undefined = (row->undefined & ~writable) | undefined;
    if (writable == SM5_ALL_LANES) {
        SM5_EACH_LANE (i) {
            row->lane[i] = words[i];
        }
    } else {
        sm5_copy_lanes(row->lane, words, writable);
    }
}

/* Says which of the lanes with an undefined source get an undefined result, and notes their origins. */
typedef sm5_lanes sm5_taint(sm5_machine *machine, const sm5_op *op, sm5_lanes suspect);

static inline sm5_lanes sm5_taint_all(sm5_machine *machine, const sm5_op *op, sm5_lanes suspect)
{
    sm5_inherit_origins(machine, op, suspect);
    return suspect;
}

typedef uint32_t sm5_meaning(uint32_t a, uint32_t b, uint32_t c, uint32_t d);

SM5_INLINE void sm5_run_lanewise(sm5_machine *machine, const sm5_op *op, uint32_t count, sm5_meaning *meaning,
                                 sm5_taint *taint)
{
    const sm5_row *a = sm5_row_at(machine, op->sources[0]);
    const sm5_row *b = count > 1 ? sm5_row_at(machine, op->sources[1]) : a;
    const sm5_row *c = count > 2 ? sm5_row_at(machine, op->sources[2]) : a;
    const sm5_row *d = count > 3 ? sm5_row_at(machine, op->sources[3]) : a;
    sm5_lanes undefined = (a->undefined | b->undefined | c->undefined | d->undefined) & machine->active;
    if (sm5_unlikely(undefined)) {
        undefined = taint(machine, op, undefined);
    }
    SM5_LANE_ARRAY(results);
    SM5_EACH_LANE (i) {
        results[i] = meaning(a->lane[i], b->lane[i], c->lane[i], d->lane[i]);
    }
    sm5_commit(machine, op->result, results, undefined);
}

/* Defines the handler `name` with `count` sources. `expression` gives a lane's result from its words a, b, c and d.
 * It is computed for inactive lanes too, so it must be safe for any bits. */
#define SM5_HANDLER_WITH_TAINT(name, count, taint, expression) \
    SM5_INLINE uint32_t name##_meaning(uint32_t a, uint32_t b, uint32_t c, uint32_t d) \
    { \
        (void)a, (void)b, (void)c, (void)d; \
        return expression; \
    } \
    static void name(sm5_machine *machine, const sm5_op *op) \
    { \
        sm5_run_lanewise(machine, op, count, name##_meaning, taint); \
    } \
    static sm5_handler name

#define SM5_HANDLER(name, count, expression) SM5_HANDLER_WITH_TAINT(name, count, sm5_taint_all, expression)

/* What a comparison gives. */
SM5_INLINE uint32_t sm5_truth(bool holds)
{
    return holds ? UINT32_MAX : 0;
}

#endif
