/* Reading whole files. */
#ifndef SM5_BASE_FILE_H
#define SM5_BASE_FILE_H

#include <sm5dbg/limits.h>

typedef struct sm5_bytes {
    uint8_t *data; /* from malloc() */
    size_t size;
} sm5_bytes;

/* Takes pipes too. Refuses more than `limit` bytes. */
sm5_status sm5_read_file(const char *path, uint64_t limit, sm5_bytes *out, sm5_error *err);

/* The same under a limit that the user can raise. */
sm5_status sm5_read_file_within(const sm5_limits *limits, sm5_limit limit, const char *path, sm5_bytes *out,
                                sm5_error *err);

/* Tells one file from another, whatever their names. It is all zero for what is not a regular file. */
typedef struct sm5_file_id {
    uint64_t device, inode;
} sm5_file_id;

sm5_file_id sm5_identify_file(const char *path);

static inline bool sm5_same_file(sm5_file_id a, sm5_file_id b)
{
    return a.inode != 0 && a.inode == b.inode && a.device == b.device;
}

/* `path` as seen from `folder`, which may be NULL. The caller frees it; NULL when out of memory. */
char *sm5_join_path(const char *folder, const char *path);

#endif
