/* What cs_4_0 and cs_4_1 may not do, beyond the opcodes that they lack (18.7.2 of the specification). */
#include "program/program.h"

#include <inttypes.h>

typedef struct limiter {
    const sm5_program *program;
    uint32_t threads, views, shared_stride;
    sm5_error *err;
} limiter;

#define RESTRICTED(l, statement, ...) sm5_invalid((l)->program, statement, (l)->err, "cs4-restriction", __VA_ARGS__)

/* A thread's share of 16 KiB, in whole vectors, with the group rounded up to four threads. */
static uint32_t bytes_per_thread(uint32_t threads)
{
    return sm5_min(256, 16384 / ((threads + 3) / 4 * 4) / 16 * 16);
}

static sm5_status check_shared(limiter *l, const sm5_resource *resource)
{
    const sm5_resource_info *info = &resource->info;
    const char *profile = l->program->profile;
    if (info->dimension == SM5_DIM_RAW) {
        return RESTRICTED(l, resource->declaration, "%s is raw, but %s has only structured shared memory", info->slot,
                          profile);
    }
    if (info->count != l->threads) {
        return RESTRICTED(l, resource->declaration,
                          "%s has %" PRIu32 " elements, but %s needs one for each of the %" PRIu32 " threads",
                          info->slot, info->count, profile, l->threads);
    }
    l->shared_stride += info->stride;
    if (l->shared_stride > bytes_per_thread(l->threads)) {
        return RESTRICTED(l, resource->declaration,
                          "%" PRIu32 " bytes of shared memory for each of %" PRIu32 " threads, but %s allows %" PRIu32,
                          l->shared_stride, l->threads, profile, bytes_per_thread(l->threads));
    }
    return SM5_OK;
}

static sm5_status check_declaration(limiter *l, const sm5_resource *resource)
{
    if (resource->file == SM5_FILE_UAV && ++l->views > 1) {
        return RESTRICTED(l, resource->declaration, "%s is a second UAV, but %s has one", resource->info.slot,
                          l->program->profile);
    }
    return resource->file == SM5_FILE_SHARED ? check_shared(l, resource) : SM5_OK;
}

static sm5_status check_store(const limiter *l, const sm5_statement *statement)
{
    const sm5_operand *operands = statement->operands;
    if (statement->info->code != SM5_OP_STORE_STRUCTURED || operands[0].file != SM5_FILE_SHARED ||
        (operands[1].file == SM5_FILE_INDEX_IN_GROUP && !operands[1].negated && operands[2].file == SM5_FILE_LITERAL)) {
        return SM5_OK;
    }
    return RESTRICTED(l, statement, "%s stores to a g# only at vThreadIDInGroupFlattened, with a literal offset",
                      l->program->profile);
}

sm5_status sm5_check_downlevel(sm5_program *program, sm5_error *err)
{
    if (program->stage != SM5_STAGE_COMPUTE || program->model >= 50) {
        return SM5_OK;
    }
    const sm5_id size = program->group_size;
    limiter l = {.program = program, .threads = size.x * size.y * size.z, .err = err};
    sm5_status status = SM5_OK;
    for (uint32_t i = 0; status == SM5_OK && i < program->resources.count; i++) {
        status = check_declaration(&l, &program->resources.items[i]);
    }
    for (uint32_t i = 0; status == SM5_OK && i < program->instructions.count; i++) {
        status = check_store(&l, program->instructions.items[i]);
    }
    return status;
}
