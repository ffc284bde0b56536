/* Questions about files and lines. */
#include "base/scan.h"
#include "source/source.h"

#include <inttypes.h>
#include <stdlib.h>

const sm5_source_file *sm5_source_file_at(const sm5_program *program, uint32_t index)
{
    const sm5_source *source = sm5_source_of(program, NULL);
    const sm5_text_file *file = source ? source->files : NULL;
    for (; file && index > 0; index--) {
        file = file->next;
    }
    return file ? &file->info : NULL;
}

const sm5_source_frame *sm5_source_frame_at(const sm5_program *program, uint32_t instruction, uint32_t frame)
{
    const sm5_source *source = instruction < program->instructions.count ? sm5_source_of(program, NULL) : NULL;
    const sm5_source_frame *found = source && source->frames[instruction] ? &source->frames[instruction]->info : NULL;
    for (; found && frame > 0; frame--) {
        found = found->caller;
    }
    return found;
}

/* The innermost frame, unless the instruction only marks a place, where no thread ever stands. */
static const sm5_source_frame *frame_to_stop_in(const sm5_program *program, uint32_t instruction)
{
    const sm5_opcode code = program->instructions.items[instruction]->info->code;
    const bool marker = code == SM5_OP_LABEL || code == SM5_OP_CASE || code == SM5_OP_DEFAULT;
    return marker ? NULL : sm5_source_frame_at(program, instruction, 0);
}

static sm5_status find_file(const sm5_program *program, const char *name, const sm5_source_file **out, sm5_error *err)
{
    char known[256];
    sm5_text list = SM5_TEXT_OVER(known);
    name += name[0] == '.' && (name[1] == '/' || name[1] == '\\') ? 2 : 0;
    *out = NULL;
    for (const sm5_text_file *file = program->source->files; file; file = file->next) {
        const char *path = file->info.path;
        sm5_text_join(&list, ", ", file->info.name);
        const bool given_is_end = sm5_path_ends_in(path, name);
        const bool recorded_is_end = sm5_path_ends_in(name, path);
        if (given_is_end && recorded_is_end) {
            *out = &file->info;
            return SM5_OK;
        }
        if ((given_is_end || recorded_is_end) && *out) {
            return sm5_fail(err, SM5_ERR_ARGUMENT, "'%s' could be %s or %s", name, (*out)->path, path);
        }
        *out = given_is_end || recorded_is_end ? &file->info : *out;
    }
    if (!*out && name != sm5_base_name(name)) { /* the folders of this machine are not the compiler's */
        return find_file(program, name + strcspn(name, "/\\") + 1, out, err);
    }
    return *out ? SM5_OK : sm5_fail(err, SM5_ERR_NOT_FOUND, "the shader has no file '%s'; it has %s", name, known);
}

/* The line itself if a statement starts on it, or else the start of one that runs across it, or else the next line
 * that has one. 0 if there is none. */
static uint32_t line_with_code(const sm5_program *program, const sm5_source_file *file, uint32_t line)
{
    uint32_t around = 0;
    uint32_t next = SM5_NONE;
    for (uint32_t i = 0; i < program->instructions.count; i++) {
        for (const sm5_source_frame *frame = frame_to_stop_in(program, i); frame; frame = frame->caller) {
            const sm5_source_span *span = &frame->statement;
            if (frame->file == file && span->line >= line) {
                next = sm5_min(next, span->line);
            } else if (frame->file == file && span->end_line >= line) {
                around = sm5_max(around, span->line);
            }
        }
    }
    return next == line || (!around && next != SM5_NONE) ? next : around;
}

/* What has been seen of the wanted code in one inlined call. */
typedef struct visit {
    const sm5_source_frame *first; /* at the latest stop */
    uint32_t block;                /* the run of straight code that this was in */
    uint32_t end;                  /* the instruction after the latest wanted one */
} visit;

/* An optimiser shuffles the instructions of neighbouring lines, so coming back to a line need not be running it
 * again. It is, if flow control lies between or the same expression starts over, as in an unrolled loop. */
static bool starts_copy(const visit *seen, const sm5_source_frame *frame, uint32_t instruction, uint32_t block)
{
    if (!seen->first) {
        return true;
    }
    return seen->end != instruction && (seen->block != block || memcmp(&seen->first->expression, &frame->expression,
                                                                       sizeof frame->expression) == 0);
}

