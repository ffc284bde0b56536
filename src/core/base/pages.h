/* Advice to the system on large allocations. */
#ifndef SM5_BASE_PAGES_H
#define SM5_BASE_PAGES_H

#include <stddef.h>

/* Call it before the memory is touched. Faulting a large buffer in by small pages can take longer than the dispatch
 * that uses it. A very large one keeps them, since it may be touched only here and there. */
void sm5_prefer_huge_pages(void *bytes, size_t size);

#endif
