/* Gives each memory of a dispatch the race shadow that the program's use of it calls for. */
#include "exec/races.h"

#include "program/link.h"

static void add_use(const sm5_slot *slot, const sm5_statement *statement, sm5_memory_use *uses)
{
    if (sm5_control_of(slot->resource->declaration, SM5_CONTROL_ORDERED)) {
        return; /* Direct3D orders the accesses through a rasteriser-ordered view */
    }
    sm5_memory_use *use = &uses[slot->first_alias];
    use->kinds |= 1U << sm5_access_kind_of(statement);
    use->observed |= statement->info->kind == SM5_KIND_ATOMIC && sm5_role_is_result(statement->operands[0].role);
}

static void gather_uses(const sm5_machine *machine, sm5_memory_use *uses)
{
    const sm5_program *program = machine->program;
    for (uint32_t i = 0; i < program->instructions.count; i++) {
        const sm5_statement *statement = program->instructions.items[i];
        const sm5_operand *operand = sm5_resource_operand(statement);
        if (statement->info->kind < SM5_KIND_LOAD || statement->info->kind > SM5_KIND_ATOMIC) {
            continue;
        }
        if (!operand->picks) {
            add_use(&machine->slots[operand->resource], statement, uses);
        }
        for (uint32_t k = 0; operand->picks && k < program->resources.count; k++) {
            if (sm5_may_name(program, operand, k)) {
                add_use(&machine->slots[k], statement, uses);
            }
        }
    }
}

static bool open_shadow(sm5_machine *machine, uint32_t resource, sm5_memory_use use)
{
    const sm5_slot *slot = &machine->slots[resource];
    const sm5_shadow *units = &slot->memory->shadow;
    const uint32_t owner = slot->first_alias;
    if (owner != resource || !slot->memory->writable) {
        machine->guards[resource].races = machine->guards[owner].races;
        return true;
    }
    use.space = slot->name.file == SM5_FILE_SHARED ? SM5_SPACE_SHARED : SM5_SPACE_UAV;
    use.unit_size = 1U << units->unit_shift;
    use.size = (size_t)units->units * use.unit_size;
    return sm5_races_add_shadow(&machine->races, machine->history, use, &machine->guards[resource].races);
}

bool sm5_open_races(sm5_machine *machine)
{
    const size_t count = machine->program->resources.count;
    machine->guards = sm5_arena_alloc(&machine->arena, count * sizeof *machine->guards);
    machine->checks_races = sm5_wants_races(machine->settings.checks);
    if (!machine->guards || !machine->checks_races) {
        return machine->guards != NULL;
    }
    sm5_memory_use *uses = sm5_arena_alloc(&machine->arena, count * sizeof *uses);
    bool opened = uses && sm5_races_init(&machine->races, machine->history, machine->program, &machine->checker);
    if (opened) {
        gather_uses(machine, uses);
    }
    for (uint32_t i = 0; opened && i < count; i++) {
        opened = open_shadow(machine, i, uses[i]);
    }
    if (opened && machine->races.order.handoffs) {
        machine->counter_mailboxes = sm5_history_block(machine->history, count * sizeof(sm5_mailbox), SM5_FOR_DISPATCH);
        opened = machine->counter_mailboxes != NULL;
    }
    return opened;
}

void sm5_fence(sm5_machine *machine, const sm5_op *op)
{
    sm5_order_fence(&machine->races.order, machine->at.wave * SM5_LANES, machine->active,
                    machine->code.steps[op->instruction].scopes);
}

void sm5_pass_on_through_counter(sm5_machine *machine, const sm5_slot *slot)
{
    const uint32_t resource = (uint32_t)(slot - machine->slots);
    SM5_EACH_BIT (lane, machine->counter_mailboxes ? machine->active : 0) {
        sm5_handoffs_atomic(machine->races.order.handoffs, machine->at.wave * SM5_LANES + lane, SM5_SPACE_UAV,
                            UINT64_C(1) << 63 | resource, &machine->counter_mailboxes[resource], true);
    }
}
