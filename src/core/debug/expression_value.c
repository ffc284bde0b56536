/* Evaluates a tree. Operators work component by component on up to four words; a place can be larger. */
#include "base/small_float.h"
#include "debug/member.h"
#include "debug/source_variable.h"
#include "debug/writer.h"

typedef struct vector {
    uint32_t count;
    sm5_word words[4];
} vector;

typedef struct evaluator {
    sm5_subject subject;
    sm5_error *err;
} evaluator;

#define FAIL(e, ...) sm5_fail((e)->err, SM5_ERR_ARGUMENT, __VA_ARGS__)

sm5_subject sm5_subject_of(const sm5_machine *machine, uint32_t thread)
{
    sm5_thread_info info;
    sm5_machine_describe_thread(machine, thread, &info);
    return (sm5_subject){machine, thread, sm5_min(info.instruction, machine->program->instructions.count), NULL};
}

/* The register or resource that a chain of indices and swizzles starts from, or NULL. */
static sm5_node *base_of(sm5_node *node)
{
    while (node->kind == SM5_NODE_INDEX || node->kind == SM5_NODE_SWIZZLE) {
        node = node->children[0];
    }
    return node->kind == SM5_NODE_REGISTER ? node : NULL;
}

/* v0, o0, vPrim and the like. With an index, such a name is the port's. */
static bool is_io_register(const sm5_node *node)
{
    return node->kind == SM5_NODE_REGISTER && sm5_is_io_file(node->name.file) &&
           (node->name.number < SM5_IO_REGISTERS || !sm5_file_by_code(node->name.file)->indices);
}

/* The v of v[2][0] or of v[r0.x]. */
static bool is_io_file(const sm5_node *node)
{
    return node->kind == SM5_NODE_REGISTER && sm5_is_io_file(node->name.file) && node->name.number == SM5_NONE &&
           !is_io_register(node);
}

static bool needs_index(const sm5_node *node)
{
    return node->kind == SM5_NODE_REGISTER && sm5_register_row(node->name.file, 0, 0) == SM5_NO_REF;
}

static sm5_status evaluate(const evaluator *e, sm5_node *node, vector *out);

/* Reads the indices of a node. A vector gives several, as in u0[vThreadID.xy]. */
static sm5_status evaluate_indices(const evaluator *e, const sm5_node *node, uint32_t *indices, uint32_t *count)
{
    *count = 0;
    for (uint32_t i = 1; i < node->child_count; i++) {
        vector value;
        const sm5_status status = evaluate(e, node->children[i], &value);
        if (status != SM5_OK) {
            return status;
        }
        for (uint32_t c = 0; c < value.count && *count < SM5_PART_COUNT; c++) {
            if (value.words[c].undefined || value.words[c].type == SM5_TYPE_F32) {
                return FAIL(e, "an index is %s",
                            value.words[c].undefined ? "undefined" : "a float; use uint() or asuint()");
            }
            indices[(*count)++] = value.words[c].bits;
        }
    }
    return SM5_OK;
}

static sm5_status find_texel(const evaluator *e, const sm5_slot *slot, const uint32_t *indices, uint32_t count,
                             uint32_t *texel)
{
    static const char *const names[] = {"x", "y", "z", "layer", "mip", "sample"};
    const sm5_view *view = &slot->view;
    sm5_part parts[SM5_PART_COUNT];
    sm5_address address = {0};
    const uint32_t most = sm5_view_parts(view, parts);
    char form[48];
    sm5_text text = SM5_TEXT_OVER(form);
    for (uint32_t i = 0; i < most; i++) {
        sm5_text_join(&text, ",", names[parts[i]]);
        address.part[parts[i]] = i < count ? indices[i] : 0;
    }
    if (count > most || (count < most && parts[count] <= SM5_PART_Z)) {
        return FAIL(e, "a texel is named %s[%s]", slot->resource->info.slot, form);
    }
    const sm5_part outside = sm5_view_outside(view, &address);
    if (outside != SM5_PART_COUNT) {
        return FAIL(e, "%s %" PRIu32 " is outside %s, which has %" PRIu32, names[outside], address.part[outside],
                    slot->resource->info.slot, sm5_view_extent(view, outside, address.part[SM5_PART_MIP]));
    }
    *texel = sm5_view_texel(view, &address);
    return SM5_OK;
}

