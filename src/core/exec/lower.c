#include "exec/lower.h"

#include "exec/pick.h"
#include "program/io.h"

#include <fenv.h>
#include <stdlib.h>

static void run_out_of_memory(sm5_lowering *l)
{
    l->status = l->status == SM5_OK ? sm5_fail_memory(l->err) : l->status;
}

void sm5_lowering_refuse(sm5_lowering *l, const char *what)
{
    if (l->status == SM5_OK) {
        l->status = sm5_fail(l->err, SM5_ERR_UNSUPPORTED, "%s: instruction %" PRIu32 ", '%s': sm5dbg cannot run %s",
                             l->machine->program->name, l->instruction, l->statement->about.brief, what);
    }
}

sm5_ref sm5_add_op(sm5_lowering *l, sm5_handler *run, sm5_ref result, const sm5_ref *sources, uint32_t count,
                   const void *detail)
{
    sm5_op *op = SM5_PUSH(l->code->ops);
    if (!op) {
        run_out_of_memory(l);
        return result;
    }
    *op = (sm5_op){.run = run, .result = result, .instruction = l->instruction, .detail = detail};
    for (uint32_t i = 0; i < SM5_COUNT(op->sources); i++) {
        op->sources[i] = i < count ? sources[i] : SM5_NO_REF;
    }
    return result;
}

void *sm5_lowering_alloc(sm5_lowering *l, size_t size)
{
    void *kept = sm5_arena_alloc(&l->code->details, size);
    if (!kept) {
        run_out_of_memory(l);
    }
    return kept;
}

const void *sm5_keep_detail(sm5_lowering *l, const void *detail, size_t size)
{
    void *kept = sm5_lowering_alloc(l, size);
    return kept ? memcpy(kept, detail, size) : NULL;
}

sm5_ref sm5_scratch_row(sm5_lowering *l)
{
    l->code->wave_rows = sm5_max(l->code->wave_rows, l->next_scratch + 1);
    return SM5_REF(l->next_scratch++);
}

static uint32_t *table_entry(const sm5_lowering *l, uint32_t bits)
{
    uint32_t at = (uint32_t)((bits * UINT64_C(0x9e3779b97f4a7c15)) >> 32) & (l->table_size - 1);
    while (l->constant_table[at] && l->constants.items[l->constant_table[at] - 1] != bits) {
        at = (at + 1) & (l->table_size - 1);
    }
    return &l->constant_table[at];
}

static bool grow_table(sm5_lowering *l)
{
    const uint32_t size = sm5_max(4 * l->table_size, 64);
    uint32_t *table = calloc(size, sizeof *table);
    if (!table) {
        return false;
    }
    free(l->constant_table);
    l->constant_table = table;
    l->table_size = size;
    for (uint32_t i = 0; i < l->constants.count; i++) {
        *table_entry(l, l->constants.items[i]) = i + 1;
    }
    return true;
}

sm5_ref sm5_constant_row(sm5_lowering *l, uint32_t bits)
{
    const bool room = l->constants.count < INT32_MAX / sizeof(sm5_row) - 1 &&
                      (2 * l->constants.count < l->table_size || grow_table(l));
    uint32_t *entry = room ? table_entry(l, bits) : NULL;
    uint32_t *constant = entry && !*entry ? SM5_PUSH(l->constants) : NULL;
    if (constant) {
        *constant = bits;
        *entry = l->constants.count;
    }
    if (!entry || !*entry) {
        run_out_of_memory(l);
        return 0;
    }
    return -SM5_REF(*entry);
}

static void broadcast_constants(sm5_lowering *l)
{
    sm5_code *code = l->code;
    code->constant_count = l->constants.count;
    code->constants = aligned_alloc(_Alignof(sm5_row), (code->constant_count + (size_t)1) * sizeof(sm5_row));
    if (!code->constants) {
        run_out_of_memory(l);
        return;
    }
    for (uint32_t i = 0; i < code->constant_count; i++) {
        sm5_row *row = &code->constants[code->constant_count - 1 - i];
        *row = (sm5_row){.unwritten.name = SM5_NO_NAME};
        for (uint32_t lane = 0; lane < SM5_LANES; lane++) {
            row->lane[lane] = l->constants.items[i];
        }
    }
}

