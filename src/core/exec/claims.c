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

/* How many units each lane has, if together they have one unbroken stretch, as they mostly do in a buffer. Else 0. */
static uint32_t units_in_step(const sm5_claims *claims, const uint32_t *byte, const sm5_lanes reached[4])
{
    uint32_t count = 0;
    for (uint32_t k = 0; k < 4; k++) {
        if (reached[k] && (reached[k] != SM5_ALL_LANES || count++ != k)) {
            return 0;
        }
    }
    const uint32_t step = count << claims->unit_shift;
    if (byte[SM5_LANES - 1] != byte[0] + (SM5_LANES - 1) * step) {
        return 0;
    }
    uint32_t misses = 0;
    for (uint32_t lane = 1; lane < SM5_LANES; lane++) {
        misses |= (byte[lane] - byte[lane - 1]) ^ step;
    }
    return misses ? 0 : count;
}

static bool claim_stretch(const sm5_claims *claims, uint32_t first, uint32_t count, bool writes)
{
    for (uint32_t unit = first, end = first + count; unit < end; unit += 64 - unit % 64) {
        if (!claim_block(claims, unit / 64, sm5_low_bits(end - unit) << unit % 64, writes)) {
            return false;
        }
    }
    return true;
}

bool sm5_claim(const sm5_claims *claims, const uint32_t *byte, const sm5_lanes reached[4], bool writes)
{
    const uint32_t unit_shift = claims->unit_shift;
    const uint32_t each = units_in_step(claims, byte, reached);
    if (each) {
        return claim_stretch(claims, byte[0] >> unit_shift, SM5_LANES * each, writes);
    }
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
