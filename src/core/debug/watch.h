/* Tells when an instruction touches a place, for watchpoints and for the search for a writer. */
#ifndef SM5_DEBUG_WATCH_H
#define SM5_DEBUG_WATCH_H

#include "debug/place.h"
#include "exec/access.h"
#include "exec/sample.h"

typedef struct sm5_watch {
    sm5_place place;
    uint32_t span;      /* the same words of this many elements */
    bool reads, writes; /* with neither, nothing is watched */
} sm5_watch;

/* Whether the instruction could touch it at all. */
bool sm5_may_trigger(const sm5_machine *machine, const sm5_watch *watch, uint32_t instruction);

/* The first watched word that a thread touches. */
typedef struct sm5_touch {
    uint32_t word; /* counted within the place; SM5_NONE if it touches none */
    uint32_t element;
    uint32_t k; /* the same word, as the journal counts those of the access */
    bool writes;
} sm5_touch;

/* For a register or a constant, before the running strand's instruction runs. */
sm5_touch sm5_register_touch(const sm5_machine *machine, const sm5_watch *watch, uint32_t thread);

/* For memory: the lanes of an access that come near enough for sm5_memory_touch() to be worth asking. */
sm5_lanes sm5_lanes_near(const sm5_machine *machine, const sm5_watch *watch, const sm5_access *access);
sm5_touch sm5_memory_touch(const sm5_machine *machine, const sm5_watch *watch, const sm5_access *access, uint32_t lane);

/* For one tap of a sample or a gather. */
sm5_touch sm5_texel_touch(const sm5_machine *machine, const sm5_watch *watch, const sm5_texel_read *read,
                          uint32_t lane);

/* For a register on its way to a port; and that register. */
sm5_touch sm5_output_touch(const sm5_machine *machine, const sm5_watch *watch, const sm5_output *output, uint32_t lane);
sm5_place sm5_sent_register(const sm5_machine *machine, const sm5_output *output);

#endif
