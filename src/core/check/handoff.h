/* Hand-offs: an access, a fence and an atomic in one thread; then in another an atomic that returns that word or a
 * later value of it, a fence, and an access.
 *
 * What a thread knows to be finished is a node of a graph that only grows. Nothing is merged ahead of time: the graph
 * is searched when two accesses conflict and nothing simpler orders them. */
#ifndef SM5_CHECK_HANDOFF_H
#define SM5_CHECK_HANDOFF_H

#include "check/order.h"

typedef struct sm5_handoffs sm5_handoffs;

/* What has been released into one word by its atomics. It starts zeroed. */
typedef struct sm5_mailbox {
    uint32_t nodes[SM5_SCOPE_COUNT];
    uint32_t turn; /* of the group that the two narrower scopes belong to */
} sm5_mailbox;

/* *out stays NULL for a program that can make no hand-off. False when out of memory. */
bool sm5_handoffs_create(const sm5_order *order, sm5_history *history, const sm5_program *program, sm5_handoffs **out);
void sm5_handoffs_free(sm5_handoffs *handoffs);

void sm5_handoffs_start_group(sm5_handoffs *handoffs);
void sm5_handoffs_fence(sm5_handoffs *handoffs, uint32_t thread, uint32_t scopes);
void sm5_handoffs_barrier(sm5_handoffs *handoffs, uint32_t scopes);

/* An atomic on a word of `space`. `word` is any number that no other word has. */
void sm5_handoffs_atomic(sm5_handoffs *handoffs, uint32_t thread, sm5_space space, uint64_t word, sm5_mailbox *mailbox,
                         bool returns);

/* Whether hand-offs order an access before what a thread of the running group does now. */
bool sm5_handoffs_order(sm5_handoffs *handoffs, sm5_tag access, uint32_t thread, sm5_space space);

/* Drops what the last search remembered. Call it when the history may have been restored. */
void sm5_handoffs_forget_search(sm5_handoffs *handoffs);

#endif
