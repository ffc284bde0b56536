#include "debug/sieve.h"

#include "debug/source_variable.h"
#include "debug/types.h"

#include <math.h>

/* One word for each lane: a register, a constant, or an operation on other terms. */
typedef struct term {
    sm5_type type;
    bool constant;
    bool signless; /* an integer whose type depends on its value, so only equality is safe */
    sm5_ref row;
    int operation;
    const struct term *a, *b;
    uint32_t *lanes;
} term;

typedef struct sm5_mesh {
    enum { BOTH, EITHER, COMPARE } kind;
    const struct sm5_mesh *left, *right;
    const term *a, *b;
    sm5_type type;
    int relations; /* that pass */
} mesh;

#define EACH_LANE(expression) \
    for (uint32_t i = 0; i < SM5_LANES; i++) { \
        out[i] = (expression); \
    } \
    return

static void compute_floats(int operation, const uint32_t *a, const uint32_t *b, uint32_t *restrict out)
{
    switch (operation) {
    case '+':
        EACH_LANE(sm5_float_bits(sm5_float(a[i]) + sm5_float(b[i])));
    case '-':
        EACH_LANE(sm5_float_bits(sm5_float(a[i]) - sm5_float(b[i])));
    default:
        EACH_LANE(sm5_float_bits(sm5_float(a[i]) * sm5_float(b[i])));
    }
}

static void compute_integers(int operation, bool is_signed, const uint32_t *a, const uint32_t *b,
                             uint32_t *restrict out)
{
    switch (operation) {
    case '+':
        EACH_LANE(a[i] + b[i]);
    case '-':
        EACH_LANE(a[i] - b[i]);
    case '*':
        EACH_LANE(a[i] * b[i]);
    case '&':
        EACH_LANE(a[i] & b[i]);
    case '|':
        EACH_LANE(a[i] | b[i]);
    case '^':
        EACH_LANE(a[i] ^ b[i]);
    default:
        EACH_LANE(is_signed ? (uint32_t)((int32_t)a[i] % (int32_t)b[i]) : a[i] % b[i]);
    }
}

static void round_to_floats(bool is_signed, const uint32_t *a, uint32_t *restrict out)
{
    if (is_signed) {
        EACH_LANE(sm5_float_bits((float)(int32_t)a[i]));
    }
    EACH_LANE(sm5_float_bits((float)a[i]));
}

static const uint32_t *lanes_of(const term *t, const sm5_machine *machine)
{
    if (t->row != SM5_NO_REF) {
        return sm5_row_at(machine, t->row)->lane;
    }
    if (t->operation == 'f') {
        round_to_floats(t->a->type == SM5_TYPE_I32, lanes_of(t->a, machine), t->lanes);
    } else if (t->operation && t->type == SM5_TYPE_F32) {
        compute_floats(t->operation, lanes_of(t->a, machine), lanes_of(t->b, machine), t->lanes);
    } else if (t->operation) {
        compute_integers(t->operation, t->a->type == SM5_TYPE_I32, lanes_of(t->a, machine), lanes_of(t->b, machine),
                         t->lanes);
    }
    return t->lanes;
}

/* Mostly no lane passes, and finding that out vectorises. */
#define PASSING(test) \
    do { \
        uint32_t any = 0; \
        for (uint32_t i = 0; i < SM5_LANES; i++) { \
            any |= (test) ? UINT32_MAX : 0; \
        } \
        SM5_EACH_BIT (i, any ? lanes : 0) { \
            passed |= (test) ? sm5_lane_bit(i) : 0; \
        } \
    } while (0)

static sm5_lanes equal_lanes(const uint32_t *a, const uint32_t *b, sm5_type type, sm5_lanes lanes)
{
    sm5_lanes passed = 0;
    if (type == SM5_TYPE_F32) {
        PASSING(sm5_float(a[i]) == sm5_float(b[i]));
    } else {
        PASSING(a[i] == b[i]);
    }
    return passed;
}

