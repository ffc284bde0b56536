/* The signature chunks: a count, where the rows start, and the rows. A row is [stream,] name, index, system value,
 * component type, register, two masks [and precision]; the chunk's tag says which. */
#include "program/program.h"

typedef struct form {
    const char *tag;
    sm5_signature signature;
    bool has_stream, has_precision;
} form;

/* For each signature, the plainest comes first. */
static const form forms[] = {
    {"ISGN", SM5_SIGNATURE_INPUT, false, false},        {"ISG1", SM5_SIGNATURE_INPUT, true, true},
    {"OSGN", SM5_SIGNATURE_OUTPUT, false, false},       {"OSG5", SM5_SIGNATURE_OUTPUT, true, false},
    {"OSG1", SM5_SIGNATURE_OUTPUT, true, true},         {"PCSG", SM5_SIGNATURE_PATCH_CONSTANT, false, false},
    {"PSG1", SM5_SIGNATURE_PATCH_CONSTANT, true, true},
};

static uint32_t row_words(const form *f)
{
    return 6U + f->has_stream + f->has_precision;
}

/* The second mask holds the components that an input reads, but those that an output never writes. */
static uint32_t second_mask_flip(const sm5_program *program, sm5_signature signature)
{
    const bool output = signature == SM5_SIGNATURE_OUTPUT ||
                        (signature == SM5_SIGNATURE_PATCH_CONSTANT && program->stage == SM5_STAGE_HULL);
    return output ? 0xf : 0;
}

static sm5_signature_row read_row(sm5_chunk_reader *in, uint32_t at, const form *f, uint32_t flip)
{
    sm5_signature_row row = {.about.stream = f->has_stream ? sm5_chunk_word(in, at, 0) : 0};
    at += f->has_stream ? 4 : 0;
    row.about.semantic = sm5_chunk_string(in, sm5_chunk_word(in, at, 0));
    row.about.index = sm5_chunk_word(in, at, 1);
    row.system_value = sm5_chunk_word(in, at, 2);
    row.component_type = sm5_chunk_word(in, at, 3);
    row.about.number = sm5_chunk_word(in, at, 4);
    row.about.mask = sm5_chunk_word(in, at, 5) & 0xf;
    row.about.used = (uint8_t)((sm5_chunk_word(in, at, 5) >> 8 ^ flip) & 0xf);
    row.precision = f->has_precision ? sm5_chunk_word(in, at, 6) : 0;
    in->damaged |= !sm5_system_value_of(&row) || !sm5_name_of(sm5_component_type_names, row.component_type);
    return row;
}

sm5_status sm5_read_signatures(sm5_program *program)
{
    for (const form *f = forms; f < forms + SM5_COUNT(forms); f++) {
        sm5_chunk_reader in = {0};
        in.bytes = sm5_find_chunk(program, f->tag, &in.size);
        if (!in.bytes || program->reflection.signatures[f->signature].count) {
            continue;
        }
        for (uint32_t i = 0; i < sm5_chunk_word(&in, 0, 0); i++) {
            sm5_signature_row *row = SM5_PUSH(program->reflection.signatures[f->signature]);
            if (!row) {
                return SM5_ERR_MEMORY;
            }
            const uint32_t at = sm5_chunk_word(&in, 0, 1) + 4 * row_words(f) * i;
            *row = read_row(&in, at, f, second_mask_flip(program, f->signature));
        }
        if (in.damaged) {
            return SM5_ERR_FORMAT;
        }
    }
    return SM5_OK;
}

static const form *form_for(const sm5_program *program, sm5_signature signature)
{
    bool precision = program->features & SM5_FEATURE_MINIMUM_PRECISION;
    for (uint32_t i = 0; i < program->reflection.signatures[signature].count; i++) {
        precision |= program->reflection.signatures[signature].items[i].precision != 0;
    }
    const bool stream =
        signature == SM5_SIGNATURE_OUTPUT && program->stage == SM5_STAGE_GEOMETRY && program->model >= 50;
    const form *f = forms;
    while (f->signature != signature || f->has_precision < precision || f->has_stream < stream) {
        f++;
    }
    return f;
}

const char *sm5_signature_tag(const sm5_program *program, sm5_signature signature)
{
    return form_for(program, signature)->tag;
}

/* Rows with one semantic share its name. */
static uint32_t write_semantic(sm5_chunk_writer *out, uint32_t names, const char *semantic)
{
    const uint32_t end = sm5_min(out->size - out->base, names + 4096);
    for (uint32_t at = names; !out->failed && at < end;) {
        const char *written = (const char *)out->bytes + out->base + at;
        if (strcmp(written, semantic) == 0) {
            return at;
        }
        at += (uint32_t)strlen(written) + 1;
    }
    return sm5_chunk_add_string(out, semantic);
}

void sm5_write_signature(sm5_chunk_writer *out, const sm5_program *program, sm5_signature signature)
{
    const form *f = form_for(program, signature);
    const uint32_t count = program->reflection.signatures[signature].count;
    sm5_chunk_add_words(out, (const uint32_t[]){count, 8}, 2);
    const uint32_t rows = sm5_chunk_add_words(out, NULL, (uint64_t)row_words(f) * count);
    for (uint32_t i = 0; i < count; i++) {
        const sm5_signature_row *row = &program->reflection.signatures[signature].items[i];
        const sm5_parameter *about = &row->about;
        const uint32_t name = write_semantic(out, rows + 4 * row_words(f) * count, about->semantic);
        const uint32_t masks = about->mask | (about->used ^ second_mask_flip(program, signature)) << 8;
        const uint32_t record[] = {about->stream,       name,          about->index, row->system_value,
                                   row->component_type, about->number, masks,        row->precision};
        sm5_chunk_set(out, rows + 4 * row_words(f) * i, record + !f->has_stream, row_words(f));
    }
}

const sm5_parameter *sm5_program_parameter(const sm5_program *program, sm5_signature signature, uint32_t index)
{
    if ((uint32_t)signature >= SM5_SIGNATURE_COUNT || index >= program->reflection.signatures[signature].count) {
        return NULL;
    }
    return &program->reflection.signatures[signature].items[index].about;
}
