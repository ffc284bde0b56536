#include "debug/source_variable.h"

#include "exec/stage.h"

enum { WORD_BYTES = 4, REGISTER_BYTES = 16, PATH_SIZE = 256, MAX_VISITS = 1 << 16 };

size_t sm5_variable_path_length(const sm5_program *program, const char *text)
{
    const size_t length = sm5_variable_name_length(text);
    return length > 0 && sm5_is_variable_name(program, text, length) ? sm5_path_length(text) : 0;
}

static const sm5_variable *look_up(sm5_subject subject, uint32_t frame, const char *path)
{
    const sm5_program *program = subject.machine->program;
    const size_t length = sm5_variable_name_length(path);
    const sm5_variable *variable = sm5_find_variable(program, subject.pc, frame, path, length);
    while (!variable && sm5_source_frame_at(program, subject.pc, ++frame)) {
        variable = sm5_find_variable(program, subject.pc, frame, path, length);
    }
    return variable;
}

bool sm5_variable_in_scope(sm5_subject subject, const char *path)
{
    return look_up(subject, 0, path) != NULL;
}

/* Where the indices of a path are evaluated. */
typedef struct viewpoint {
    sm5_subject subject;
    uint32_t frame;
} viewpoint;

static sm5_status value_in_frame(viewpoint from, const char *path, sm5_value *out, sm5_error *err);

static sm5_status evaluate_index(const void *context, const char *text, uint32_t *out, sm5_error *err)
{
    const viewpoint *from = context;
    const sm5_program *program = from->subject.machine->program;
    sm5_value value;
    const bool is_variable =
        *text && sm5_variable_path_length(program, text) == strlen(text) && look_up(from->subject, from->frame, text);
    const sm5_status status =
        is_variable ? value_in_frame(*from, text, &value, err) : sm5_evaluate_text(text, from->subject, &value, err);
    if (status != SM5_OK) {
        return status;
    }
    if (value.count != 1 || value.words[0].undefined || value.words[0].type == SM5_TYPE_F32) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "the index '%s' is not one defined integer", text);
    }
    *out = value.words[0].bits;
    return SM5_OK;
}

sm5_status sm5_resolve_variable(sm5_subject subject, uint32_t frame, const char *path, sm5_variable_part *out,
                                sm5_error *err)
{
    const sm5_program *program = subject.machine->program;
    const size_t length = sm5_variable_name_length(path);
    const sm5_variable *variable = look_up(subject, frame, path);
    if (!variable || path[sm5_variable_path_length(program, path)]) {
        const bool elsewhere = !variable && sm5_is_variable_name(program, path, length);
        return elsewhere ? sm5_fail(err, SM5_ERR_NOT_FOUND, "'%.*s' is not in scope here", (int)length, path)
                         : sm5_fail(err, SM5_ERR_NOT_FOUND, "'%s' is not a variable", path);
    }
    const viewpoint from = {subject, frame};
    return sm5_select_part(variable, path + length, (sm5_indexer){evaluate_index, &from}, out, err);
}

/* The debug information may name anything, so whether the place exists is checked here. */
bool sm5_scalar_place(sm5_subject subject, const sm5_variable_part *scalar, sm5_place *out)
{
    const sm5_program *program = subject.machine->program;
    sm5_home home;
    if (!sm5_home_of(scalar, subject.pc, &home) || home.byte % WORD_BYTES != 0) {
        return false;
    }
    uint32_t stride = REGISTER_BYTES;
    uint32_t elements = 0;
    if (home.file == SM5_FILE_ARRAY || home.file == SM5_FILE_SHARED) {
        const uint32_t resource = sm5_resource_number(program, home.file, home.number);
        const sm5_resource_info *info = sm5_program_resource(program, resource);
        stride = info ? info->stride : stride;
        elements = info ? info->count : 0;
    } else if (home.file == SM5_FILE_TEMP) {
        elements = home.number < program->temp_count;
    } else if (sm5_is_io_file(home.file)) {
        const uint32_t vertex = home.byte / stride;
        elements = sm5_stage_row(subject.machine, home.file, vertex, home.number, 0) == SM5_NO_REF ? 0 : vertex + 1;
    } else {
        elements = sm5_register_row(home.file, home.number, home.byte % stride / WORD_BYTES) != SM5_NO_REF;
    }
    if (home.byte / stride >= elements) {
        return false;
    }
    *out = (sm5_is_io_file(home.file) ? sm5_io_place : sm5_whole_place)(subject.machine, home.file, home.number,
                                                                        home.byte / stride);
    const uint32_t word = home.byte % stride / WORD_BYTES;
    const uint32_t count = scalar->type->kind == SM5_HLSL_DOUBLE ? 2 : 1;
    const bool runs_on = stride == WORD_BYTES && out->element + count <= elements; /* into a raw g#'s next element */
    const bool fits = word + count <= out->count || runs_on;
    out->picked = true;
    out->count = count;
    out->picks[0] = (uint16_t)word;
    out->picks[1] = (uint16_t)(word + 1);
    return fits;
}

