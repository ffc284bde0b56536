#include "debug/member.h"

#include "source/variables.h"

enum { PATH_SIZE = 256 };

static const sm5_type types[] = {
    [SM5_SCALAR_NONE] = SM5_TYPE_AUTO, [SM5_SCALAR_FLOAT] = SM5_TYPE_F32, [SM5_SCALAR_INT] = SM5_TYPE_I32,
    [SM5_SCALAR_UINT] = SM5_TYPE_U32,  [SM5_SCALAR_BOOL] = SM5_TYPE_U32,  [SM5_SCALAR_DOUBLE] = SM5_TYPE_F64,
};

size_t sm5_member_path_length(const sm5_program *program, const char *text)
{
    char name[PATH_SIZE];
    sm5_member member;
    uint32_t resource = 0;
    const size_t length = sm5_variable_name_length(text);
    sm5_text out = SM5_TEXT_OVER(name);
    sm5_text_printf(&out, "%.*s", (int)length, text);
    const bool is_resource = sm5_program_find_resource(program, name, &resource, NULL) == SM5_OK;
    if (length == 0 || (is_resource && !sm5_program_layout(program, resource)) ||
        sm5_program_find_member(program, SM5_NONE, name, &member, NULL) == SM5_ERR_NOT_FOUND) {
        return 0;
    }
    return sm5_path_length(text);
}

static sm5_status add_index(sm5_subject subject, const char *start, const char *end, sm5_text *path, sm5_error *err)
{
    char index[PATH_SIZE];
    sm5_text text = SM5_TEXT_OVER(index);
    sm5_expression expression;
    sm5_word word;
    sm5_text_printf(&text, "%.*s", (int)(end - start), start);
    const sm5_status status = sm5_expression_parse(subject.machine->program, index, &expression, err);
    if (status != SM5_OK) {
        return status;
    }
    const bool known = sm5_expression_word(&expression, subject, &word) && word.type != SM5_TYPE_F32;
    sm5_expression_free(&expression);
    sm5_text_printf(path, "[%" PRIu32 "]", word.bits);
    return known ? SM5_OK : sm5_fail(err, SM5_ERR_ARGUMENT, "the index '%s' is not one defined integer", index);
}

sm5_status sm5_member_find(sm5_subject subject, const char *path, sm5_member *out, sm5_error *err)
{
    char literal[2 * PATH_SIZE];
    sm5_text text = SM5_TEXT_OVER(literal);
    sm5_status status = SM5_OK;
    if (strlen(path) >= PATH_SIZE) {
        return sm5_fail(err, SM5_ERR_LIMIT, "a name with its indices is longer than %d characters", PATH_SIZE - 1);
    }
    for (const char *at = path; status == SM5_OK && *at; at++) {
        const char *close = *at == '[' ? sm5_closing_bracket(at) : NULL;
        if (close) {
            status = add_index(subject, at + 1, close, &text, err);
            at = close;
        } else {
            sm5_text_printf(&text, "%c", *at);
        }
    }
    return status == SM5_OK ? sm5_program_find_member(subject.machine->program, SM5_NONE, literal, out, err) : status;
}

/* The one word at a byte of the member's resource. */
static sm5_status word_at(const sm5_machine *machine, const sm5_member *member, uint32_t byte, sm5_place *out,
                          sm5_error *err)
{
    const sm5_slot *slot = &machine->slots[member->resource];
    if (!slot->view.bound) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%s has nothing bound to it", slot->resource->info.slot);
    }
    if (byte / slot->view.stride >= slot->view.count) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "element %" PRIu32 " is outside %s, which has %" PRIu32,
                        byte / slot->view.stride, slot->resource->info.slot, slot->view.count);
    }
    const sm5_place whole = sm5_element_place(machine, member->resource, byte / slot->view.stride);
    *out = sm5_narrow_place(&whole, byte % slot->view.stride / 4);
    return SM5_OK;
}

sm5_status sm5_member_value(const sm5_machine *machine, const sm5_member *member, sm5_value *out, sm5_error *err)
{
    out->count = 0;
    for (uint32_t i = 0; i < member->count; i++) {
        uint32_t byte = 0;
        const sm5_type type = types[sm5_member_scalar(member, i, &byte)];
        for (uint32_t k = 0; k < (type == SM5_TYPE_F64 ? 2U : 1U); k++) {
            sm5_place place;
            const sm5_status status = out->count == SM5_VALUE_WORDS
                                          ? sm5_fail(err, SM5_ERR_LIMIT, "%s has more than %d words; name a part of it",
                                                     member->variable->name, SM5_VALUE_WORDS)
                                          : word_at(machine, member, byte + 4 * k, &place, err);
            if (status != SM5_OK) {
                return status;
            }
            /* Straight from memory: a constant past the declared size is undefined only to a shader that reads it. */
            const sm5_slot *slot = &machine->slots[member->resource];
            out->words[out->count] = slot->view.format ? sm5_place_word(machine, 0, &place, 0)
                                                       : sm5_slot_word(slot, sm5_place_word_byte(machine, &place, 0));
            out->words[out->count++].type = k ? SM5_TYPE_HEX : type;
        }
    }
    return SM5_OK;
}

