/* The parts of a variable: members, elements and swizzles. A listing states no types, so what listing.c builds is
 * structs all the way down, with members such as "x", "_m12" and "[1]". */
#include "source/variables.h"

#include <ctype.h>
#include <inttypes.h>

enum { INDEX_SIZE = 256 };

size_t sm5_variable_name_length(const char *text)
{
    size_t length = *text == '$' ? 1 : 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_') {
        length++;
    }
    return isdigit((unsigned char)*text) ? 0 : length;
}

static sm5_variable_part part_at(const sm5_variable_part *whole, const sm5_hlsl_type *type, uint32_t offset)
{
    return (sm5_variable_part){.variable = whole->variable, .type = type, .offset = whole->offset + offset};
}

static uint32_t element_count(const sm5_variable_part *whole)
{
    return whole->pick_count ? whole->pick_count : whole->type->count;
}

static sm5_variable_part element_of(const sm5_variable_part *whole, uint32_t i)
{
    return whole->pick_count ? part_at(whole, whole->type, whole->picks[i])
                             : part_at(whole, whole->type->element, i * whole->type->stride);
}

bool sm5_next_subpart(const sm5_variable_part *whole, sm5_part_cursor *cursor, sm5_variable_part *out)
{
    if (cursor->count < element_count(whole)) {
        *out = element_of(whole, cursor->count++);
        return true;
    }
    const sm5_hlsl_member *next = cursor->member ? cursor->member->next : whole->type->members;
    if (next) {
        *cursor = (sm5_part_cursor){cursor->count + 1, next};
        *out = part_at(whole, next->type, next->offset);
    }
    return next != NULL;
}

void sm5_describe_subpart(const sm5_variable_part *whole, const sm5_part_cursor *cursor, sm5_text *text)
{
    if (cursor->member) {
        sm5_text_printf(text, "%s%s", *cursor->member->name == '[' ? "" : ".", cursor->member->name);
    } else if (sm5_part_is_vector(whole)) {
        sm5_text_printf(text, ".%c", "xyzw"[cursor->count - 1]);
    } else {
        sm5_text_printf(text, "[%" PRIu32 "]", cursor->count - 1);
    }
}

static bool find_member(const sm5_variable_part *whole, const char *name, size_t length, sm5_variable_part *out)
{
    for (const sm5_hlsl_member *member = whole->type->members; member; member = member->next) {
        if (sm5_is_named(member->name, name, length)) {
            *out = part_at(whole, member->type, member->offset);
            return true;
        }
    }
    return false;
}

/* Reads one scalar of a matrix's swizzle: "_m01" counts from 0 and "_12" from 1. */
static bool pick_from_matrix(const sm5_variable_part *matrix, const char **name, sm5_variable_part *out)
{
    const bool from_zero = strncmp(*name, "_m", 2) == 0;
    const char *digits = *name + (from_zero ? 2 : 1);
    const uint32_t first = from_zero ? '0' : '1';
    if (**name != '_' || (uint32_t)digits[0] - first >= matrix->type->count) {
        return false;
    }
    const sm5_variable_part row = element_of(matrix, (uint32_t)digits[0] - first);
    if ((uint32_t)digits[1] - first >= row.type->count) {
        return false;
    }
    *out = element_of(&row, (uint32_t)digits[1] - first);
    *name = digits + 2;
    return true;
}

static bool pick(const sm5_variable_part *whole, const char **name, sm5_variable_part *out)
{
    if (whole->type->kind == SM5_HLSL_MATRIX) {
        return pick_from_matrix(whole, name, out);
    }
    static const char letters[] = "xyzwrgba";
    const char *letter = strchr(letters, *(*name)++);
    if (!letter) {
        return false;
    }
    const uint32_t i = (uint32_t)(letter - letters) % 4;
    if (sm5_part_is_vector(whole) && i < element_count(whole)) {
        *out = element_of(whole, i);
        return true;
    }
    if (sm5_part_is_scalar(whole)) {
        *out = *whole;
        return i == 0;
    }
    const bool from_listing = whole->type->name == NULL;
    return from_listing && find_member(whole, &letters[i], 1, out);
}

