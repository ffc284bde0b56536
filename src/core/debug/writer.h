/* Finds who last wrote a word, by replay. */
#ifndef SM5_DEBUG_WRITER_H
#define SM5_DEBUG_WRITER_H

#include "debug/timeline.h"

/* One thread's part in the tick that starts at `moment`. A tick's threads reach memory in the order of their indices.
 */
typedef struct sm5_act {
    sm5_moment moment;
    uint32_t thread; /* its index in the group */
} sm5_act;

/* A thread reads one word. A register is its own. */
typedef struct sm5_reading {
    sm5_place place;
    sm5_act act;
    bool same_tick; /* it sees what that tick writes: to a register, or by lower threads to memory, as an atomic does */
    bool undefined;
} sm5_reading;

typedef struct sm5_writer_found {
    bool found;
    sm5_act act;
    uint32_t instruction;
    uint32_t k;     /* of memory: the word, as the journal counts those of the access */
    sm5_place sent; /* of an output port: the register that went there, */
    bool discards;  /* unless the instruction has discarded the pixel instead */
} sm5_writer_found;

/* Looks for the last write before a reading. This leaves the timeline anywhere. */
sm5_status sm5_find_writer(sm5_timeline *timeline, const sm5_reading *reading, sm5_writer_found *out, sm5_error *err);

/* The type that the last writer of a word of an r# or x# gave it, or `guess` if that cannot be found out cheaply. The
 * timeline comes back to where it was. */
sm5_type sm5_replay_type(sm5_timeline *timeline, uint32_t thread, const sm5_place *place, sm5_type guess);

#endif
