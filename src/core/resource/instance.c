#include "resource/instance.h"

#include "base/scan.h"

#include <inttypes.h>

/* What reflection has for a slot that an instance does not use. */
#define UNUSED_SLOT 0xffffU

static const sm5_class_row *find_row(const sm5_class_row *rows, uint32_t count, const char *name, size_t length)
{
    for (uint32_t i = 0; i < count; i++) {
        if (sm5_is_named(rows[i].name, name, length)) {
            return &rows[i];
        }
    }
    return NULL;
}

/* The function table that a class has in an interface slot, or SM5_NONE. */
static uint32_t table_of(const sm5_reflection *reflection, uint32_t slot, uint32_t class_id)
{
    uint32_t i = 0;
    for (; i < reflection->interfaces.count && slot >= reflection->interfaces.items[i].slots; i++) {
        slot -= reflection->interfaces.items[i].slots;
    }
    const sm5_interface_row *row = i < reflection->interfaces.count ? &reflection->interfaces.items[i] : NULL;
    for (uint32_t k = 0; row && k < row->count; k++) {
        if (reflection->class_ids.items[row->first + k] == class_id) {
            return reflection->table_ids.items[row->first + k];
        }
    }
    return SM5_NONE;
}

static void read_name(const sm5_reflection *reflection, uint32_t slot, const char *name, size_t length,
                      sm5_instance *out)
{
    const sm5_class_row *instance =
        find_row(reflection->class_instances.items, reflection->class_instances.count, name, length);
    const sm5_class_row *type = find_row(reflection->class_types.items, reflection->class_types.count, name, length);
    if (instance || type) {
        out->table = table_of(reflection, slot, (instance ? instance : type)->columns[0]);
    } else if (strncmp(name, "ft", 2) == 0) {
        sm5_scanner scan = {name + 2, NULL};
        out->table = sm5_scan_u32(&scan, &out->table) && scan.at == name + length ? out->table : SM5_NONE;
    }
    for (uint32_t c = 0; instance && c < 4; c++) {
        out->words[c] = instance->columns[2 + c] == UNUSED_SLOT ? 0 : instance->columns[2 + c];
    }
}

static bool read_keys(sm5_scanner *scan, sm5_instance *out)
{
    static const char *const keys[] = {"cb", "offset", "t", "s"};
    while (sm5_scan_accept(scan, ",")) {
        uint32_t c = 0;
        while (c < SM5_COUNT(keys) && !sm5_scan_accept(scan, keys[c])) {
            c++;
        }
        if (c == SM5_COUNT(keys)) {
            return sm5_scan_expected(scan, "cb, offset, t or s");
        }
        if (!sm5_scan_expect(scan, "=") || !sm5_scan_u32(scan, &out->words[c])) {
            return false;
        }
    }
    return sm5_scan_end(scan);
}

static bool takes(sm5_interface_range range, uint32_t table)
{
    bool found = false;
    for (uint32_t i = 0; i < range.table_count; i++) {
        found |= range.tables[i] == table;
    }
    return found && table != SM5_NONE;
}

/* Lists the SPECs that a slot takes: instances, classes and then function tables. */
static void list_choices(sm5_text *list, const sm5_reflection *reflection, sm5_interface_range range, uint32_t slot)
{
    const uint32_t instances = reflection->class_instances.count;
    for (uint32_t i = 0; i < instances + reflection->class_types.count; i++) {
        const sm5_class_row *row =
            i < instances ? &reflection->class_instances.items[i] : &reflection->class_types.items[i - instances];
        if (takes(range, table_of(reflection, slot, row->columns[0]))) {
            sm5_text_join(list, ", ", row->name);
        }
    }
    for (uint32_t i = 0; i < range.table_count; i++) {
        sm5_text_printf(list, "%sft%" PRIu32, list->length ? ", " : "", range.tables[i]);
    }
}

sm5_status sm5_instance_parse(const sm5_program *program, const sm5_resource *interface, const char *text,
                              sm5_instance *out, sm5_error *err)
{
    const sm5_reflection *reflection = &program->reflection;
    const size_t length = strcspn(text, ",");
    *out = (sm5_instance){.bound = true, .table = SM5_NONE};
    read_name(reflection, interface->first, text, length, out);
    const sm5_interface_range range = sm5_interfaces_of(interface->declaration);
    if (takes(range, out->table)) {
        sm5_scanner scan = {text + length, err};
        return read_keys(&scan, out) ? SM5_OK : SM5_ERR_ARGUMENT;
    }
    char known[256];
    sm5_text list = SM5_TEXT_OVER(known);
    list_choices(&list, reflection, range, interface->first);
    return sm5_fail(err, SM5_ERR_ARGUMENT,
                    "'%.*s' is no instance, class or function table of this interface; it takes %s", (int)length, text,
                    list.length ? known : "none");
}

static void name_interface(sm5_text *name, const sm5_reflection *reflection, uint32_t slot)
{
    for (const sm5_layout *member = sm5_first_interface(reflection); member; member = member->next) {
        if (slot - member->offset < sm5_max(member->elements, 1)) {
            sm5_text_add(name, member->name);
            if (member->elements) {
                sm5_text_printf(name, "[%" PRIu32 "]", slot - member->offset);
            }
            return;
        }
    }
}

bool sm5_program_interface(const sm5_program *program, uint32_t index, sm5_interface_info *out)
{
    for (uint32_t i = 0; i < program->statements.count; i++) {
        const sm5_interface_range range = sm5_interfaces_of(&program->statements.items[i]);
        if (index < range.count) {
            const uint32_t slot = range.first + index;
            sm5_text text = SM5_TEXT_OVER(out->slot);
            sm5_text_printf(&text, "fp%" PRIu32, slot);
            text = SM5_TEXT_OVER(out->name);
            name_interface(&text, &program->reflection, slot);
            text = SM5_TEXT_OVER(out->example);
            list_choices(&text, &program->reflection, range, slot);
            out->example[strcspn(out->example, ",")] = '\0';
            return true;
        }
        index -= range.count;
    }
    return false;
}