static bool swizzle(const sm5_variable_part *whole, const char *name, const char *end, sm5_variable_part *out)
{
    sm5_variable_part scalar = {0};
    *out = (sm5_variable_part){.variable = whole->variable};
    while (name < end && out->pick_count < SM5_COUNT(out->picks)) {
        if (!pick(whole, &name, &scalar) || !sm5_is_scalar(scalar.type)) {
            return false;
        }
        out->type = scalar.type;
        out->picks[out->pick_count++] = scalar.offset;
    }
    if (out->pick_count == 1) {
        *out = scalar;
    }
    return name == end;
}

/* A path that is being read. */
typedef struct selector {
    const char *start, *at;
    sm5_variable_part part;
    sm5_error *err;
} selector;

#define SELECTED_FORMAT "%s%.*s"
#define SELECTED(s) (s)->part.variable->info.name, (int)((s)->at - (s)->start), (s)->start

static sm5_status select_member(selector *s)
{
    const char *name = s->at + 1;
    const size_t length = sm5_variable_name_length(name);
    sm5_variable_part found;
    if (length > 0 && (find_member(&s->part, name, length, &found) || swizzle(&s->part, name, name + length, &found))) {
        s->part = found;
        s->at = name + length;
        return SM5_OK;
    }
    char members[256];
    sm5_text list = SM5_TEXT_OVER(members);
    for (const sm5_hlsl_member *member = s->part.type->members; member; member = member->next) {
        sm5_text_printf(&list, "%s%s", list.length ? ", " : "; it has ", member->name);
    }
    if (list.length == 0 && s->part.type->name && !s->part.pick_count) {
        sm5_text_printf(&list, "; its type is %s", s->part.type->name);
    }
    return sm5_fail(s->err, SM5_ERR_ARGUMENT, SELECTED_FORMAT " has no '%.*s'%s", SELECTED(s), (int)length, name,
                    members);
}

const char *sm5_closing_bracket(const char *open)
{
    size_t depth = 0;
    for (const char *at = open; *at; at++) {
        depth += *at == '[';
        if (*at == ']' && --depth == 0) {
            return at;
        }
    }
    return NULL;
}

static sm5_status select_element(selector *s, sm5_indexer indexer)
{
    const char *close = sm5_closing_bracket(s->at);
    if (!close || close - s->at > INDEX_SIZE) {
        return sm5_fail(s->err, SM5_ERR_ARGUMENT, "the index of " SELECTED_FORMAT " %s", SELECTED(s),
                        close ? "is too long" : "has no ']'");
    }
    char buffer[INDEX_SIZE];
    sm5_text text = SM5_TEXT_OVER(buffer);
    sm5_text_printf(&text, "%.*s", (int)(close - s->at - 1), s->at + 1);
    uint32_t index = 0;
    const sm5_status status = indexer.evaluate(indexer.context, buffer, &index, s->err);
    if (status != SM5_OK) {
        return status;
    }
    text = SM5_TEXT_OVER(buffer);
    sm5_text_printf(&text, "[%" PRIu32 "]", index);
    const uint32_t count = element_count(&s->part);
    if (index < count) {
        s->part = element_of(&s->part, index);
    } else if (!find_member(&s->part, buffer, text.length, &s->part)) {
        return count ? sm5_fail(s->err, SM5_ERR_ARGUMENT, SELECTED_FORMAT " has %" PRIu32 " element%s, so no %s",
                                SELECTED(s), count, sm5_plural(count), buffer)
                     : sm5_fail(s->err, SM5_ERR_ARGUMENT, SELECTED_FORMAT " has no %s", SELECTED(s), buffer);
    }
    s->at = close + 1;
    return SM5_OK;
}

sm5_status sm5_select_part(const sm5_variable *variable, const char *selectors, sm5_indexer indexer,
                           sm5_variable_part *out, sm5_error *err)
{
    selector s = {
        .start = selectors, .at = selectors, .part = {.variable = variable, .type = variable->type}, .err = err};
    sm5_status status = SM5_OK;
    while (status == SM5_OK && (*s.at == '.' || *s.at == '[')) {
        status = *s.at == '.' ? select_member(&s) : select_element(&s, indexer);
    }
    *out = s.part;
    return status;
}