static void lay_out_rows(const sm5_program *program, sm5_code *code)
{
    code->scratch_rows = SM5_ROW_TEMPS + 4 * program->temp_count;
    for (uint32_t i = 0; i < program->resources.count; i++) {
        const sm5_resource_info *info = &program->resources.items[i].info;
        code->array_rows[i] = code->scratch_rows;
        code->scratch_rows += info->kind == SM5_RESOURCE_ARRAY ? 4 * info->count : 0;
    }
    code->stage_rows = code->scratch_rows;
    code->scratch_rows += program->io ? program->io->components : 0;
    code->wave_rows = code->scratch_rows;
}

static void lower_instruction(sm5_lowering *l)
{
    static void (*const by_kind[SM5_KIND_PHASE + 1])(sm5_lowering *) = {
        [SM5_KIND_ALU] = sm5_lower_alu,       [SM5_KIND_FLOW] = sm5_lower_flow,
        [SM5_KIND_LOAD] = sm5_lower_access,   [SM5_KIND_STORE] = sm5_lower_access,
        [SM5_KIND_ATOMIC] = sm5_lower_access, [SM5_KIND_COUNTER] = sm5_lower_counter,
        [SM5_KIND_DOUBLE] = sm5_lower_double, [SM5_KIND_QUERY] = sm5_lower_query,
        [SM5_KIND_SAMPLE] = sm5_lower_sample, [SM5_KIND_STAGE] = sm5_lower_stage,
    };
    sm5_step *step = &l->code->steps[l->instruction];
    step->first_op = l->code->ops.count;
    step->target = l->instruction + 1;
    step->condition = SM5_NO_REF;
    l->statement = l->machine->program->instructions.items[l->instruction];
    l->next_scratch = l->code->scratch_rows;
    if (by_kind[l->statement->info->kind]) {
        sm5_lower_choices(l, by_kind[l->statement->info->kind]);
    } else {
        sm5_lowering_refuse(l, "this instruction");
    }
}

/* Some results are worked out here, and the host program's floating-point mode must not reach them. */
static void lower_instructions(sm5_lowering *l)
{
    fenv_t host;
    (void)fegetenv(&host);
    (void)fesetenv(FE_DFL_ENV);
    for (; l->status == SM5_OK && l->instruction < l->machine->program->instructions.count; l->instruction++) {
        lower_instruction(l);
    }
    (void)fesetenv(&host);
}

/* When a loop yields, the lanes that have left it run ahead, which would part a quad for good. */
static void forbid_yielding(sm5_code *code, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        code->steps[i].weight = 0;
    }
}

void sm5_measure_runs(const sm5_code *code, uint32_t count, const bool *traps, uint32_t *lengths)
{
    uint32_t following = 0; /* how many can run from the next instruction on, if this one falls into it */
    for (uint32_t i = count; i-- > 0;) {
        const sm5_step *step = &code->steps[i];
        lengths[i] = traps && traps[i] ? 0 : step->flow == SM5_FLOW_NEXT ? following + 1 : 1;
        following = step->joins ? 0 : lengths[i];
    }
}

sm5_status sm5_lower(sm5_machine *machine, sm5_error *err)
{
    const sm5_program *program = machine->program;
    const uint32_t count = program->instructions.count;
    sm5_code *code = &machine->code;
    sm5_lowering l = {.machine = machine, .handlers = &machine->handlers, .code = code, .err = err};
    code->steps = calloc(count + 1, sizeof *code->steps);
    code->run_lengths = calloc(count + 1, sizeof *code->run_lengths);
    code->array_rows = calloc(program->resources.count + 1, sizeof *code->array_rows);
    if (!code->steps || !code->run_lengths || !code->array_rows) {
        return sm5_fail_memory(err);
    }
    lay_out_rows(program, code);
    for (uint32_t i = 0; program->io && i < program->io->phase_count; i++) {
        code->steps[program->io->phases[i].start].joins = true;
    }
    lower_instructions(&l);
    if (l.needs_whole_quads) {
        forbid_yielding(code, count);
    }
    code->steps[count].first_op = code->ops.count;
    sm5_add_op(&l, NULL, SM5_NO_REF, NULL, 0, NULL); /* so that even a program with no ops has an array of them */
    sm5_measure_runs(code, count, NULL, code->run_lengths);
    broadcast_constants(&l);
    free(l.constants.items);
    free(l.constant_table);
    return l.status;
}

void sm5_code_free(sm5_code *code)
{
    free(code->ops.items);
    free(code->steps);
    free(code->run_lengths);
    free(code->constants);
    free(code->array_rows);
    sm5_arena_free(&code->details);
}
