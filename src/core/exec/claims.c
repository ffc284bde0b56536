#include "exec/claims.h"

/* Each side first says what it does and then looks at what others do, so of two that clash, one at least sees it. */
static bool claim_block(const sm5_claims *claims, uint32_t block, uint64_t units, bool writes)
{
    sm5_shared_claims *shared = &claims->shared[block];
    sm5_own_claims *own = &claims->own[block];
    const uint64_t fresh = units & ~own->written & (writes ? UINT64_MAX : ~own->read);
    if (!fresh) {
        return true;
    }
    if (writes) {
        own->written |= fresh;
        return !(fresh & atomic_fetch_or(&shared->written, fresh)) &&
               !(fresh & ((atomic_load(&shared->read) & ~own->read) | atomic_load(&shared->read_by_several)));
    }
    own->read |= fresh;
    const uint64_t several = fresh & atomic_fetch_or(&shared->read, fresh);
    if (several) {
        atomic_fetch_or(&shared->read_by_several, several);
    }
    return !(fresh & atomic_load(&shared->written));
}

bool sm5_claim(const sm5_claims *claims, const uint32_t *byte, const sm5_lanes reached[4], bool writes)
{
    const uint32_t unit_shift = claims->unit_shift;
    for (uint32_t k = 0; k < 4; k++) {
        uint32_t block = 0;
        uint64_t units = 0;
        SM5_EACH_BIT (lane, reached[k]) {
            const uint32_t unit = (byte[lane] >> unit_shift) + k;
            if (unit / 64 != block) {
                if (units && !claim_block(claims, block, units, writes)) {
                    return false;
                }
                block = unit / 64;
                units = 0;
            }
            units |= (uint64_t)1 << unit % 64;
        }
        if (units && !claim_block(claims, block, units, writes)) {
            return false;
        }
    }
    return true;
}
