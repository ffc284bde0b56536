#include "base/pages.h"

#include <stdint.h>
#include <sys/mman.h>

void sm5_prefer_huge_pages(void *bytes, size_t size)
{
#ifdef MADV_HUGEPAGE
    const size_t huge = (size_t)2 << 20;
    const size_t skipped = (huge - (uintptr_t)bytes % huge) % huge;
    if (size >= 2 * huge && size <= 128 * huge) {
        madvise((char *)bytes + skipped, (size - skipped) / huge * huge, MADV_HUGEPAGE);
    }
#else
    (void)bytes;
    (void)size;
#endif
}
