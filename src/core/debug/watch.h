/* Tells when an instruction touches what a watchpoint watches. */
#ifndef SM5_DEBUG_WATCH_H
#define SM5_DEBUG_WATCH_H

#include "debug/session.h"

static inline bool sm5_is_watchpoint(const sm5_point *point)
{
    return point->info.kind != SM5_POINT_BREAK && point->info.kind != SM5_POINT_CATCH;
}

/* Whether the instruction could do so at all. */
bool sm5_may_trigger(const sm5_point *point, const sm5_statement *statement);

/* The word of the place that a thread touches. */
typedef struct sm5_touch {
    uint32_t word; /* counted within the place; SM5_NONE if it touches none */
    uint32_t k;    /* the same, as the journal counts the words of the access */
    bool writes;
} sm5_touch;

/* For a register or a constant, before the running strand's instruction runs. */
sm5_touch sm5_register_touch(const sm5_machine *machine, const sm5_point *point, uint32_t thread);

/* For memory: the lanes of an access that come near enough for sm5_memory_touch() to be worth asking. */
sm5_lanes sm5_lanes_near(const sm5_machine *machine, const sm5_point *point, const sm5_access *access);
sm5_touch sm5_memory_touch(const sm5_machine *machine, const sm5_point *point, const sm5_access *access, uint32_t lane);

#endif
