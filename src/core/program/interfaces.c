/* The IFCE chunk: the classes that a shader's interfaces can be linked to. Its records, in words:
 *
 *   header     how many instances, types, rows and slots; where the instances, types and rows are
 *   instance   name, six 16-bit columns
 *   type       name, four 16-bit columns
 *   row        slots, classes, where their 16-bit type ids are, where their table ids are */
#include "program/program.h"

enum { HEADER_WORDS = 7, INSTANCE_WORDS = 4, TYPE_WORDS = 3, ROW_WORDS = 4 };

static bool read_class(sm5_chunk_reader *in, uint32_t at, uint32_t words, sm5_class_row *row)
{
    if (row && sm5_chunk_holds(in, at, words, 4)) {
        row->name = sm5_chunk_string(in, sm5_chunk_word(in, at, 0));
        memcpy(row->columns, in->bytes + at + 4, 4 * (words - 1));
    }
    return row != NULL;
}

static bool read_row(sm5_chunk_reader *in, uint32_t at, sm5_reflection *reflection)
{
    sm5_interface_row *row = SM5_PUSH(reflection->interfaces);
    if (!row) {
        return false;
    }
    *row = (sm5_interface_row){sm5_chunk_word(in, at, 0), reflection->class_ids.count, sm5_chunk_word(in, at, 1)};
    const uint32_t classes = sm5_chunk_word(in, at, 2);
    in->damaged |= (uint64_t)row->first + row->count > in->size;
    for (uint32_t i = 0; i < row->count && sm5_chunk_holds(in, classes, row->count, 2); i++) {
        uint32_t *class_id = SM5_PUSH(reflection->class_ids);
        uint32_t *table_id = SM5_PUSH(reflection->table_ids);
        if (!class_id || !table_id) {
            return false;
        }
        memcpy(class_id, in->bytes + classes + 2 * i, 2);
        *table_id = sm5_chunk_word(in, sm5_chunk_word(in, at, 3), i);
    }
    return true;
}

sm5_status sm5_read_interfaces(sm5_program *program)
{
    sm5_reflection *reflection = &program->reflection;
    sm5_chunk_reader in = {0};
    in.bytes = sm5_find_chunk(program, "IFCE", &in.size);
    if (!in.bytes) {
        return SM5_OK;
    }
    bool kept = true;
    for (uint32_t i = 0; kept && i < sm5_chunk_word(&in, 0, 0); i++) {
        const uint32_t at = sm5_chunk_word(&in, 0, 4) + 4 * INSTANCE_WORDS * i;
        kept = read_class(&in, at, INSTANCE_WORDS, SM5_PUSH(reflection->class_instances));
    }
    for (uint32_t i = 0; kept && i < sm5_chunk_word(&in, 0, 1); i++) {
        const uint32_t at = sm5_chunk_word(&in, 0, 5) + 4 * TYPE_WORDS * i;
        kept = read_class(&in, at, TYPE_WORDS, SM5_PUSH(reflection->class_types));
    }
    for (uint32_t i = 0; kept && i < sm5_chunk_word(&in, 0, 2); i++) {
        kept = read_row(&in, sm5_chunk_word(&in, 0, 6) + 4 * ROW_WORDS * i, reflection);
    }
    return !kept ? SM5_ERR_MEMORY : in.damaged ? SM5_ERR_FORMAT : SM5_OK;
}

static uint32_t write_classes(sm5_chunk_writer *out, const sm5_class_row *rows, uint32_t count, uint32_t words)
{
    const uint32_t start = sm5_chunk_add_words(out, NULL, (uint64_t)words * count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t record[INSTANCE_WORDS] = {sm5_chunk_add_string(out, rows[i].name)};
        memcpy(record + 1, rows[i].columns, sizeof rows[i].columns);
        sm5_chunk_set(out, start + 4 * words * i, record, words);
    }
    return start;
}

void sm5_write_interfaces(sm5_chunk_writer *out, const sm5_reflection *reflection)
{
    uint32_t header[HEADER_WORDS] = {reflection->class_instances.count, reflection->class_types.count,
                                     reflection->interfaces.count};
    sm5_chunk_add_words(out, NULL, HEADER_WORDS);
    header[6] = sm5_chunk_add_words(out, NULL, (uint64_t)ROW_WORDS * header[2]);
    header[5] = write_classes(out, reflection->class_types.items, header[1], TYPE_WORDS);
    header[4] = write_classes(out, reflection->class_instances.items, header[0], INSTANCE_WORDS);
    for (uint32_t i = 0; i < reflection->interfaces.count; i++) {
        const sm5_interface_row *row = &reflection->interfaces.items[i];
        const uint32_t classes = sm5_chunk_add_words(out, NULL, 0);
        for (uint32_t k = 0; k < row->count; k++) {
            sm5_chunk_add(out, &reflection->class_ids.items[row->first + k], 2);
        }
        const uint32_t *ids = row->count ? &reflection->table_ids.items[row->first] : NULL;
        const uint32_t record[] = {row->slots, row->count, classes, sm5_chunk_add_words(out, ids, row->count)};
        sm5_chunk_set(out, header[6] + 4 * ROW_WORDS * i, record, ROW_WORDS);
        header[3] += row->slots;
    }
    sm5_chunk_set(out, 0, header, HEADER_WORDS);
}
