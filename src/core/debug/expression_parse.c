/* Text to a tree, by precedence climbing. Each function returns NULL after setting the error. */
#include "base/limits.h"
#include "base/number.h"
#include "base/scan.h"
#include "debug/member.h"
#include "debug/source_variable.h"

#include <strings.h>

typedef struct parser {
    sm5_scanner scan;
    const sm5_program *program;
    sm5_arena *arena;
    uint32_t depth, nodes;
    sm5_status status; /* what a failure will be */
} parser;

static uint32_t most_depth(const parser *p)
{
    return sm5_limits_get(&p->program->limits, SM5_LIMIT_EXPRESSION_DEPTH);
}

static sm5_node *refuse(parser *p, const char *verb, uint32_t most, const char *unit)
{
    sm5_error_set(p->scan.err, SM5_ERR_LIMIT, "it %s more than %" PRIu32 " %s", verb, most, unit);
    p->status = sm5_name_limit(SM5_ERR_LIMIT, &p->program->limits, SM5_LIMIT_EXPRESSION_DEPTH, p->scan.err);
    return NULL;
}

static sm5_node *make(parser *p, sm5_node_kind kind, sm5_node *first_child)
{
    /* 1 + 1 + ... does not nest, but its tree does. */
    const uint32_t most = SM5_EXPRESSION_PARTS_PER_LEVEL * most_depth(p);
    if (++p->nodes > most) {
        return refuse(p, "has", most, "parts");
    }
    sm5_node *node = sm5_arena_alloc(p->arena, sizeof *node);
    if (!node) {
        p->status = sm5_fail_memory(p->scan.err);
        return NULL;
    }
    *node =
        (sm5_node){.kind = kind, .child_count = first_child != NULL, .children = {first_child}, .typed_at = SM5_NONE};
    return node;
}

static sm5_node *adopt(sm5_node *parent, sm5_node *child)
{
    if (!parent || !child) {
        return NULL;
    }
    parent->children[parent->child_count++] = child;
    return parent;
}

static sm5_node *make_operator(parser *p, const sm5_operator *op, sm5_node *first_operand)
{
    sm5_node *node = first_operand ? make(p, SM5_NODE_OPERATOR, first_operand) : NULL;
    if (node) {
        node->op = op;
    }
    return node;
}

static const sm5_operator *accept_operator(sm5_scanner *scan, sm5_notation notation)
{
    const sm5_operator *op = NULL;
    for (uint32_t i = 0; (op = sm5_operator_at(i)); i++) {
        if (op->notation == notation && sm5_scan_accept(scan, op->name)) {
            break;
        }
    }
    return op;
}

static sm5_node *parse_choice(parser *p);

static sm5_node *parse_enclosed(parser *p, const char *closer)
{
    sm5_node *node = parse_choice(p);
    return node && sm5_scan_expect(&p->scan, closer) ? node : NULL;
}

/* Adds to a node the rest of a list that has commas between its items. */
static sm5_node *parse_items(parser *p, sm5_node *node, const char *closer)
{
    for (bool more = node != NULL; more;) {
        node = adopt(node, parse_choice(p));
        more = node && node->child_count < SM5_MAX_CHILDREN && sm5_scan_accept(&p->scan, ",");
    }
    return node && sm5_scan_expect(&p->scan, closer) ? node : NULL;
}

static sm5_node *parse_parenthesis(parser *p)
{
    sm5_node *first = parse_choice(p);
    if (first && sm5_scan_accept(&p->scan, ",")) {
        return parse_items(p, make(p, SM5_NODE_LIST, first), ")");
    }
    return first && sm5_scan_expect(&p->scan, ")") ? first : NULL;
}

static sm5_node *refuse_function(const parser *p, const char *name)
{
    char known[128];
    sm5_text list = SM5_TEXT_OVER(known);
    const sm5_operator *op = NULL;
    for (uint32_t i = 0; (op = sm5_operator_at(i)); i++) {
        if (op->notation == SM5_FUNCTION) {
            sm5_text_printf(&list, "%s, ", op->name);
        }
    }
    sm5_error_set(p->scan.err, p->status, "'%s' is no function; there are %sand (a, b, c) for a vector", name, known);
    return NULL;
}