static sm5_status find_element(const evaluator *e, sm5_name name, const uint32_t *indices, uint32_t count,
                               sm5_place *out)
{
    const sm5_machine *machine = e->subject.machine;
    *out = sm5_whole_place(machine, name.file, name.number == SM5_NONE ? 0 : name.number, indices[0]);
    if (out->resource == SM5_NONE && name.file != SM5_FILE_IMMEDIATE_CONSTANTS) {
        return FAIL(e, "%s is the thread's own, and takes no index", sm5_file_by_code(name.file)->name);
    }
    const sm5_slot *slot = out->resource == SM5_NONE ? NULL : &machine->slots[out->resource];
    const char *slot_name = slot ? slot->resource->info.slot : "icb";
    const uint32_t elements = slot ? slot->view.count : machine->program->immediate_constant_count;
    if (slot && (!slot->view.bound || name.file == SM5_FILE_SAMPLER || name.file == SM5_FILE_INTERFACE)) {
        return FAIL(e,
                    name.file == SM5_FILE_SAMPLER ? "%s is a sampler"
                    : slot->view.bound            ? "%s is an interface"
                                                  : "%s has nothing bound to it",
                    slot_name);
    }
    if (slot && !sm5_shape_of(slot->view.dimension).buffer) {
        return find_texel(e, slot, indices, count, &out->element);
    }
    if (count != 1) {
        return FAIL(e, "%s takes one index", slot_name);
    }
    if (indices[0] >= elements) {
        return FAIL(e, "index %" PRIu32 " is outside %s, which has %" PRIu32 " element%s", indices[0], slot_name,
                    elements, sm5_plural(elements));
    }
    return SM5_OK;
}

/* The words that a swizzle or an index picks from `available` ones. */
static sm5_status evaluate_picks(const evaluator *e, const sm5_node *node, uint32_t available, uint32_t *picks,
                                 uint32_t *count)
{
    sm5_status status = SM5_OK;
    if (node->kind == SM5_NODE_INDEX) {
        status = evaluate_indices(e, node, picks, count);
    } else {
        for (*count = 0; *count < node->component_count; ++*count) {
            picks[*count] = node->components[*count];
        }
    }
    for (uint32_t i = 0; status == SM5_OK && i < *count; i++) {
        if (picks[i] >= available || i == 4) {
            return FAIL(e, "there is no component %" PRIu32 " in a value that has %" PRIu32, picks[i], available);
        }
    }
    return status;
}

/* `vertex` is the node that gives one, or NULL. */
static sm5_status find_io_register(const evaluator *e, sm5_file file, const sm5_node *vertex, const sm5_node *number,
                                   sm5_place *out)
{
    const sm5_machine *machine = e->subject.machine;
    const char *name = sm5_file_by_code(file)->name;
    uint32_t indices[2][SM5_PART_COUNT] = {0};
    uint32_t count = 0;
    if (sm5_has_vertices(machine->program, file) && !vertex) {
        return FAIL(e, "%s takes a vertex and a register, as in %s[0][1]", name, name);
    }
    sm5_status status = vertex ? evaluate_indices(e, vertex, indices[0], &count) : SM5_OK;
    if (number->kind == SM5_NODE_REGISTER) {
        indices[1][0] = number->name.number;
    } else if (status == SM5_OK) {
        status = evaluate_indices(e, number, indices[1], &count);
    }
    *out = sm5_io_place(machine, file, indices[1][0], indices[0][0]);
    if (status == SM5_OK && sm5_place_row(machine, out, 0) == SM5_NO_REF) {
        return FAIL(e, "the shader declares no such %s", name);
    }
    return status;
}

/* False if the node is no input or output register. */
static bool resolve_io(const evaluator *e, const sm5_node *node, sm5_place *out, sm5_status *status)
{
    const sm5_node *inner = node->kind == SM5_NODE_INDEX ? node->children[0] : NULL;
    const sm5_node *innermost = inner && inner->kind == SM5_NODE_INDEX ? inner->children[0] : NULL;
    if (is_io_register(node) || (inner && is_io_file(inner))) {
        *status = find_io_register(e, (inner ? inner : node)->name.file, NULL, node, out);
        return true;
    }
    if (innermost && is_io_file(innermost) && sm5_has_vertices(e->subject.machine->program, innermost->name.file)) {
        *status = find_io_register(e, innermost->name.file, inner, node, out);
        return true;
    }
    return false;
}

static sm5_status resolve(const evaluator *e, const sm5_node *node, sm5_place *out)
{
    uint32_t numbers[SM5_PART_COUNT] = {0};
    uint32_t count = 0;
    sm5_status io_status = SM5_OK;
    if (resolve_io(e, node, out, &io_status)) {
        return io_status;
    }
    if (needs_index(node)) {
        return FAIL(e, "a resource needs an index, as in u0[3]");
    }
    if (node->kind == SM5_NODE_REGISTER) {
        *out = sm5_whole_place(e->subject.machine, node->name.file, node->name.number, 0);
        return SM5_OK;
    }
    if (node->kind == SM5_NODE_INDEX && needs_index(node->children[0])) {
        const sm5_status status = evaluate_indices(e, node, numbers, &count);
        return status == SM5_OK ? find_element(e, node->children[0]->name, numbers, count, out) : status;
    }
    sm5_place whole;
    sm5_status status = resolve(e, node->children[0], &whole);
    if (status == SM5_OK) {
        status = evaluate_picks(e, node, whole.count, numbers, &count);
    }
    if (status == SM5_OK) {
        *out = whole;
        out->picked = true;
        for (out->count = 0; out->count < count; out->count++) {
            out->picks[out->count] = (uint16_t)sm5_place_pick(&whole, numbers[out->count]);
        }
    }
    return status;
}

