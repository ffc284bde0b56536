/* The DXBC container: "DXBC", a 16-byte checksum, 1, the size, a chunk count and the chunks' offsets.
 * A chunk is a four-letter tag, a size and that many bytes. */
#ifndef SM5_PROGRAM_CONTAINER_H
#define SM5_PROGRAM_CONTAINER_H

#include <sm5dbg/base.h>

enum {
    SM5_CHECKSUM_AT = 4,
    SM5_VERSION_AT = 20,
    SM5_SIZE_AT = 24,
    SM5_COUNT_AT = 28,
    SM5_HEADER_SIZE = 32,
    SM5_CHUNK_HEADER_SIZE = 8,
};

/* Of a whole container, header included. A shader that needs the debug layer is signed in a way of its own. */
void sm5_checksum(const uint8_t *container, uint32_t size, bool debug, uint32_t checksum[4]);

#endif