sm5_status sm5_member_place(const sm5_machine *machine, const sm5_member *member, sm5_place *out, sm5_error *err)
{
    uint32_t count = 0;
    bool in_order = true;
    for (uint32_t i = 0; i < member->count; i++) {
        uint32_t byte = 0;
        const uint32_t words = sm5_member_scalar(member, i, &byte) == SM5_SCALAR_DOUBLE ? 2 : 1;
        for (uint32_t k = 0; k < words; k++, count++) {
            sm5_place word;
            const sm5_status status = word_at(machine, member, byte + 4 * k, &word, err);
            if (status != SM5_OK) {
                return status;
            }
            *out = count ? *out : word;
            in_order &= word.picks[0] == count;
            if (word.element != out->element || (count >= SM5_COUNT(out->picks) && !in_order)) {
                return sm5_fail(err, SM5_ERR_ARGUMENT, "%s is too large to be one place; name a part of it",
                                member->variable->name);
            }
            out->picks[count % SM5_COUNT(out->picks)] = word.picks[0];
        }
    }
    out->count = count;
    out->picked = count <= SM5_COUNT(out->picks);
    return count ? SM5_OK : sm5_fail(err, SM5_ERR_ARGUMENT, "%s holds no numbers", member->variable->name);
}

typedef struct printer {
    const sm5_value *value;
    uint32_t next; /* word */
    sm5_type type;
    sm5_text *text;
} printer;

static void print_numbers(printer *p, uint32_t count)
{
    for (uint32_t i = 0; i < count && p->next < p->value->count; i++) {
        const sm5_word *words = &p->value->words[p->next];
        const uint32_t size = words->type == SM5_TYPE_F64 ? 2 : 1;
        char number[SM5_WORD_TEXT_SIZE];
        sm5_text_add(p->text, i ? ", " : count > 1 ? "(" : "");
        for (uint32_t k = 0; k < size;) {
            sm5_text_add(p->text, k ? " " : "");
            k += sm5_number_format(words + k, size - k, p->type, number);
            sm5_text_add(p->text, number);
        }
        p->next += size;
    }
    sm5_text_add(p->text, count > 1 ? ")" : "");
}

static void print_variable(printer *p, const sm5_layout *layout, bool whole_array)
{
    const uint32_t parts = whole_array ? layout->elements : layout->matrix ? layout->rows : 0;
    if (!parts && !layout->members) {
        print_numbers(p, layout->scalar_count);
        return;
    }
    sm5_text_add(p->text, "{");
    for (uint32_t i = 0; i < parts && p->next < p->value->count; i++) {
        sm5_text_add(p->text, i ? ", " : "");
        if (whole_array) {
            print_variable(p, layout, false);
        } else {
            print_numbers(p, layout->columns);
        }
    }
    for (const sm5_layout *part = parts ? NULL : layout->members; part; part = part->next) {
        sm5_text_printf(p->text, "%s%s = ", part == layout->members ? "" : ", ", part->name);
        print_variable(p, part, part->elements > 0);
    }
    sm5_text_add(p->text, "}");
}

void sm5_member_format(const sm5_member *member, const sm5_value *value, sm5_type type, sm5_text *text)
{
    printer p = {value, 0, type, text};
    if (member->picked_count) {
        print_numbers(&p, member->count);
    } else {
        print_variable(&p, member->variable, member->whole_array);
    }
}

sm5_type sm5_member_at(const sm5_machine *machine, const sm5_place *place, uint32_t i, char *path, size_t size)
{
    *path = '\0';
    if (place->resource == SM5_NONE || !sm5_program_layout(machine->program, place->resource)) {
        return SM5_TYPE_AUTO;
    }
    const uint32_t word = sm5_place_pick(place, i);
    const uint64_t byte = (uint64_t)place->element * machine->slots[place->resource].view.stride + 4 * (uint64_t)word;
    const sm5_type type = types[sm5_program_member_at(machine->program, place->resource, byte, path, size)];
    return type == SM5_TYPE_F64 && byte % 8 ? SM5_TYPE_HEX : type;
}