static sm5_lanes lesser_lanes(const uint32_t *a, const uint32_t *b, sm5_type type, sm5_lanes lanes)
{
    const uint32_t flip = type == SM5_TYPE_I32 ? 0 : SM5_SIGN;
    sm5_lanes passed = 0;
    if (type == SM5_TYPE_F32) {
        PASSING(sm5_float(a[i]) < sm5_float(b[i]));
    } else {
        PASSING((int32_t)(a[i] ^ flip) < (int32_t)(b[i] ^ flip));
    }
    return passed;
}

static sm5_lanes unordered_lanes(const uint32_t *a, const uint32_t *b, sm5_lanes lanes)
{
    sm5_lanes passed = 0;
    PASSING(isunordered(sm5_float(a[i]), sm5_float(b[i])));
    return passed;
}

static sm5_lanes sift(const mesh *m, const sm5_machine *machine, sm5_lanes lanes)
{
    if (!m || !lanes) {
        return lanes;
    }
    if (m->kind != COMPARE) {
        const sm5_lanes left = sift(m->left, machine, lanes);
        return m->kind == BOTH ? sift(m->right, machine, left) : left | sift(m->right, machine, lanes & ~left);
    }
    const uint32_t *a = lanes_of(m->a, machine);
    const uint32_t *b = lanes_of(m->b, machine);
    return (m->relations & SM5_EQUAL ? equal_lanes(a, b, m->type, lanes) : 0) |
           (m->relations & SM5_LESS ? lesser_lanes(a, b, m->type, lanes) : 0) |
           (m->relations & SM5_GREATER ? lesser_lanes(b, a, m->type, lanes) : 0) |
           (m->relations & SM5_UNORDERED && m->type == SM5_TYPE_F32 ? unordered_lanes(a, b, lanes) : 0);
}

sm5_lanes sm5_sift(const sm5_sieve *sieve, const sm5_machine *machine, sm5_lanes lanes)
{
    return sift(sieve->root, machine, lanes);
}

/* Each function from here on returns NULL for what it cannot express. */
typedef struct builder {
    sm5_arena *arena;
    sm5_subject subject;
    bool fixed_constants;
} builder;

static const term *keep(const builder *b, term t, uint32_t bits)
{
    term *kept = sm5_arena_alloc(b->arena, sizeof *kept);
    t.lanes = kept ? sm5_arena_alloc(b->arena, SM5_LANES * sizeof *t.lanes) : NULL;
    if (!t.lanes) {
        return NULL;
    }
    for (uint32_t i = 0; i < SM5_LANES; i++) {
        t.lanes[i] = bits;
    }
    *kept = t;
    return kept;
}

static const term *constant(const builder *b, uint32_t bits, sm5_type type)
{
    return keep(b, (term){.type = type, .constant = true, .row = SM5_NO_REF}, bits);
}

static bool is_constant(const builder *b, const sm5_node *node)
{
    if (node->kind == SM5_NODE_PATH) {
        return false;
    }
    bool fixed = node->kind != SM5_NODE_REGISTER || (node->name.file == SM5_FILE_CONSTANTS && b->fixed_constants);
    for (uint32_t i = 0; fixed && i < node->child_count; i++) {
        fixed = is_constant(b, node->children[i]);
    }
    return fixed;
}

static const term *register_term(const builder *b, const sm5_node *node)
{
    const bool picks = node->kind == SM5_NODE_SWIZZLE && node->component_count == 1;
    const sm5_node *base = picks ? node->children[0] : node;
    if (base->kind != SM5_NODE_REGISTER || (!picks && base->name.file != SM5_FILE_INDEX_IN_GROUP)) {
        return NULL;
    }
    const uint32_t c = picks ? node->components[0] : 0;
    term t = {.type = SM5_TYPE_U32, .row = sm5_register_row(base->name.file, base->name.number, c)};
    if (base->name.file == SM5_FILE_TEMP) {
        t.type = sm5_register_type(b->subject.machine->program, b->subject.pc, base->name, c);
    }
    return t.row != SM5_NO_REF && t.type <= SM5_TYPE_HEX ? keep(b, t, 0) : NULL;
}

