/* Reading whole files. */
#ifndef SM5_BASE_FILE_H
#define SM5_BASE_FILE_H

#include <sm5dbg/base.h>

typedef struct sm5_bytes {
    uint8_t *data; /* from malloc() */
    size_t size;
} sm5_bytes;

/* Takes pipes too. Refuses more than `limit` bytes. */
sm5_status sm5_read_file(const char *path, uint64_t limit, sm5_bytes *out, sm5_error *err);

/* `path` as seen from `folder`, which may be NULL. The caller frees it; NULL when out of memory. */
char *sm5_join_path(const char *folder, const char *path);

#endif