static sm5_type register_type(const evaluator *e, sm5_node *base, const sm5_place *place, uint32_t i, bool defined)
{
    const sm5_subject *subject = &e->subject;
    for (uint32_t c = 0; base->typed_at != subject->pc && c < 4; c++) {
        base->types[c] = sm5_register_typing(subject->machine->program, subject->pc, base->name, c);
    }
    base->typed_at = subject->pc;
    const sm5_typing typing = base->types[sm5_place_pick(place, i)];
    if (typing.certain || !subject->timeline || !defined) {
        return typing.type;
    }
    const sm5_place word = sm5_narrow_place(place, i);
    return sm5_replay_type(subject->timeline, subject->thread, &word, typing.type);
}

static sm5_word read_word(const evaluator *e, sm5_node *base, const sm5_place *place, uint32_t i)
{
    sm5_word word = sm5_place_word(e->subject.machine, e->subject.thread, place, i);
    const uint32_t c = sm5_place_pick(place, i);
    char path[1];
    if (sm5_place_is_register(place) && !sm5_is_io_file(place->file)) {
        word.type = register_type(e, base, place, i, !word.undefined);
    } else if (word.type == SM5_TYPE_AUTO && place->resource != SM5_NONE) {
        word.type = sm5_member_at(e->subject.machine, place, i, path, sizeof path);
    }
    if (word.type == SM5_TYPE_F64 && (i + 1 == place->count || sm5_place_pick(place, i + 1) != c + 1)) {
        word.type = SM5_TYPE_HEX;
    }
    return word;
}

static sm5_status read_place(const evaluator *e, sm5_node *node, sm5_word *words, uint32_t room, uint32_t *count)
{
    sm5_place place;
    const sm5_status status = resolve(e, node, &place);
    if (status != SM5_OK) {
        return status;
    }
    if (place.count > room) {
        return FAIL(e, "an operator takes up to 4 words, not %" PRIu32 "; pick one, as in u0[3][5]", place.count);
    }
    for (*count = 0; *count < place.count; ++*count) {
        words[*count] = read_word(e, base_of(node), &place, *count);
    }
    return SM5_OK;
}

/* Operators work on single words, so a double takes part as the nearest float. */
static void narrow_doubles(vector *v)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < v->count; i++) {
        sm5_word word = v->words[i];
        if (word.type == SM5_TYPE_F64 && i + 1 < v->count) {
            const uint64_t bits = (uint64_t)v->words[++i].bits << 32 | word.bits;
            double number = 0;
            memcpy(&number, &bits, sizeof number);
            word = (sm5_word){sm5_float_bits((float)number), SM5_TYPE_F32, word.undefined || v->words[i].undefined};
        }
        v->words[count++] = word;
    }
    v->count = count;
}

/* A half is a number beside a float and to a function of floats, and otherwise its bits. */
static void widen_halves(const sm5_operator *op, sm5_word *words)
{
    bool number = strcmp(op->name, "float") == 0 || strcmp(op->name, "isnan") == 0 || strcmp(op->name, "isinf") == 0;
    for (uint32_t i = 0; i < op->arity; i++) {
        number |= words[i].type == SM5_TYPE_F32;
    }
    for (uint32_t i = 0; i < op->arity; i++) {
        if (words[i].type == SM5_TYPE_F16) {
            words[i].bits = number ? sm5_half_to_float(words[i].bits & 0xffff) : words[i].bits;
            words[i].type = number ? SM5_TYPE_F32 : SM5_TYPE_U32;
        }
    }
}

static sm5_status apply_operator(const evaluator *e, const sm5_node *node, vector *out)
{
    vector operands[3];
    out->count = 1;
    for (uint32_t i = 0; i < node->child_count; i++) {
        const sm5_status status = evaluate(e, node->children[i], &operands[i]);
        if (status != SM5_OK) {
            return status;
        }
        if (strncmp(node->op->name, "as", 2) != 0) {
            narrow_doubles(&operands[i]);
        }
        if (operands[i].count > 1 && out->count > 1 && operands[i].count != out->count) {
            return FAIL(e, "'%s' has %" PRIu32 " components on one side and %" PRIu32 " on the other", node->op->name,
                        out->count, operands[i].count);
        }
        out->count = sm5_max(out->count, operands[i].count);
    }
    for (uint32_t c = 0; c < out->count; c++) {
        sm5_word words[3] = {{0}};
        for (uint32_t i = 0; i < node->child_count; i++) {
            words[i] = operands[i].words[operands[i].count > 1 ? c : 0];
        }
        widen_halves(node->op, words);
        out->words[c] = node->op->apply(node->op, words);
    }
    return SM5_OK;
}

