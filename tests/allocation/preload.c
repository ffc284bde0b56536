/* Under LD_PRELOAD, fails allocation number $SM5_FAIL_AT of a program and its libraries, counting from 1. If that is 0
 * none fails, and the program says at its end how many there were. It needs the GNU C library. */
#include <errno.h>
#include <malloc.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static atomic_ulong allocations;
static unsigned long doomed;
static bool started;

/* Libraries start before this does, and what they allocate then is out of the program's hands. */
__attribute__((constructor)) static void start(void)
{
    const char *number = getenv("SM5_FAIL_AT");
    doomed = number ? strtoul(number, NULL, 10) : 0;
    started = true;
}

__attribute__((destructor)) static void finish(void)
{
    if (!doomed) {
        (void)fprintf(stderr, "allocations: %lu\n", atomic_load(&allocations));
    }
}

static bool fails(void)
{
    const bool failing = started && ++allocations == doomed;
    errno = failing ? ENOMEM : errno;
    return failing;
}

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,bugprone-macro-parentheses,readability-inconsistent-declaration-parameter-name)
#define REPLACE(name, real, parameters, arguments) \
    void *real parameters; \
    __attribute__((visibility("default"))) void *name parameters \
    { \
        return fails() ? NULL : real arguments; \
    }

REPLACE(malloc, __libc_malloc, (size_t size), (size))
REPLACE(calloc, __libc_calloc, (size_t count, size_t size), (count, size))
REPLACE(realloc, __libc_realloc, (void *old, size_t size), (old, size))
REPLACE(aligned_alloc, __libc_memalign, (size_t alignment, size_t size), (alignment, size))
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,bugprone-macro-parentheses,readability-inconsistent-declaration-parameter-name)