/* One number of an HLSL variable that lies in a register. */
static const term *variable_term(const builder *b, const char *path)
{
    sm5_variable_part part;
    sm5_place place;
    if (strchr(path, '[') || sm5_resolve_variable(b->subject, 0, path, &part, NULL) != SM5_OK ||
        !sm5_part_is_scalar(&part) || part.type->kind == SM5_HLSL_BOOL ||
        !sm5_scalar_place(b->subject, &part, &place) || place.count != 1 || place.resource != SM5_NONE) {
        return NULL;
    }
    const term t = {.type = sm5_scalar_word(b->subject, &part, &place, 0).type,
                    .row = sm5_place_row(b->subject.machine, &place, 0)};
    return t.type <= SM5_TYPE_HEX ? keep(b, t, 0) : NULL;
}

/* The term as a float, where that is exactly what it is beside one. */
static const term *as_float(const builder *b, const term *t)
{
    if (t->type == SM5_TYPE_F32 || t->type == SM5_TYPE_AUTO) {
        return t;
    }
    const double number = t->type == SM5_TYPE_I32 ? (double)(int32_t)t->lanes[0] : (double)t->lanes[0];
    const bool exact = t->constant && (double)(float)number == number;
    return exact ? constant(b, sm5_float_bits((float)number), SM5_TYPE_F32) : NULL;
}

static bool either_is(const term *x, const term *y, sm5_type type)
{
    return x->type == type || y->type == type;
}

static const term *operation_term(const builder *b, const sm5_operator *op, const term *x, const term *y)
{
    const sm5_word samples[] = {{.bits = 1, .type = x->type}, {.bits = 1, .type = y->type}};
    term t = {.type = op->apply(op, samples).type, .row = SM5_NO_REF, .operation = op->name[0], .a = x, .b = y};
    const bool arithmetic = strchr("+-*%", t.operation);
    if (op->name[1] || (!arithmetic && !strchr("&|^", t.operation)) || x->signless || y->signless) {
        return NULL;
    }
    if (arithmetic && either_is(x, y, SM5_TYPE_F32) && !either_is(x, y, SM5_TYPE_HEX)) {
        t.a = as_float(b, x);
        t.b = as_float(b, y);
        return t.a && t.b && t.operation != '%' ? keep(b, t, 0) : NULL;
    }
    if (arithmetic && (either_is(x, y, SM5_TYPE_F32) || either_is(x, y, SM5_TYPE_AUTO))) {
        return NULL;
    }
    if (t.operation == '%' && (!y->constant || (int32_t)y->lanes[0] <= 0 || y->type == SM5_TYPE_HEX)) {
        return NULL;
    }
    t.signless = t.operation == '-' && t.type == SM5_TYPE_U32;
    return keep(b, t, 0);
}

static const term *term_of(const builder *b, sm5_node *node)
{
    if (is_constant(b, node)) {
        sm5_word word;
        const bool known = sm5_expression_word(&(sm5_expression){.root = node}, b->subject, &word);
        return known && word.type <= SM5_TYPE_HEX ? constant(b, word.bits, word.type) : NULL;
    }
    if (node->kind != SM5_NODE_OPERATOR) {
        return node->kind == SM5_NODE_PATH ? variable_term(b, node->path) : register_term(b, node);
    }
    const term *x = node->op->notation == SM5_INFIX ? term_of(b, node->children[0]) : NULL;
    const term *y = x ? term_of(b, node->children[1]) : NULL;
    return y ? operation_term(b, node->op, x, y) : NULL;
}

static const mesh *keep_mesh(const builder *b, mesh m)
{
    mesh *kept = sm5_arena_alloc(b->arena, sizeof *kept);
    return kept ? memcpy(kept, &m, sizeof m) : NULL;
}

static const mesh *compare_as(const builder *b, sm5_type type, int relations, const term *x, const term *y)
{
    x = type == SM5_TYPE_F32 ? as_float(b, x) : x;
    y = type == SM5_TYPE_F32 ? as_float(b, y) : y;
    return x && y ? keep_mesh(b, (mesh){.kind = COMPARE, .a = x, .b = y, .type = type, .relations = relations}) : NULL;
}

