/* The user's edits, and keeping a machine in step with them as it moves.
 *
 * A checkpoint never holds the edits of its own moment. So a new edit spoils only later checkpoints, and an edit of a
 * register at tick 0 is repeated after the group has been set up again. */
#ifndef SM5_DEBUG_PATCH_H
#define SM5_DEBUG_PATCH_H

#include "debug/place.h"

typedef struct sm5_patch {
    sm5_edit edit;
    sm5_moment moment;
    uint32_t thread;  /* its index in the group */
    sm5_place place;  /* of one word */
    uint8_t undo[16]; /* what it replaced in a t# or cb#, which the history does not keep */
} sm5_patch;

typedef struct sm5_patches {
    SM5_ARRAY(sm5_patch) list; /* in order of time */
    uint32_t applied;          /* how many of them the machine has had */
    bool stale_constants;      /* the machine's code has the old value of a cb# in it */
} sm5_patches;

/* Applies those that are earlier than the machine's moment and, with `present`, those at it. */
sm5_status sm5_patches_apply(sm5_patches *patches, sm5_machine *machine, const sm5_binding *bindings, bool present,
                             sm5_error *err);

/* For a machine that has just been restored from a checkpoint. */
sm5_status sm5_patches_follow_restore(sm5_patches *patches, sm5_machine *machine, const sm5_binding *bindings,
                                      sm5_error *err);

/* The moment of the next one to apply, if that is before `until`. */
sm5_moment sm5_patches_next(const sm5_patches *patches, sm5_moment until);

/* Whether one at this moment has been applied. */
bool sm5_patched_at(const sm5_patches *patches, sm5_moment moment);

#endif
