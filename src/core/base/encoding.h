/* The one place where the bytes of a text file become text. */
#ifndef SM5_BASE_ENCODING_H
#define SM5_BASE_ENCODING_H

#include <sm5dbg/base.h>

/* Gives terminated UTF-8 with "\n" line ends and no byte-order mark; the caller frees *out. Bytes of a legacy
 * code page pass through, since only comments hold them. SM5_ERR_FORMAT if this is not text. */
sm5_status sm5_decode_text(const uint8_t *bytes, size_t size, char **out, sm5_error *err);

#endif
