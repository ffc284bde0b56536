#include "exec/sharing.h"

enum { LARGEST_GATHERED = 64 << 20 };

static bool is_in_order(const sm5_statement *statement)
{
    const sm5_opcode code = statement->info->code;
    const sm5_operand *memory = sm5_resource_operand(statement);
    return (memory && memory->picks && memory->file == SM5_FILE_UAV) || statement->info->kind == SM5_KIND_COUNTER ||
           code == SM5_OP_PRINTF || code == SM5_OP_ERRORF || code == SM5_OP_ABORT;
}

static bool can_gather(const sm5_statement *statement)
{
    const sm5_operand *first = &statement->operands[0];
    return statement->info->kind == SM5_KIND_ATOMIC && sm5_atomic_of(statement->info->code) < SM5_ATOMIC_EXCHANGE &&
           !(sm5_role_is_result(first->role) && first->mask);
}

/* Where the slots of this memory end, which is as much of it as matters. */
static size_t extent_of(const sm5_machine *machine, const sm5_memory *memory)
{
    uint32_t extent = 0;
    for (uint32_t i = 0; i < machine->program->resources.count; i++) {
        const sm5_slot *slot = &machine->slots[i];
        extent = slot->memory == memory ? sm5_max(extent, slot->view.start + slot->view.size) : extent;
    }
    return extent;
}

static void plan_uses(const sm5_machine *machine, sm5_memory_plan *plans, bool *seen)
{
    for (uint32_t i = 0; i < machine->program->instructions.count; i++) {
        const sm5_statement *statement = machine->program->instructions.items[i];
        const sm5_opcode_kind kind = statement->info->kind;
        const sm5_operand *operand = sm5_resource_operand(statement);
        if (!operand || operand->resource == SM5_NONE || operand->file == SM5_FILE_SHARED || kind == SM5_KIND_QUERY) {
            continue;
        }
        const uint32_t owner = machine->slots[operand->resource].first_alias;
        const bool gathers = can_gather(statement);
        sm5_memory_plan *plan = &plans[owner];
        plan->gathered =
            gathers && (!seen[owner] || (plan->gathered && plan->atomic == sm5_atomic_of(statement->info->code)));
        plan->atomic = gathers ? sm5_atomic_of(statement->info->code) : plan->atomic;
        plan->written |= machine->slots[owner].view.bound && (kind == SM5_KIND_STORE || kind == SM5_KIND_ATOMIC);
        seen[owner] = true;
    }
}

static uint32_t unit_shift_of(const sm5_slot *slot)
{
    return sm5_lowest_bit(sm5_view_unit(&slot->view));
}

static size_t blocks_of(const sm5_machine *machine, const sm5_slot *slot)
{
    return (extent_of(machine, slot->memory) >> unit_shift_of(slot)) / 64 + 1;
}

/* Instructions other than loads read without claiming, so they must read nothing that is written. Claims count units,
 * so the views of what is written must agree on those. */
static bool allows_any_order(const sm5_machine *machine, const sm5_memory_plan *plans)
{
    if (machine->program->io) { /* the ports are not made to be shared */
        return false;
    }
    for (uint32_t i = 0; i < machine->program->instructions.count; i++) {
        if (is_in_order(machine->program->instructions.items[i])) {
            return false;
        }
    }
    for (uint32_t i = 0; i < machine->program->resources.count; i++) {
        const sm5_slot *slot = &machine->slots[i];
        const uint32_t owner = slot->first_alias;
        if (plans[owner].written &&
            (slot->name.file != SM5_FILE_UAV || unit_shift_of(slot) != unit_shift_of(&machine->slots[owner]))) {
            return false;
        }
    }
    return true;
}

sm5_memory_plan *sm5_plan_sharing(sm5_machine *leader)
{
    const uint32_t count = leader->program->resources.count;
    sm5_memory_plan *plans = sm5_arena_alloc(&leader->arena, count * sizeof *plans);
    bool *seen = sm5_arena_alloc(&leader->arena, count * sizeof *seen);
    if (!plans || !seen) {
        return NULL;
    }
    plan_uses(leader, plans, seen);
    if (!allows_any_order(leader, plans)) {
        return NULL;
    }
    for (uint32_t i = 0; i < count; i++) {
        const sm5_memory *memory = leader->slots[i].memory;
        sm5_memory_plan *plan = &plans[i];
        plan->gathered &=
            plan->written && extent_of(leader, memory) <= LARGEST_GATHERED && sm5_shadow_is_clean(&memory->shadow);
        plan->start = memory->shadow.state ? *memory->shadow.state : plan->start;
        if (plan->written && !plan->gathered) {
            const sm5_store *store =
                sm5_history_store(leader->history, blocks_of(leader, &leader->slots[i]) * sizeof *plan->claims, NULL);
            if (!store) {
                return NULL;
            }
            plan->claims = (sm5_shared_claims *)store->bytes;
        }
    }
    return plans;
}

