#include "base/file.h"

#include "base/bits.h"
#include "base/limits.h"
#include "base/pages.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { TEMPORARY_SIZE = PATH_MAX + 64, MAX_ATTEMPTS = 100 };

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

/* Closes `file` in every case. On failure errno says why. */
static bool write_and_close(int file, const uint8_t *bytes, size_t size)
{
    while (size > 0) {
        const ssize_t put = write(file, bytes, size);
        if (put < 0 && errno != EINTR) {
            const int cause = errno;
            close(file);
            errno = cause;
            return false;
        }
        bytes += put > 0 ? put : 0;
        size -= put > 0 ? (size_t)put : 0;
    }
    return close(file) == 0;
}

/* Its name is short, since the one in `path` may be as long as names go. A killed process may have left one behind. */
static int create_beside(const char *path, char temporary[TEMPORARY_SIZE])
{
    const char *slash = strrchr(path, '/');
    int file = -1;
    errno = EEXIST;
    for (int attempt = 0; file < 0 && errno == EEXIST && attempt < MAX_ATTEMPTS; attempt++) {
        sm5_text name = sm5_text_over(temporary, TEMPORARY_SIZE);
        sm5_text_printf(&name, "%.*s.sm5dbg-%ld-%d.tmp", slash ? (int)(slash + 1 - path) : 0, path, (long)getpid(),
                        attempt);
        file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    return file;
}

/* Writes a file beside `path` and renames it into place. `old` describes the one that is there, or is NULL. */
static bool replace_file(const char *path, const struct stat *old, const void *bytes, size_t size)
{
    char temporary[TEMPORARY_SIZE];
    const int file = create_beside(path, temporary);
    if (file < 0) {
        return false;
    }
    if (old) {
        (void)fchmod(file, old->st_mode & ACCESSPERMS); /* not every file system has permissions */
    }
    if (write_and_close(file, bytes, size) && rename(temporary, path) == 0) {
        return true;
    }
    const int cause = errno;
    unlink(temporary);
    errno = cause;
    return false;
}

/* The descriptor of standard output or standard error if that goes to this file; otherwise -1. */
static int standard_stream_into(const struct stat *file)
{
    for (int stream = STDOUT_FILENO; stream <= STDERR_FILENO; stream++) {
        struct stat facts;
        if (fstat(stream, &facts) == 0 && facts.st_dev == file->st_dev && facts.st_ino == file->st_ino) {
            return stream;
        }
    }
    return -1;
}

/* A pipe, a device or a symbolic link must not be replaced, nor must the log that "/dev/stdout" stands for. */
static bool write_existing(const char *path, const struct stat *facts, const void *bytes, size_t size)
{
    const int stream = standard_stream_into(facts);
    if (stream >= 0 || !S_ISREG(facts->st_mode)) {
        const int file = stream >= 0 ? fcntl(stream, F_DUPFD_CLOEXEC, 0) : open(path, O_WRONLY | O_CLOEXEC);
        return file >= 0 && write_and_close(file, bytes, size);
    }
    char target[PATH_MAX];
    return access(path, W_OK) == 0 && realpath(path, target) && replace_file(target, facts, bytes, size);
}

sm5_status sm5_write_file(const char *path, const void *bytes, size_t size, sm5_error *err)
{
    struct stat facts;
    const bool written =
        stat(path, &facts) == 0 ? write_existing(path, &facts, bytes, size) : replace_file(path, NULL, bytes, size);
    return written ? SM5_OK : sm5_fail(err, SM5_ERR_IO, "%s: cannot write: %s", path, strerror(errno));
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
