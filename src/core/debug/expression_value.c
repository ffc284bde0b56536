/* Evaluates a tree. Operators work component by component on up to four words; a place can be larger. */
#include "debug/evaluator.h"
#include "debug/member.h"
#include "debug/source_variable.h"
#include "debug/writer.h"
#include "exec/calculation.h"

typedef struct vector {
    uint32_t count;
    sm5_word words[4];
} vector;

sm5_subject sm5_subject_of(const sm5_machine *machine, uint32_t thread)
{
    sm5_thread_info info;
    sm5_machine_describe_thread(machine, thread, &info);
    return (sm5_subject){machine, thread, sm5_min(info.instruction, machine->program->instructions.count), NULL};
}

static sm5_status evaluate(const sm5_evaluator *e, sm5_node *node, vector *out);

sm5_status sm5_evaluate_indices(const sm5_evaluator *e, const sm5_node *node, sm5_indices *out)
{
    out->count = 0;
    for (uint32_t i = 1; i < node->child_count; i++) {
        vector value;
        const sm5_status status = evaluate(e, node->children[i], &value);
        if (status != SM5_OK) {
            return status;
        }
        for (uint32_t c = 0; c < value.count && out->count < SM5_COUNT(out->items); c++) {
            const sm5_word word = value.words[c];
            if (word.undefined || word.type == SM5_TYPE_F32) {
                return SM5_REFUSE(e, "an index is %s",
                                  word.undefined ? "undefined" : "a float; use uint() or asuint()");
            }
            out->items[out->count++] = word.bits;
        }
    }
    return SM5_OK;
}

sm5_status sm5_evaluate_picks(const sm5_evaluator *e, const sm5_node *node, uint32_t available, sm5_indices *out)
{
    for (out->count = 0; out->count < node->component_count; out->count++) {
        out->items[out->count] = node->components[out->count];
    }
    const sm5_status status = node->kind == SM5_NODE_INDEX ? sm5_evaluate_indices(e, node, out) : SM5_OK;
    if (status == SM5_OK && out->count > 4) {
        return SM5_REFUSE(e, "at most 4 components can be picked");
    }
    for (uint32_t i = 0; status == SM5_OK && i < out->count; i++) {
        if (out->items[i] >= available) {
            return SM5_REFUSE(e, "there is no component %" PRIu32 " in a value that has %" PRIu32, out->items[i],
                              available);
        }
    }
    return status;
}

static sm5_type register_type(const sm5_evaluator *e, sm5_node *base, const sm5_place *place, uint32_t i, bool defined)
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

static sm5_word read_word(const sm5_evaluator *e, sm5_node *base, const sm5_place *place, uint32_t i)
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

static sm5_status read_place(const sm5_evaluator *e, sm5_node *node, sm5_word *words, uint32_t room, uint32_t *count)
{
    sm5_place place;
    const sm5_status status = sm5_resolve_place(e, node, &place);
    if (status != SM5_OK) {
        return status;
    }
    if (place.count > room) {
        return SM5_REFUSE(e, "an operator takes up to 4 words, not %" PRIu32 "; pick one, as in u0[3][5]", place.count);
    }
    for (*count = 0; *count < place.count; ++*count) {
        words[*count] = read_word(e, sm5_base_of(node), &place, *count);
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
            const double number = sm5_double((uint64_t)v->words[++i].bits << 32 | word.bits);
            word = (sm5_word){sm5_float_bits((float)number), SM5_TYPE_F32, word.undefined || v->words[i].undefined};
        }
        v->words[count++] = word;
    }
    v->count = count;
}

static sm5_status apply_operator(const sm5_evaluator *e, const sm5_node *node, vector *out)
{
    vector operands[3];
    out->count = 1;
    for (uint32_t i = 0; i < node->child_count; i++) {
        if (i > 0 && operands[0].count == 1 && sm5_operator_skips(node->op, operands[0].words[0], i)) {
            operands[i] = (vector){.count = 1};
            continue;
        }
        const sm5_status status = evaluate(e, node->children[i], &operands[i]);
        if (status != SM5_OK) {
            return status;
        }
        if (!sm5_operator_reinterprets(node->op)) {
            narrow_doubles(&operands[i]);
        }
        if (operands[i].count > 1 && out->count > 1 && operands[i].count != out->count) {
            return SM5_REFUSE(e, "'%s' has %" PRIu32 " components on one side and %" PRIu32 " on the other",
                              node->op->name, out->count, operands[i].count);
        }
        out->count = sm5_max(out->count, operands[i].count);
    }
    for (uint32_t c = 0; c < out->count; c++) {
        sm5_word words[3] = {{0}};
        for (uint32_t i = 0; i < node->child_count; i++) {
            words[i] = operands[i].words[operands[i].count > 1 ? c : 0];
        }
        out->words[c] = sm5_apply_operator(node->op, words);
    }
    return SM5_OK;
}

