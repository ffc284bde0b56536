/* Finds the test files. */
#include "script/runner/runner.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static sm5_status cannot_open(const char *path, sm5_error *err)
{
    (void)snprintf(err->message, sizeof err->message, "%s: cannot open: %s", path, strerror(errno));
    return err->status = SM5_ERR_IO;
}

static sm5_status add_file(runner_files *files, const char *path, sm5_error *err)
{
    char **paths = realloc(files->paths, (files->count + 1) * sizeof *paths);
    if (!paths) {
        return cannot_open(path, err);
    }
    files->paths = paths;
    paths[files->count] = strdup(path);
    return paths[files->count++] ? SM5_OK : cannot_open(path, err);
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && entry->d_name[0] != '_';
}

/* Not by locale: every machine of a fleet must cut the same shards. */
static int by_name(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

static sm5_status add_folder(runner_files *files, const char *folder, sm5_error *err);

/* A link to a folder is not followed, since it could lead in a circle. */
static sm5_status add_entry(runner_files *files, const char *folder, const char *name, sm5_error *err)
{
    char *path = NULL;
    if (asprintf(&path, "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/", name) < 0) {
        return cannot_open(folder, err);
    }
    struct stat facts;
    sm5_status status = SM5_OK;
    if (lstat(path, &facts) != 0) {
        status = cannot_open(path, err);
    } else if (S_ISDIR(facts.st_mode)) {
        status = add_folder(files, path, err);
    } else if (script_is_lua_file(name)) {
        status = add_file(files, path, err);
    }
    free(path);
    return status;
}

static sm5_status add_folder(runner_files *files, const char *folder, sm5_error *err)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_visible, by_name);
    sm5_status status = count < 0 ? cannot_open(folder, err) : SM5_OK;
    for (int i = 0; i < count; i++) {
        status = status == SM5_OK ? add_entry(files, folder, entries[i]->d_name, err) : status;
        free(entries[i]);
    }
    free(entries);
    return status;
}

sm5_status runner_add_files(runner_files *files, const char *path, sm5_error *err)
{
    struct stat facts;
    if (stat(path, &facts) != 0) {
        return cannot_open(path, err);
    }
    return S_ISDIR(facts.st_mode) ? add_folder(files, path, err) : add_file(files, path, err);
}

void runner_free_files(runner_files *files)
{
    for (size_t i = 0; i < files->count; i++) {
        free(files->paths[i]);
    }
    free(files->paths);
    *files = (runner_files){0};
}