static sm5_node *parse_number(parser *p)
{
    sm5_scanner *scan = &p->scan;
    sm5_word word = {.type = SM5_TYPE_F32};
    if (sm5_scan_sees_float(scan)) {
        word.bits = sm5_float_bits(sm5_parse_float(scan->at, &scan->at));
        sm5_scan_accept(scan, "f");
    } else {
        const bool hexadecimal = strncasecmp(scan->at, "0x", 2) == 0;
        if (!sm5_scan_u32(scan, &word.bits)) {
            return NULL;
        }
        const bool is_unsigned = sm5_scan_accept(scan, "u") || word.bits > INT32_MAX;
        word.type = hexadecimal ? SM5_TYPE_HEX : is_unsigned ? SM5_TYPE_U32 : SM5_TYPE_I32;
    }
    sm5_node *node = make(p, SM5_NODE_NUMBER, NULL);
    if (node) {
        node->number = word;
    }
    return node;
}

static bool resolve_name(parser *p, const char *word, sm5_name *name)
{
    const sm5_program *program = p->program;
    const bool known = sm5_file_by_name(word, &name->file, &name->number);
    if (known && name->file == SM5_FILE_TEMP && name->number != SM5_NONE) {
        if (name->number >= program->temp_count) {
            sm5_error_set(p->scan.err, p->status, "the shader has no %s; dcl_temps declares %" PRIu32, word,
                          program->temp_count);
        }
        return name->number < program->temp_count;
    }
    if (known && name->number == SM5_NONE && name->file != SM5_FILE_TEMP &&
        (name->file == SM5_FILE_IMMEDIATE_CONSTANTS || sm5_register_row(name->file, 0, 0) != SM5_NO_REF)) {
        return true;
    }
    const sm5_bank *bank = known && program->io && sm5_is_io_file(name->file) ? &program->io->banks[name->file] : NULL;
    if (bank && bank->registers && (name->number == SM5_NONE || name->number < bank->registers)) {
        return true;
    }
    uint32_t resource = 0;
    const sm5_status status = sm5_program_find_resource(program, word, &resource, p->scan.err);
    if (status == SM5_OK) {
        *name = (sm5_name){program->resources.items[resource].file, program->resources.items[resource].number};
    } else if (status != SM5_ERR_NOT_FOUND) {
        sm5_error_set(p->scan.err, p->status, "'%s' is no register, slot, constant or variable", word);
    }
    return status == SM5_OK;
}

size_t sm5_path_length(const char *text)
{
    size_t length = sm5_variable_name_length(text);
    while (text[length] == '.' || text[length] == '[') {
        if (text[length] == '.') {
            length += 1 + sm5_variable_name_length(text + length + 1);
        } else {
            const char *close = sm5_closing_bracket(text + length);
            length = close ? (size_t)(close + 1 - text) : strlen(text);
        }
    }
    return length;
}

/* The length of the HLSL path that comes next, or 0. A register or a slot of the same name comes first. */
static size_t next_path_length(const parser *p)
{
    parser trial = {.scan = {p->scan.at, NULL}, .program = p->program};
    char word[128];
    sm5_name name;
    if (!sm5_scan_word(&trial.scan, word, sizeof word) ||
        (sm5_file_by_name(word, &name.file, &name.number) && resolve_name(&trial, word, &name))) {
        return 0;
    }
    const size_t length = sm5_variable_path_length(p->program, p->scan.at);
    return length ? length : sm5_member_path_length(p->program, p->scan.at);
}

static sm5_node *parse_path(parser *p, size_t length)
{
    uint32_t depth = p->depth;
    for (size_t i = 0; i < length; i++) { /* its indices are parsed later, each by a parser of its own */
        depth += p->scan.at[i] == '[';
    }
    if (depth > most_depth(p)) {
        return refuse(p, "nests", most_depth(p), "deep");
    }
    char *path = sm5_arena_alloc(p->arena, length + 1);
    sm5_node *node = path ? make(p, SM5_NODE_PATH, NULL) : NULL;
    if (!path) {
        p->status = sm5_fail_memory(p->scan.err);
    } else if (node) {
        node->path = memcpy(path, p->scan.at, length);
        p->scan.at += length;
    }
    return node;
}