sm5_word sm5_scalar_word(sm5_subject subject, const sm5_variable_part *scalar, const sm5_place *place, uint32_t i)
{
    static const sm5_type types[] = {
        [SM5_HLSL_BOOL] = SM5_TYPE_U32,  [SM5_HLSL_INT] = SM5_TYPE_I32,    [SM5_HLSL_UINT] = SM5_TYPE_U32,
        [SM5_HLSL_FLOAT] = SM5_TYPE_F32, [SM5_HLSL_DOUBLE] = SM5_TYPE_F64,
    };
    sm5_word word = sm5_place_word(subject.machine, subject.thread, place, i);
    if (scalar->type->kind != SM5_HLSL_UNTYPED) {
        word.type = i > 0 ? SM5_TYPE_HEX : types[scalar->type->kind];
    } else if (place->file == SM5_FILE_TEMP) {
        word.type = sm5_register_type(subject.machine->program, subject.pc, (sm5_name){place->file, place->number},
                                      place->picks[i]);
    }
    return word;
}

/* Gathers the scalars of a part, in order. */
typedef struct collector {
    sm5_subject subject;
    sm5_text path; /* of the part that is being visited */
    uint32_t visits;
    sm5_value *value; /* one of these two is NULL */
    sm5_place *place;
    sm5_error *err;
} collector;

static void add_to_value(const collector *c, const sm5_variable_part *scalar, const sm5_place *place)
{
    for (uint32_t i = 0; i < place->count; i++) {
        sm5_word word = sm5_scalar_word(c->subject, scalar, place, i);
        word.bits = scalar->type->kind == SM5_HLSL_BOOL ? word.bits != 0 : word.bits;
        c->value->words[c->value->count++] = word;
    }
}

static sm5_status add_to_place(collector *c, const sm5_place *place)
{
    sm5_place *whole = c->place;
    if (whole->count == 0) {
        *whole = *place;
        return SM5_OK;
    }
    if (whole->file != place->file || whole->number != place->number || whole->element != place->element ||
        whole->count + place->count > SM5_COUNT(whole->picks)) {
        return sm5_fail(c->err, SM5_ERR_ARGUMENT, "%s lies apart from what is before it; name one scalar",
                        c->path.data);
    }
    for (uint32_t i = 0; i < place->count; i++) {
        whole->picks[whole->count++] = place->picks[i];
    }
    return SM5_OK;
}

static sm5_status collect(collector *c, const sm5_variable_part *part)
{
    const uint32_t words = part->type->kind == SM5_HLSL_DOUBLE ? 2 : 1; /* at least */
    if (++c->visits > MAX_VISITS || (c->value && c->value->count + words > SM5_VALUE_WORDS)) {
        return sm5_fail(c->err, SM5_ERR_LIMIT, "%s is too large to compute with; name a part of it",
                        part->variable->info.name);
    }
    if (sm5_part_is_scalar(part)) {
        sm5_place place;
        if (!sm5_scalar_place(c->subject, part, &place)) {
            return sm5_fail(c->err, SM5_ERR_STATE, "%s has no location here", c->path.data);
        }
        if (!c->value) {
            return add_to_place(c, &place);
        }
        add_to_value(c, part, &place);
        return SM5_OK;
    }
    const size_t length = c->path.length;
    sm5_status status = SM5_OK;
    sm5_variable_part subpart;
    for (sm5_part_cursor cursor = {0}; status == SM5_OK && sm5_next_subpart(part, &cursor, &subpart);) {
        sm5_describe_subpart(part, &cursor, &c->path);
        status = collect(c, &subpart);
        c->path.data[c->path.length = length] = '\0';
    }
    return status;
}

static sm5_status collect_path(viewpoint from, const char *path, sm5_value *value, sm5_place *place, sm5_error *err)
{
    char buffer[PATH_SIZE];
    collector c = {.subject = from.subject, .path = SM5_TEXT_OVER(buffer), .value = value, .place = place, .err = err};
    sm5_text_add(&c.path, path);
    sm5_variable_part part;
    sm5_status status = sm5_resolve_variable(from.subject, from.frame, path, &part, err);
    if (status == SM5_OK) {
        status = collect(&c, &part);
    }
    if (status == SM5_OK && (value ? value->count : place->count) == 0) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%s holds no numbers", path);
    }
    return status;
}

static sm5_status value_in_frame(viewpoint from, const char *path, sm5_value *out, sm5_error *err)
{
    out->count = 0;
    return collect_path(from, path, out, NULL, err);
}

sm5_status sm5_variable_value(sm5_subject subject, const char *path, sm5_value *out, sm5_error *err)
{
    return value_in_frame((viewpoint){subject, 0}, path, out, err);
}

sm5_status sm5_variable_place(sm5_subject subject, const char *path, sm5_place *out, sm5_error *err)
{
    out->count = 0;
    return collect_path((viewpoint){subject, 0}, path, NULL, out, err);
}