static sm5_status pick_from_value(const evaluator *e, const sm5_node *node, vector *out)
{
    vector whole;
    uint32_t picks[SM5_PART_COUNT];
    sm5_status status = evaluate(e, node->children[0], &whole);
    if (status == SM5_OK) {
        status = evaluate_picks(e, node, whole.count, picks, &out->count);
    }
    for (uint32_t i = 0; status == SM5_OK && i < out->count; i++) {
        out->words[i] = whole.words[picks[i]];
    }
    return status;
}

/* A variable hides a constant of the same name only where it is in scope. */
static bool names_member(sm5_subject subject, const char *path)
{
    return !sm5_variable_in_scope(subject, path) && sm5_member_path_length(subject.machine->program, path) > 0;
}

static sm5_status read_path(const evaluator *e, const char *path, sm5_value *out)
{
    if (!names_member(e->subject, path)) {
        return sm5_variable_value(e->subject, path, out, e->err);
    }
    sm5_member member;
    const sm5_status status = sm5_member_find(e->subject, path, &member, e->err);
    return status == SM5_OK ? sm5_member_value(e->subject.machine, &member, out, e->err) : status;
}

/* Never inlined, so that its large value is not part of every level of the recursion. */
__attribute__((noinline)) static sm5_status read_short_path(const evaluator *e, const char *path, vector *out)
{
    sm5_value value;
    const sm5_status status = read_path(e, path, &value);
    if (status == SM5_OK && (value.count < 1 || value.count > 4)) {
        return FAIL(e, "an operator takes up to 4 words, and %s has %" PRIu32, path, value.count);
    }
    for (out->count = 0; status == SM5_OK && out->count < value.count; out->count++) {
        out->words[out->count] = value.words[out->count];
    }
    return status;
}

static sm5_status evaluate(const evaluator *e, sm5_node *node, vector *out)
{
    if (node->kind == SM5_NODE_PATH) {
        return read_short_path(e, node->path, out);
    }
    if (node->kind == SM5_NODE_NUMBER) {
        *out = (vector){1, {node->number}};
        return SM5_OK;
    }
    if (node->kind == SM5_NODE_OPERATOR) {
        return apply_operator(e, node, out);
    }
    return base_of(node) ? read_place(e, node, out->words, 4, &out->count) : pick_from_value(e, node, out);
}

sm5_status sm5_expression_value(const sm5_expression *expression, sm5_subject subject, sm5_value *out, sm5_error *err)
{
    const evaluator e = {subject, err};
    if (expression->root->kind == SM5_NODE_PATH) {
        return read_path(&e, expression->root->path, out);
    }
    if (base_of(expression->root)) {
        return read_place(&e, expression->root, out->words, SM5_VALUE_WORDS, &out->count);
    }
    vector value = {0};
    const sm5_status status = evaluate(&e, expression->root, &value);
    out->count = value.count;
    memcpy(out->words, value.words, sizeof value.words);
    return status;
}

bool sm5_expression_word(const sm5_expression *expression, sm5_subject subject, sm5_word *out)
{
    const evaluator e = {subject, NULL};
    vector value = {0};
    const bool known = evaluate(&e, expression->root, &value) == SM5_OK && value.count == 1;
    *out = value.words[0];
    return known && !out->undefined;
}

sm5_status sm5_expression_place(const sm5_expression *expression, sm5_subject subject, sm5_place *out, sm5_error *err)
{
    const evaluator e = {subject, err};
    const char *path = expression->root->path;
    if (path && names_member(subject, path)) {
        sm5_member member;
        const sm5_status status = sm5_member_find(subject, path, &member, err);
        return status == SM5_OK ? sm5_member_place(subject.machine, &member, out, err) : status;
    }
    if (path) {
        return sm5_variable_place(subject, path, out, err);
    }
    if (!base_of(expression->root)) {
        return FAIL(&e, "expected a register or memory, such as r0.x or u0[3], found a computed value");
    }
    return resolve(&e, expression->root, out);
}

bool sm5_expression_holds(const sm5_expression *expression, sm5_subject subject)
{
    const evaluator e = {subject, NULL};
    vector value;
    bool holds = evaluate(&e, expression->root, &value) == SM5_OK;
    for (uint32_t c = 0; holds && c < value.count; c++) {
        holds = !value.words[c].undefined && sm5_word_is_true(value.words[c]);
    }
    return holds;
}