static sm5_node *parse_primary(parser *p)
{
    sm5_scanner *scan = &p->scan;
    const char next = sm5_scan_peek(scan);
    if ((next >= '0' && next <= '9') || (next == '.' && sm5_scan_sees_float(scan))) {
        return parse_number(p);
    }
    if (sm5_scan_accept(scan, "(")) {
        return parse_parenthesis(p);
    }
    const sm5_operator *function = accept_operator(scan, SM5_FUNCTION);
    if (function) {
        return sm5_scan_expect(scan, "(") ? make_operator(p, function, parse_enclosed(p, ")")) : NULL;
    }
    const size_t length = next_path_length(p);
    if (length) {
        return parse_path(p, length);
    }
    char word[128];
    sm5_name name;
    if (!sm5_scan_word(scan, word, sizeof word)) {
        sm5_scan_expected(scan, "a number, a register or a slot");
        return NULL;
    }
    if (*scan->at == '(') {
        return refuse_function(p, word);
    }
    if (strncmp(scan->at, ":space", 6) == 0 && strlen(word) + 2 < sizeof word) {
        char *colon = word + strlen(word);
        *colon = *scan->at++;
        (void)sm5_scan_word(scan, colon + 1, sizeof word - (size_t)(colon + 1 - word));
    }
    sm5_node *node = resolve_name(p, word, &name) ? make(p, SM5_NODE_REGISTER, NULL) : NULL;
    if (node) {
        node->name = name;
    }
    return node;
}

static sm5_node *parse_swizzle(parser *p, sm5_node *base)
{
    sm5_node *node = make(p, SM5_NODE_SWIZZLE, base);
    if (node) {
        node->component_count = sm5_scan_components(&p->scan, node->components);
    }
    return node && node->component_count ? node : NULL;
}

static sm5_node *parse_postfix(parser *p)
{
    sm5_node *node = parse_primary(p);
    while (node) {
        if (sm5_scan_accept(&p->scan, "[")) {
            node = parse_items(p, make(p, SM5_NODE_INDEX, node), "]");
        } else if (sm5_scan_accept(&p->scan, ".")) {
            node = parse_swizzle(p, node);
        } else {
            break;
        }
    }
    return node;
}

/* Every recursion of the grammar passes through here. */
static sm5_node *descend(parser *p, sm5_node *(*parse)(parser *))
{
    if (p->depth == most_depth(p)) {
        return refuse(p, "nests", most_depth(p), "deep");
    }
    p->depth++;
    sm5_node *node = parse(p);
    p->depth--;
    return node;
}

static sm5_node *parse_prefix(parser *p)
{
    const sm5_operator *op = accept_operator(&p->scan, SM5_PREFIX);
    return op ? make_operator(p, op, descend(p, parse_prefix)) : parse_postfix(p);
}

static sm5_node *parse_infix(parser *p, uint32_t least_precedence)
{
    sm5_node *left = parse_prefix(p);
    while (left) {
        const char *start = p->scan.at;
        const sm5_operator *op = accept_operator(&p->scan, SM5_INFIX);
        if (!op || op->precedence < least_precedence) {
            p->scan.at = start;
            break;
        }
        left = make_operator(p, op, left);
        left = left ? adopt(left, parse_infix(p, op->precedence + 1)) : NULL;
    }
    return left;
}

static sm5_node *parse_whole(parser *p)
{
    sm5_node *node = parse_infix(p, 0);
    const sm5_operator *op = node ? accept_operator(&p->scan, SM5_CHOICE) : NULL;
    if (!op) {
        return node;
    }
    node = make_operator(p, op, node);
    node = node ? adopt(node, parse_enclosed(p, ":")) : NULL;
    return node ? adopt(node, parse_choice(p)) : NULL;
}

static sm5_node *parse_choice(parser *p)
{
    return descend(p, parse_whole);
}

sm5_status sm5_expression_parse(const sm5_program *program, const char *text, sm5_expression *out, sm5_error *err)
{
    *out = (sm5_expression){0};
    parser p = {.scan = {text, err}, .program = program, .arena = &out->arena, .status = SM5_ERR_ARGUMENT};
    out->root = parse_choice(&p);
    const char next = sm5_scan_peek(&p.scan);
    if (out->root && (!next || sm5_scan_expected(&p.scan, next == '=' ? "an operator such as ==" : "an operator"))) {
        return SM5_OK;
    }
    sm5_expression_free(out);
    const sm5_error cause = err ? *err : (sm5_error){0};
    return sm5_fail(err, p.status, "in '%.100s': %s", text, cause.message);
}

void sm5_expression_free(sm5_expression *expression)
{
    sm5_arena_free(&expression->arena);
    expression->root = NULL;
}