static sm5_status pick_from_value(const sm5_evaluator *e, const sm5_node *node, vector *out)
{
    vector whole;
    sm5_indices picks;
    sm5_status status = evaluate(e, node->children[0], &whole);
    status = status == SM5_OK ? sm5_evaluate_picks(e, node, whole.count, &picks) : status;
    for (out->count = 0; status == SM5_OK && out->count < picks.count; out->count++) {
        out->words[out->count] = whole.words[picks.items[out->count]];
    }
    return status;
}

static sm5_status join(const sm5_evaluator *e, const sm5_node *node, vector *out)
{
    out->count = 0;
    for (uint32_t i = 0; i < node->child_count; i++) {
        vector item;
        const sm5_status status = evaluate(e, node->children[i], &item);
        if (status != SM5_OK) {
            return status;
        }
        if (out->count + item.count > SM5_COUNT(out->words)) {
            return SM5_REFUSE(e, "a vector has at most 4 words");
        }
        memcpy(out->words + out->count, item.words, item.count * sizeof *item.words);
        out->count += item.count;
    }
    return SM5_OK;
}

static sm5_status read_path(const sm5_evaluator *e, const char *path, sm5_value *out)
{
    if (!sm5_names_member(e->subject, path)) {
        return sm5_variable_value(e->subject, path, out, e->err);
    }
    sm5_member member;
    const sm5_status status = sm5_member_find(e->subject, path, &member, e->err);
    return status == SM5_OK ? sm5_member_value(e->subject.machine, &member, out, e->err) : status;
}

/* Never inlined, so that its large value is not part of every level of the recursion. */
__attribute__((noinline)) static sm5_status read_short_path(const sm5_evaluator *e, const char *path, vector *out)
{
    sm5_value value;
    const sm5_status status = read_path(e, path, &value);
    if (status == SM5_OK && (value.count < 1 || value.count > 4)) {
        return SM5_REFUSE(e, "an operator takes up to 4 words, and %s has %" PRIu32, path, value.count);
    }
    for (out->count = 0; status == SM5_OK && out->count < value.count; out->count++) {
        out->words[out->count] = value.words[out->count];
    }
    return status;
}

static sm5_status evaluate(const sm5_evaluator *e, sm5_node *node, vector *out)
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
    if (node->kind == SM5_NODE_LIST) {
        return join(e, node, out);
    }
    return sm5_base_of(node) ? read_place(e, node, out->words, 4, &out->count) : pick_from_value(e, node, out);
}

sm5_status sm5_expression_value(const sm5_expression *expression, sm5_subject subject, sm5_value *out, sm5_error *err)
{
    const sm5_evaluator e = {subject, err};
    if (expression->root->kind == SM5_NODE_PATH) {
        return read_path(&e, expression->root->path, out);
    }
    if (sm5_base_of(expression->root)) {
        return read_place(&e, expression->root, out->words, SM5_VALUE_WORDS, &out->count);
    }
    vector value = {0};
    const sm5_status status = evaluate(&e, expression->root, &value);
    out->count = value.count;
    memcpy(out->words, value.words, sizeof value.words);
    return status;
}

sm5_status sm5_evaluate_text(const char *text, sm5_subject subject, sm5_value *out, sm5_error *err)
{
    sm5_expression expression;
    sm5_status status = sm5_expression_parse(subject.machine->program, text, &expression, err);
    if (status == SM5_OK) {
        status = sm5_expression_value(&expression, subject, out, err);
        sm5_expression_free(&expression);
    }
    return status;
}

bool sm5_expression_word(const sm5_expression *expression, sm5_subject subject, sm5_word *out)
{
    const sm5_evaluator e = {subject, NULL};
    vector value = {0};
    const bool known = evaluate(&e, expression->root, &value) == SM5_OK && value.count == 1;
    *out = value.words[0];
    return known && !out->undefined;
}

bool sm5_expression_holds(const sm5_expression *expression, sm5_subject subject)
{
    const sm5_evaluator e = {subject, NULL};
    vector value;
    bool holds = evaluate(&e, expression->root, &value) == SM5_OK;
    for (uint32_t c = 0; holds && c < value.count; c++) {
        holds = !value.words[c].undefined && sm5_word_is_true(value.words[c]);
    }
    return holds;
}