static bool is_named(const sm5_source_frame *frame, const char *function)
{
    const char *colon = frame->function ? strrchr(frame->function, ':') : NULL;
    return frame->function && (strcmp(frame->function, function) == 0 || (colon && strcmp(colon + 1, function) == 0));
}

/* Gathers the stops for a function or, if that is NULL, for the match's line. */
static void gather(const sm5_program *program, const char *function, visit *visits, sm5_source_match *match)
{
    uint32_t block = 0;
    for (uint32_t i = 0; i < program->instructions.count; i++) {
        bool stop = false;
        for (const sm5_source_frame *frame = frame_to_stop_in(program, i); frame; frame = frame->caller) {
            visit *seen = &visits[frame->call];
            const bool wanted = function ? is_named(frame, function)
                                         : frame->file == match->file && frame->statement.line == match->line;
            if (wanted && starts_copy(seen, frame, i, block)) {
                *seen = (visit){.first = frame, .block = block};
                stop = true;
            }
            if (stop && !match->file) {
                match->file = frame->file;
                match->line = frame->statement.line;
            }
            seen->end = wanted ? i + 1 : seen->end;
        }
        if (stop) {
            match->instructions[match->count++] = i;
        }
        block += program->instructions.items[i]->info->kind == SM5_KIND_FLOW;
    }
}

static const sm5_source_file *entry_file(const sm5_program *program)
{
    for (uint32_t i = program->instructions.count; i-- > 0;) {
        const sm5_source_frame *frame = sm5_source_frame_at(program, i, 0);
        if (frame && !frame->caller) {
            return frame->file;
        }
    }
    return &program->source->files->info;
}

static sm5_status find_line(const sm5_program *program, const char *location, const char *colon,
                            sm5_source_match *match, sm5_error *err)
{
    sm5_scanner scanner = {colon + 1, err};
    uint32_t line = 0;
    if (!sm5_scan_u32(&scanner, &line) || !sm5_scan_end(&scanner)) {
        sm5_error_prefix(err, "'%s' is not FILE:LINE: ", location);
        return SM5_ERR_ARGUMENT;
    }
    char name[1024];
    sm5_text text = SM5_TEXT_OVER(name);
    sm5_text_printf(&text, "%.*s", (int)(colon - location), location);
    match->file = entry_file(program);
    const sm5_status status = *name ? find_file(program, name, &match->file, err) : SM5_OK;
    if (status != SM5_OK) {
        match->file = NULL;
        return status;
    }
    match->line = line_with_code(program, match->file, line);
    if (match->line == 0 && program->listing) {
        return sm5_fail(err, SM5_ERR_NOT_FOUND,
                        "the listing marks no code at or after line %" PRIu32 " of %s; its container may", line,
                        match->file->name);
    }
    if (match->line == 0) {
        return sm5_fail(err, SM5_ERR_NOT_FOUND, "%s has no code at or after line %" PRIu32, match->file->name, line);
    }
    return SM5_OK;
}

sm5_status sm5_source_find(const sm5_program *program, const char *location, sm5_source_match *out, sm5_error *err)
{
    *out = (sm5_source_match){0};
    const char *colon = strrchr(location, ':');
    const bool is_line = colon && (colon == location || colon[-1] != ':');
    sm5_status status = sm5_source_available(program, err);
    if (status == SM5_OK && is_line) {
        status = find_line(program, location, colon, out, err);
    }
    if (status != SM5_OK) {
        return status;
    }
    visit *visits = calloc(program->source->scope_count, sizeof *visits);
    out->instructions = calloc(program->instructions.count, sizeof *out->instructions);
    if (visits && out->instructions) {
        gather(program, is_line ? NULL : location, visits, out);
    } else {
        status = sm5_fail_memory(err);
    }
    if (status == SM5_OK && out->count == 0) {
        status = sm5_fail(err, SM5_ERR_NOT_FOUND, "the shader has no code from a function '%s'", location);
    }
    if (status != SM5_OK) {
        free(out->instructions);
        out->instructions = NULL;
    }
    free(visits);
    return status;
}
