/* Keeps the host threads of a pool out of each other's way. Before a machine touches a word of a UAV it claims it; if
 * another has claimed it too, and either writes it, their order matters and the pool gives up. */
#ifndef SM5_EXEC_CLAIMS_H
#define SM5_EXEC_CLAIMS_H

#include "base/bits.h"

#include <stdatomic.h>

/* For 64 units of a memory. */
typedef struct sm5_shared_claims {
    _Atomic uint64_t written, read, read_by_several;
} sm5_shared_claims;

typedef struct sm5_own_claims {
    uint64_t written, read;
} sm5_own_claims;

/* One machine's view of one memory. */
typedef struct sm5_claims {
    sm5_shared_claims *shared;
    sm5_own_claims *own;
    uint32_t unit_shift;
} sm5_claims;

/* Claims words of the lanes of an access; see sm5_access. False if that conflicts with another machine. */
bool sm5_claim(const sm5_claims *claims, const uint32_t *byte, const sm5_lanes reached[4], bool writes);

#endif
