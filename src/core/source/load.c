/* Finds a program's debug information: in its container, in a PDB beside it, or in a listing's comments. */
#include "base/file.h"
#include "base/limits.h"
#include "source/reader.h"
#include "source/source.h"

#include <stdlib.h>

enum { NAME_SIZE = 256 };

/* `path` is NULL for the PDB inside the container. */
static sm5_status use_pdb_bytes(sm5_program *program, const uint8_t *bytes, size_t size, const char *path,
                                sm5_error *err)
{
    sm5_builder builder = sm5_build_begin(program, err);
    if (path && builder.source) {
        builder.source->pdb_path = sm5_build_string(&builder, path, strlen(path));
    }
    sm5_read_pdb(&builder, bytes, size);
    sm5_build_end(&builder);
    return builder.status;
}

/* On SM5_OK the caller frees out->data. */
static sm5_status use_pdb_file(sm5_program *program, const char *path, sm5_bytes *out, sm5_error *err)
{
    sm5_status status = sm5_read_file_within(&program->limits, SM5_LIMIT_FILE_SIZE, path, out, err);
    if (status != SM5_OK) {
        return status;
    }
    status = use_pdb_bytes(program, out->data, out->size, path, err);
    if (status != SM5_OK) {
        sm5_error_prefix(err, "cannot use the debug information in %s: ", path);
        free(out->data);
        *out = (sm5_bytes){0};
    }
    return status;
}

sm5_status sm5_source_use_pdb(sm5_program *program, const char *path, sm5_error *err)
{
    sm5_bytes bytes;
    const sm5_status status = use_pdb_file(program, path, &bytes, err);
    if (status == SM5_OK) {
        free(program->pdb.bytes.data);
        program->pdb = (sm5_chosen_pdb){bytes, program->source->pdb_path};
    }
    return status;
}

/* The ILDN chunk is 16 bits of flags, the 16-bit length of the PDB's name, and that name. */
static bool recorded_pdb_name(const sm5_program *program, char name[NAME_SIZE])
{
    uint32_t size = 0;
    const uint8_t *chunk = sm5_find_chunk(program, "ILDN", &size);
    sm5_reader reader = {.at = chunk, .left = size};
    sm5_read_skip(&reader, 4);
    sm5_text text = sm5_text_over(name, NAME_SIZE);
    sm5_text_add(&text, sm5_base_name(sm5_read_string(&reader)));
    return text.length > 0;
}

/* Under the name that the container records, or else under the shader's own. */
static bool find_pdb_beside(const sm5_program *program, char path[PATH_MAX])
{
    char name[NAME_SIZE];
    if (recorded_pdb_name(program, name) && sm5_find_beside(program, name, path)) {
        return true;
    }
    const char *shader = sm5_base_name(program->name);
    const char *dot = strrchr(shader, '.');
    sm5_text text = SM5_TEXT_OVER(name);
    sm5_text_printf(&text, "%.*s.pdb", (int)(dot ? (size_t)(dot - shader) : strlen(shader)), shader);
    return sm5_find_beside(program, name, path);
}

sm5_file_id sm5_source_pdb_file(const sm5_program *program)
{
    char path[PATH_MAX];
    if (program->pdb.path) {
        return sm5_identify_file(program->pdb.path);
    }
    return find_pdb_beside(program, path) ? sm5_identify_file(path) : (sm5_file_id){0};
}

static sm5_status use_pdb_beside(sm5_program *program, sm5_error *err)
{
    char path[PATH_MAX];
    if (find_pdb_beside(program, path)) {
        sm5_bytes bytes;
        const sm5_status status = use_pdb_file(program, path, &bytes, err);
        free(bytes.data);
        return status;
    }
    char name[NAME_SIZE];
    if (recorded_pdb_name(program, name)) {
        return sm5_fail(err, SM5_ERR_IO, "%s keeps its debug information in %s, which is not beside it", program->name,
                        name);
    }
    uint32_t size = 0;
    if (sm5_find_chunk(program, "SDBG", &size)) {
        return sm5_fail(err, SM5_ERR_UNSUPPORTED,
                        "%s has debug information in the old SDBG form; compile it with fxc 6.3 or later",
                        program->name);
    }
    return sm5_fail(err, SM5_ERR_NOT_FOUND, "%s has no debug information; compile it with fxc /Zi", program->name);
}

static sm5_status load(sm5_program *program, sm5_error *err)
{
    uint32_t size = 0;
    const uint8_t *chunk = sm5_find_chunk(program, "SPDB", &size);
    sm5_status status = SM5_OK;
    if (program->pdb.bytes.data) {
        status = use_pdb_bytes(program, program->pdb.bytes.data, program->pdb.bytes.size, program->pdb.path, err);
    } else if (chunk) {
        status = use_pdb_bytes(program, chunk, size, NULL, err);
    } else {
        status = use_pdb_beside(program, err);
        if (status == SM5_OK || status == SM5_ERR_MEMORY || !program->listing || !strstr(program->listing, "#line")) {
            return status;
        }
        sm5_builder builder = sm5_build_begin(program, err);
        sm5_read_listing_comments(&builder);
        sm5_build_end(&builder);
        status = builder.status;
    }
    if (status != SM5_OK) {
        sm5_error_prefix(err, "cannot use the debug information in %s: ", program->name);
    }
    return status;
}

const sm5_source *sm5_source_of(const sm5_program *program, sm5_error *err)
{
    if (!program->source) {
        sm5_program *cache = (sm5_program *)program; /* nothing that a caller has seen changes */
        sm5_error problem;
        if (load(cache, &problem) != SM5_OK) {
            cache->source = sm5_arena_alloc(&cache->arena, sizeof *cache->source);
            if (!cache->source) {
                (void)sm5_fail_memory(err);
                return NULL;
            }
            cache->source->problem = problem;
        }
    }
    const sm5_source *source = program->source;
    if (source->problem.status != SM5_OK && err) {
        *err = source->problem;
    }
    return source->problem.status == SM5_OK ? source : NULL;
}

sm5_status sm5_source_available(const sm5_program *program, sm5_error *err)
{
    if (sm5_source_of(program, err)) {
        return SM5_OK;
    }
    return program->source ? program->source->problem.status : SM5_ERR_MEMORY;
}

const char *sm5_source_pdb_path(const sm5_program *program)
{
    const sm5_source *source = sm5_source_of(program, NULL);
    return source ? source->pdb_path : NULL;
}
