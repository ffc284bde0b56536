/* What declarations say about a slot beyond "t0": SM 5.1's ranges and spaces, and RenderDoc's names and notes. */
#include "program/assemble.h"

#include <strings.h>

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_$"

enum { MAX_ALIASES = 256 };

static bool add_alias(sm5_assembler *as, const char *name, size_t length, sm5_file file, uint32_t number)
{
    sm5_reflection *reflection = &as->program->reflection;
    if (reflection->aliases.count == MAX_ALIASES) {
        return sm5_scan_expected(&as->scan, "no more names than Direct3D has slots");
    }
    char *kept = sm5_arena_alloc(&as->program->arena, length + 1);
    sm5_alias *alias = kept ? SM5_PUSH(reflection->aliases) : NULL;
    as->out_of_memory |= !alias;
    if (alias) {
        *alias = (sm5_alias){memcpy(kept, name, length), file, number};
    }
    return alias != NULL;
}

static bool read_slot(sm5_scanner *scan, sm5_file *file, uint32_t *number)
{
    char word[48];
    return sm5_scan_word(scan, word, sizeof word) && sm5_file_by_name(word, file, number) && *number != SM5_NONE &&
           sm5_range_name(*file);
}

/* Reads "Out (u0)". */
static bool accept_named_slot(sm5_assembler *as, sm5_file *file, uint32_t *number)
{
    sm5_scan_peek(&as->scan);
    const char *name = as->scan.at;
    const size_t length = strspn(name, NAME_CHARACTERS "[].");
    sm5_scanner scan = {name + length, NULL};
    if (!length || !sm5_scan_accept(&scan, "(") || !read_slot(&scan, file, number) || !sm5_scan_accept(&scan, ")")) {
        return false;
    }
    as->scan.at = scan.at;
    return add_alias(as, name, length, *file, *number);
}

bool sm5_accept_alias(sm5_assembler *as, char role, sm5_file *file, uint32_t *number)
{
    if (role == 'r') {
        return accept_named_slot(as, file, number);
    }
    const sm5_reflection *reflection = &as->program->reflection;
    const sm5_alias *best = NULL;
    sm5_scan_peek(&as->scan);
    for (uint32_t i = 0; (role == 's' || sm5_role_is_resource(role)) && i < reflection->aliases.count; i++) {
        const sm5_alias *alias = &reflection->aliases.items[i];
        const size_t length = strlen(alias->name);
        if (alias->file != SM5_FILE_CONSTANTS && strncmp(as->scan.at, alias->name, length) == 0 &&
            strspn(as->scan.at + length, NAME_CHARACTERS "[") == 0 && (!best || length > strlen(best->name))) {
            best = alias;
        }
    }
    if (best) {
        as->scan.at += strlen(best->name);
        *file = best->file;
        *number = best->number;
    }
    return best != NULL;
}

bool sm5_assemble_buffer_name(sm5_assembler *as, uint32_t number)
{
    if (!sm5_scan_accept(&as->scan, "(")) {
        return true;
    }
    const char *name = as->scan.at;
    const size_t length = strspn(name, NAME_CHARACTERS "[]");
    as->scan.at += length;
    return sm5_scan_expect(&as->scan, ")") && add_alias(as, name, length, SM5_FILE_CONSTANTS, number);
}

bool sm5_assemble_range(sm5_assembler *as)
{
    sm5_scanner *scan = &as->scan;
    const char *start = scan->at;
    sm5_file file = SM5_FILE_NULL;
    uint32_t id = 0;
    uint32_t first = 0;
    uint32_t last = SM5_NONE;
    if (!read_slot(scan, &file, &id) || !sm5_scan_accept(scan, "[") || !sm5_scan_u32(scan, &first) ||
        !sm5_scan_accept(scan, ":") || !(sm5_scan_accept(scan, "*") || sm5_scan_u32(scan, &last)) ||
        !sm5_scan_accept(scan, "]")) {
        scan->at = start;
        return sm5_scan_expected(scan, "a range of slots as fxc prints it for SM 5.1, such as T0[2:3]");
    }
    const uint32_t token = sm5_bits_put(file, SM5_BITS_FILE) | sm5_bits_put(3, SM5_BITS_INDICES) |
                           sm5_selection_bits(SM5_SELECT_SWIZZLE, (const uint8_t[]){0, 1, 2, 3});
    uint32_t vectors = 0;
    return sm5_emit(as, token) && sm5_emit(as, id) && sm5_emit(as, first) && sm5_emit(as, last) &&
           (file != SM5_FILE_CONSTANTS || (sm5_scan_expect(scan, "[") && sm5_scan_u32(scan, &vectors) &&
                                           sm5_scan_expect(scan, "]") && sm5_emit(as, vectors)));
}

bool sm5_assemble_space(sm5_assembler *as)
{
    sm5_scanner *scan = &as->scan;
    uint32_t space = 0;
    return (!sm5_scan_accept(scan, ",") ||
            (sm5_scan_expect(scan, "space") && sm5_scan_expect(scan, "=") && sm5_scan_u32(scan, &space))) &&
           sm5_emit(as, space);
}

uint32_t sm5_accept_view_notes(sm5_scanner *scan, const sm5_opcode_info *info)
{
    static const struct {
        const char *name;
        sm5_control control;
    } notes[] = {
        {"globallyCoherant", SM5_CONTROL_COHERENT}, /* as RenderDoc spells it */
        {"globallyCoherent", SM5_CONTROL_COHERENT},         {"rasterizerOrderedAccess", SM5_CONTROL_ORDERED},
        {"hasOrderPreservingCounter", SM5_CONTROL_COUNTER}, {"hasCounter", SM5_CONTROL_COUNTER},
    };
    for (size_t i = 0; i < SM5_COUNT(notes); i++) {
        sm5_scanner attempt = *scan;
        if (strchr(info->controls, (int)notes[i].control) && sm5_scan_accept(&attempt, ",") &&
            sm5_scan_accept(&attempt, notes[i].name)) {
            *scan = attempt;
            return sm5_bits_put(1, sm5_control_by_letter((char)notes[i].control)->bits);
        }
    }
    return 0;
}
