#include "base/file.h"

#include "base/bits.h"
#include "base/limits.h"
#include "base/pages.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static sm5_status too_large(const char *path, uint64_t limit, sm5_error *err)
{
    return sm5_fail(err, SM5_ERR_LIMIT, "%s: larger than the limit of %" PRIu64 " MiB", path, limit >> 20);
}

static sm5_status read_all(int file, const char *path, uint64_t limit, sm5_bytes *out, sm5_error *err)
{
    struct stat facts;
    const uint64_t expected = fstat(file, &facts) == 0 && facts.st_size > 0 ? (uint64_t)facts.st_size : 4096;
    if (expected > limit) {
        return too_large(path, limit, err);
    }
    for (size_t capacity = 0;;) {
        if (out->size == capacity) {
            capacity = (size_t)sm5_min64(capacity ? 2 * capacity : expected + 1, limit + 1);
            uint8_t *data = realloc(out->data, capacity);
            if (!data) {
                return sm5_fail(err, SM5_ERR_MEMORY, "%s: out of memory", path);
            }
            out->data = data;
            sm5_prefer_huge_pages(data, capacity);
        }
        const ssize_t got = read(file, out->data + out->size, capacity - out->size);
        if (got == 0) {
            return SM5_OK;
        }
        if (got < 0 && errno != EINTR) {
            return sm5_fail(err, SM5_ERR_IO, "%s: cannot read: %s", path, strerror(errno));
        }
        out->size += got > 0 ? (size_t)got : 0;
        if (out->size > limit) {
            return too_large(path, limit, err);
        }
    }
}

sm5_status sm5_read_file(const char *path, uint64_t limit, sm5_bytes *out, sm5_error *err)
{
    *out = (sm5_bytes){0};
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return sm5_fail(err, SM5_ERR_IO, "%s: cannot open: %s", path, strerror(errno));
    }
    const sm5_status status = read_all(file, path, limit, out, err);
    close(file);
    if (status != SM5_OK) {
        free(out->data);
        *out = (sm5_bytes){0};
    }
    return status;
}

sm5_status sm5_read_file_within(const sm5_limits *limits, sm5_limit limit, const char *path, sm5_bytes *out,
                                sm5_error *err)
{
    return sm5_name_limit(sm5_read_file(path, sm5_limit_bytes(limits, limit), out, err), limits, limit, err);
}

sm5_file_id sm5_identify_file(const char *path)
{
    struct stat facts;
    const bool regular = stat(path, &facts) == 0 && S_ISREG(facts.st_mode);
    return regular ? (sm5_file_id){facts.st_dev, facts.st_ino} : (sm5_file_id){0};
}

char *sm5_join_path(const char *folder, const char *path)
{
    sm5_text text = {0};
    if (folder && *folder && path[0] != '/') {
        sm5_text_printf(&text, "%s/", folder);
    }
    sm5_text_add(&text, path);
    return sm5_text_take(&text);
}
