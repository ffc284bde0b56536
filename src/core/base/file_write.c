/* Writing a file whole or not at all. The functions that return false leave the cause in errno. */
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { TEMPORARY_SIZE = PATH_MAX + 64, MAX_ATTEMPTS = 100 };

/* A file that is written beside `path`, and then renamed into place. */
typedef struct replacement {
    const char *path;
    const struct stat *old; /* of the file that is there, or NULL */
    const void *bytes;
    size_t size;
    char temporary[TEMPORARY_SIZE];
} replacement;

static bool write_all(int file, const uint8_t *bytes, size_t size)
{
    while (size > 0) {
        const ssize_t put = write(file, bytes, size);
        if (put < 0 && errno != EINTR) {
            return false;
        }
        bytes += put > 0 ? put : 0;
        size -= put > 0 ? (size_t)put : 0;
    }
    return true;
}

/* Some file systems report a failed write only now. */
static bool close_after(bool written, int file)
{
    const int cause = errno;
    const bool closed = close(file) == 0;
    errno = written ? errno : cause;
    return written && closed;
}

static void remove_temporary(const replacement *r)
{
    const int cause = errno;
    unlink(r->temporary);
    errno = cause;
}

/* An old file gives way only to one that has reached the disk, so that a crash cannot lose both. */
static bool fill(int file, const replacement *r)
{
    if (r->old) {
        (void)fchmod(file, r->old->st_mode & ACCESSPERMS); /* not every file system has permissions */
    }
    return write_all(file, r->bytes, r->size) && (!r->old || fsync(file) == 0 || errno == EINVAL);
}

/* Sets the temporary name to "FOLDER/.", which both names the folder and starts a hidden file in it. */
static sm5_text name_folder(replacement *r)
{
    const char *slash = strrchr(r->path, '/');
    sm5_text name = SM5_TEXT_OVER(r->temporary);
    sm5_text_printf(&name, "%.*s.", slash ? (int)(slash + 1 - r->path) : 0, r->path);
    return name;
}

/* The name is short, since the one in `path` may be as long as names go. */
static void name_temporary(replacement *r, int attempt)
{
    sm5_text name = name_folder(r);
    sm5_text_printf(&name, "sm5dbg-%ld-%d.tmp", (long)getpid(), attempt);
}

/* The file gets its name only once it is whole, so a process that is killed while writing leaves nothing behind. */
static bool write_unnamed(replacement *r)
{
#ifdef O_TMPFILE
    name_folder(r);
    const int file = open(r->temporary, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    if (file < 0) {
        return false;
    }
    char link[32];
    sm5_text text = SM5_TEXT_OVER(link);
    sm5_text_printf(&text, "/proc/self/fd/%d", file);
    name_temporary(r, 0);
    const bool named = fill(file, r) && linkat(AT_FDCWD, link, AT_FDCWD, r->temporary, AT_SYMLINK_FOLLOW) == 0;
    const bool written = close_after(named, file);
    if (named && !written) {
        remove_temporary(r);
    }
    return written;
#else
    (void)r;
    return false;
#endif
}

/* For where that cannot be done. A killed process may have left a file with the first name. */
static bool write_named(replacement *r)
{
    int file = -1;
    errno = EEXIST;
    for (int attempt = 0; file < 0 && errno == EEXIST && attempt < MAX_ATTEMPTS; attempt++) {
        name_temporary(r, attempt);
        file = open(r->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    const bool written = file >= 0 && close_after(fill(file, r), file);
    if (file >= 0 && !written) {
        remove_temporary(r);
    }
    return written;
}

static bool replace_file(const char *path, const struct stat *old, const void *bytes, size_t size)
{
    replacement r = {.path = path, .old = old, .bytes = bytes, .size = size};
    if (!write_unnamed(&r) && !write_named(&r)) {
        return false;
    }
    const bool renamed = rename(r.temporary, path) == 0;
    if (!renamed) {
        remove_temporary(&r);
    }
    return renamed;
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
        return file >= 0 && close_after(write_all(file, bytes, size), file);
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