/* A copy for a follower to gather into. Adding and xor start from 0; the others can take the first value twice. */
static bool copy_for_gathering(sm5_machine *follower, sm5_memory *memory, size_t size, sm5_atomic atomic)
{
    const bool from_zero = atomic == SM5_ATOMIC_ADD || atomic == SM5_ATOMIC_XOR;
    const sm5_store *store = sm5_history_store(follower->history, size, from_zero ? NULL : memory->bytes);
    memory->bytes = store ? store->bytes : NULL;
    return store && (!memory->shadow.state ||
                     sm5_shadow_init(&memory->shadow, follower->history, size, 1U << memory->shadow.unit_shift, false));
}

static bool follow_memory(sm5_machine *follower, const sm5_machine *leader, uint32_t resource,
                          const sm5_memory_plan *plan)
{
    const sm5_slot *slot = &follower->slots[resource];
    sm5_memory *memory = slot->memory;
    *memory = *leader->slots[resource].memory;
    if (slot->name.file == SM5_FILE_SHARED) {
        memory->bytes = sm5_history_block(follower->history, slot->view.size, SM5_FOR_GROUP);
        return memory->bytes &&
               (!memory->shadow.state || sm5_shadow_init(&memory->shadow, follower->history, slot->view.size, 4, true));
    }
    if (plan->gathered) {
        return copy_for_gathering(follower, memory, extent_of(leader, leader->slots[resource].memory), plan->atomic);
    }
    if (memory->shadow.state) { /* the marks are shared like the words, and only their summary is not */
        memory->shadow.state = sm5_arena_alloc(&follower->arena, sizeof plan->start);
        return memory->shadow.state && memcpy(memory->shadow.state, &plan->start, sizeof plan->start);
    }
    return true;
}

typedef struct following {
    const sm5_machine *leader;
    const sm5_memory_plan *plans;
} following;

static sm5_status follow_slots(sm5_machine *follower, const void *context, sm5_error *err)
{
    const following *f = context;
    const uint32_t count = follower->program->resources.count;
    sm5_memory *memories = sm5_arena_alloc(&follower->arena, count * sizeof *memories);
    follower->slots = sm5_arena_alloc(&follower->arena, count * sizeof *follower->slots);
    bool ready = memories && follower->slots;
    for (uint32_t i = 0; ready && i < count; i++) {
        const uint32_t owner = f->leader->slots[i].first_alias;
        follower->slots[i] = f->leader->slots[i];
        follower->slots[i].memory = &memories[owner];
        ready = owner != i || follow_memory(follower, f->leader, i, &f->plans[i]);
    }
    return ready ? SM5_OK : sm5_fail_memory(err);
}

sm5_machine *sm5_create_follower(const sm5_machine *leader, const sm5_memory_plan *plans)
{
    const following f = {leader, plans};
    sm5_machine *follower = NULL;
    sm5_machine_create_with(leader->program, follow_slots, &f, leader->grid.groups, &leader->settings, &follower, NULL);
    return follower;
}

bool sm5_start_claiming(sm5_machine *machine, const sm5_memory_plan *plans)
{
    for (uint32_t i = 0; i < machine->program->resources.count; i++) {
        const sm5_slot *slot = &machine->slots[i];
        const uint32_t owner = slot->first_alias;
        if (owner != i || !plans[i].claims) {
            machine->guards[i].claims = machine->guards[owner].claims;
            continue;
        }
        const sm5_store *own =
            sm5_history_store(machine->history, blocks_of(machine, slot) * sizeof(sm5_own_claims), NULL);
        if (!own) {
            return false;
        }
        machine->guards[i].claims = (sm5_claims){plans[i].claims, (sm5_own_claims *)own->bytes, unit_shift_of(slot)};
    }
    machine->pooled = true;
    return true;
}

bool sm5_has_clashed(const sm5_machine *machine, const sm5_memory_plan *plans)
{
    bool clashed = machine->clashed || machine->checker.out_of_memory || machine->at.phase == SM5_PHASE_LIMIT;
    for (uint32_t i = 0; i < machine->program->resources.count; i++) {
        clashed |= plans[i].gathered && !sm5_shadow_is_clean(&machine->slots[i].memory->shadow);
    }
    return clashed;
}

static void combine(uint8_t *total, const uint8_t *part, size_t size, sm5_atomic atomic)
{
    for (size_t at = 0; at + 4 <= size; at += 4) {
        const uint32_t word = sm5_apply_atomic(atomic, sm5_load32(total + at), sm5_load32(part + at), 0);
        memcpy(total + at, &word, sizeof word);
    }
}

void sm5_merge_follower(sm5_machine *leader, const sm5_machine *follower, const sm5_memory_plan *plans)
{
    for (uint32_t i = 0; i < leader->program->resources.count; i++) {
        const sm5_memory *memory = leader->slots[i].memory;
        const sm5_memory *followed = follower->slots[i].memory;
        if (plans[i].gathered) {
            combine(memory->bytes, followed->bytes, extent_of(leader, memory), plans[i].atomic);
        } else if (plans[i].claims && memory->shadow.state) {
            memory->shadow.state->undefined_units +=
                followed->shadow.state->undefined_units - plans[i].start.undefined_units;
            memory->shadow.state->written |= followed->shadow.state->written;
        }
    }
    leader->at.executed += follower->at.executed;
    leader->at.past_work += follower->at.past_work + follower->at.moment.tick;
    sm5_checker_merge(&leader->checker, &follower->checker);
}
