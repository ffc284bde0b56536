/* MD5's rounds over all that follows the checksum, but with an ending of Direct3D's own: the last block starts and
 * ends with a word made from the length. */
#include "program/container.h"

#include <md5.h>
#include <string.h>

void sm5_checksum(const uint8_t *container, uint32_t size, bool debug, uint32_t checksum[4])
{
    const uint8_t *at = container + SM5_VERSION_AT;
    uint32_t left = size - SM5_VERSION_AT;
    const uint32_t opening = debug ? left << 4 | 0xf : left << 3;
    const uint32_t closing = debug ? left << 2 | 0x10000000 : left << 1 | 1;
    MD5_CTX md5;
    MD5Init(&md5);
    for (; left >= MD5_BLOCK_LENGTH; at += MD5_BLOCK_LENGTH, left -= MD5_BLOCK_LENGTH) {
        MD5Transform(md5.state, at);
    }
    uint8_t block[MD5_BLOCK_LENGTH] = {0};
    const bool fits = left < MD5_BLOCK_LENGTH - sizeof opening - sizeof closing;
    uint8_t *rest = fits ? block + sizeof opening : block;
    memcpy(rest, at, left);
    rest[left] = 0x80;
    if (!fits) {
        MD5Transform(md5.state, block);
        memset(block, 0, sizeof block);
    }
    memcpy(block, &opening, sizeof opening);
    memcpy(block + sizeof block - sizeof closing, &closing, sizeof closing);
    MD5Transform(md5.state, block);
    memcpy(checksum, md5.state, sizeof md5.state);
}
