/* A program to a container, with its chunks in fxc's order. */
#include "program/container.h"
#include "program/program.h"

#include <stdlib.h>

enum { MAX_CHUNKS = 8 };

typedef struct builder {
    sm5_chunk_writer out; /* the chunks, without the header that goes before them */
    uint32_t offsets[MAX_CHUNKS];
    uint32_t count;
} builder;

static void open_chunk(builder *b, const char tag[4])
{
    b->offsets[b->count++] = b->out.size;
    sm5_chunk_add_words(&b->out, (const uint32_t[]){sm5_load32(tag), 0}, 2);
    b->out.base = b->out.size;
}

static void close_chunk(builder *b)
{
    const uint32_t size = sm5_chunk_add_words(&b->out, NULL, 0);
    b->out.base = 0;
    sm5_chunk_set(&b->out, b->offsets[b->count - 1] + 4, &size, 1);
}

static void add_chunk(builder *b, const char tag[4], const void *words, uint32_t count)
{
    open_chunk(b, tag);
    sm5_chunk_add_words(&b->out, words, count);
    close_chunk(b);
}

static void add_signature(builder *b, const sm5_program *program, sm5_signature signature)
{
    open_chunk(b, sm5_signature_tag(program, signature));
    sm5_write_signature(&b->out, program, signature);
    close_chunk(b);
}

/* The counts of each kind of instruction stay 0; nothing but reflection reads them. */
static void add_statistics(builder *b, const sm5_program *program)
{
    const uint32_t words[37] = {
        program->reflection.instruction_slots,
        program->temp_count,
        [23] = sm5_declared(program, SM5_OP_DCL_INPUT_PRIMITIVE, SM5_CONTROL_PRIMITIVE),
        [24] = sm5_declared(program, SM5_OP_DCL_OUTPUT_TOPOLOGY, SM5_CONTROL_TOPOLOGY),
        [28] = sm5_runs_per_sample(program),
        [30] = sm5_control_point_count(program),
        [31] = sm5_declared(program, SM5_OP_DCL_TESSELLATOR_OUTPUT_PRIMITIVE, SM5_CONTROL_TESSELLATOR_OUTPUT),
        [32] = sm5_declared(program, SM5_OP_DCL_TESSELLATOR_PARTITIONING, SM5_CONTROL_PARTITIONING),
        [33] = sm5_declared(program, SM5_OP_DCL_TESSELLATOR_DOMAIN, SM5_CONTROL_DOMAIN),
    };
    add_chunk(b, "STAT", words, program->model >= 50 ? SM5_COUNT(words) : 29);
}

static void add_chunks(builder *b, const sm5_program *program)
{
    const sm5_reflection *reflection = &program->reflection;
    if (reflection->creator || reflection->bind_points.count) {
        open_chunk(b, "RDEF");
        sm5_write_definitions(&b->out, program);
        close_chunk(b);
    }
    add_signature(b, program, SM5_SIGNATURE_INPUT);
    add_signature(b, program, SM5_SIGNATURE_OUTPUT);
    if (sm5_has_bit(SM5_IN_TESS, program->stage)) {
        add_signature(b, program, SM5_SIGNATURE_PATCH_CONSTANT);
    }
    if (reflection->interfaces.count) {
        open_chunk(b, "IFCE");
        sm5_write_interfaces(&b->out, reflection);
        close_chunk(b);
    }
    const bool extended = program->model >= 50 || program->stage == SM5_STAGE_COMPUTE || program->features;
    add_chunk(b, extended ? "SHEX" : "SHDR", program->tokens.items, program->tokens.count);
    if (program->features) {
        add_chunk(b, "SFI0", &program->features, 2);
    }
    add_statistics(b, program);
}

static void build(sm5_chunk_writer *file, const sm5_program *program)
{
    builder b = {0};
    add_chunks(&b, program);
    const uint32_t start = SM5_HEADER_SIZE + 4 * b.count;
    for (uint32_t i = 0; i < b.count; i++) {
        b.offsets[i] += start;
    }
    sm5_chunk_add_words(file, (const uint32_t[]){sm5_load32("DXBC"), 0, 0, 0, 0, 1, start + b.out.size, b.count}, 8);
    sm5_chunk_add_words(file, b.offsets, b.count);
    sm5_chunk_add(file, b.out.bytes, b.out.size);
    file->failed |= b.out.failed;
    free(b.out.bytes);
}

sm5_status sm5_program_assemble(const sm5_program *program, void **out, size_t *size, sm5_error *err)
{
    sm5_chunk_writer file = {0};
    *out = NULL;
    if (program->container) {
        sm5_chunk_add(&file, program->container, program->container_size);
    } else {
        build(&file, program);
    }
    if (file.failed) {
        free(file.bytes);
        return sm5_fail_memory(err);
    }
    uint32_t checksum[4];
    sm5_checksum(file.bytes, file.size, false, checksum);
    sm5_chunk_set(&file, SM5_CHECKSUM_AT, checksum, 4);
    *out = file.bytes;
    *size = file.size;
    return SM5_OK;
}