/* An integer beside a float. Rounding it can make the two equal, but never changes their order. */
static const mesh *compare_rounded(const builder *b, int relations, const term *x, const term *y)
{
    const term *integer = x->type == SM5_TYPE_F32 ? y : x;
    const term *rounded = keep(b, (term){.type = SM5_TYPE_F32, .row = SM5_NO_REF, .operation = 'f', .a = integer}, 0);
    if (!rounded || integer->signless) {
        return NULL;
    }
    return compare_as(b, SM5_TYPE_F32, relations | SM5_EQUAL, integer == x ? rounded : x, integer == x ? y : rounded);
}

static const mesh *either(const builder *b, const mesh *left, const mesh *right)
{
    return left && right ? keep_mesh(b, (mesh){.kind = EITHER, .left = left, .right = right}) : NULL;
}

static bool may_be_negative(const term *t)
{
    return (t->type == SM5_TYPE_I32 || t->type == SM5_TYPE_AUTO) && !(t->constant && t->lanes[0] < SM5_SIGN);
}

static const mesh *comparison(const builder *b, int relations, const term *x, const term *y)
{
    const bool ordered = !(relations & SM5_LESS) != !(relations & SM5_GREATER);
    if (either_is(x, y, SM5_TYPE_HEX)) {
        return compare_as(b, SM5_TYPE_U32, relations, x, y);
    }
    if (either_is(x, y, SM5_TYPE_F32)) {
        const mesh *exact = compare_as(b, SM5_TYPE_F32, relations, x, y);
        return exact ? exact : compare_rounded(b, relations, x, y);
    }
    if (ordered && (x->signless || y->signless)) {
        return NULL;
    }
    if (either_is(x, y, SM5_TYPE_AUTO)) { /* each lane is whatever its bits look like */
        const term *other = x->type == SM5_TYPE_AUTO ? y : x;
        if (other->type == SM5_TYPE_AUTO || !other->constant || other->lanes[0] >= SM5_SIGN) {
            return NULL;
        }
        const mesh *bits = compare_as(b, SM5_TYPE_U32, relations, x, y);
        return either(b, ordered ? either(b, bits, compare_as(b, SM5_TYPE_I32, relations, x, y)) : bits,
                      compare_as(b, SM5_TYPE_F32, relations, x, y));
    }
    if (x->type == y->type || !ordered) {
        return compare_as(b, x->type, relations, x, y);
    }
    return may_be_negative(x) || may_be_negative(y) ? NULL : compare_as(b, SM5_TYPE_U32, relations, x, y);
}

static const mesh *mesh_of(const builder *b, sm5_node *node)
{
    const char *name = node->kind == SM5_NODE_OPERATOR ? node->op->name : "";
    if (strcmp(name, "&&") == 0) {
        return keep_mesh(
            b, (mesh){.kind = BOTH, .left = mesh_of(b, node->children[0]), .right = mesh_of(b, node->children[1])});
    }
    if (strcmp(name, "||") == 0) {
        return either(b, mesh_of(b, node->children[0]), mesh_of(b, node->children[1]));
    }
    const int relations = *name ? sm5_operator_relations(node->op) : 0;
    if (!relations && strcmp(name, "isnan") != 0) {
        return NULL;
    }
    const term *x = term_of(b, node->children[0]);
    if (x && !relations) {
        return keep_mesh(b, (mesh){.kind = COMPARE, .a = x, .b = x, .type = SM5_TYPE_F32, .relations = SM5_UNORDERED});
    }
    const term *y = x ? term_of(b, node->children[1]) : NULL;
    return y ? comparison(b, relations, x, y) : NULL;
}

void sm5_sieve_build(sm5_sieve *sieve, const sm5_expression *condition, const sm5_machine *machine, uint32_t pc,
                     bool fixed_constants)
{
    sm5_sieve_free(sieve);
    const builder b = {&sieve->arena, {.machine = machine, .pc = pc}, fixed_constants};
    sieve->root = condition->root ? mesh_of(&b, condition->root) : NULL;
}

void sm5_sieve_free(sm5_sieve *sieve)
{
    sm5_arena_free(&sieve->arena);
    *sieve = (sm5_sieve){0};
}
