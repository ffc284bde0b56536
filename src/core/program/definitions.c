/* The RDEF chunk. Its records, in words, with what Shader Model 5 adds in brackets:
 *
 *   header      blocks, where, bind points, where, version, flags, creator [tag and the sizes of the records]
 *   bind point  name, type, return type, dimension, samples, first, count, flags [5.1: space, range]
 *   block       name, variables, where, size, flags, kind
 *   variable    name, offset, size, flags, type, initial value [first t#, count, first s#, count]
 *   type        class | base, rows | columns, elements | members, where [four words for classes, name]
 *   member      name, type, offset */
#include "program/program.h"

enum { BLOCK_WORDS = 6, MEMBER_WORDS = 3, USED_FLAG = 2, INTERFACE_FLAG = 4, NO_PRESHADER_FLAG = 0x100 };

/* Types are shared between variables, so a small chunk can describe a huge tree. */
enum { MAX_NODES = 1 << 18 };

typedef struct record_words {
    uint32_t header, bind_point, variable, type;
} record_words;

static record_words words_for(uint32_t model)
{
    return model < 50 ? (record_words){7, 8, 6, 4} : (record_words){15, model == 50 ? 8 : 10, 10, 9};
}

typedef struct reader {
    sm5_program *program;
    sm5_chunk_reader in;
    record_words words;
    uint32_t nodes;
    bool out_of_memory;
} reader;

/* A node named by the first word of `record`, or NULL after a fault. */
static sm5_hlsl_node *new_node(reader *r, uint32_t record)
{
    r->in.damaged |= ++r->nodes > MAX_NODES;
    if (r->in.damaged) {
        return NULL;
    }
    sm5_hlsl_node *node = sm5_arena_alloc(&r->program->arena, sizeof *node);
    r->out_of_memory |= !node;
    if (node) {
        node->about.name = sm5_chunk_string(&r->in, sm5_chunk_word(&r->in, record, 0));
    }
    return node;
}

static void read_type(reader *r, uint32_t at, sm5_hlsl_node *node, uint32_t depth)
{
    sm5_chunk_reader *in = &r->in;
    node->class = (sm5_class)(sm5_chunk_word(in, at, 0) & 0xffff);
    node->base = sm5_chunk_word(in, at, 0) >> 16;
    node->about.rows = sm5_chunk_word(in, at, 1) & 0xffff;
    node->about.columns = sm5_chunk_word(in, at, 1) >> 16;
    node->about.elements = sm5_chunk_word(in, at, 2) & 0xffff;
    const uint32_t name = r->words.type > 8 ? sm5_chunk_word(in, at, 8) : 0;
    node->about.type_name = name ? sm5_chunk_string(in, name) : "";
    const uint32_t count = node->class == SM5_CLASS_STRUCT ? sm5_chunk_word(in, at, 2) >> 16 : 0;
    in->damaged |= depth > SM5_MAX_STRUCT_DEPTH;
    sm5_hlsl_node **link = &node->members;
    for (uint32_t i = 0; i < count; i++, link = &(*link)->next) {
        const uint32_t member = sm5_chunk_word(in, at, 3) + 4 * MEMBER_WORDS * i;
        *link = new_node(r, member);
        if (!*link) {
            return;
        }
        (*link)->about.offset = sm5_chunk_word(in, member, 2);
        read_type(r, sm5_chunk_word(in, member, 1), *link, depth + 1);
    }
}

static void read_variable(reader *r, uint32_t at, sm5_hlsl_node *node)
{
    sm5_chunk_reader *in = &r->in;
    node->about.offset = sm5_chunk_word(in, at, 1);
    node->stated_size = sm5_chunk_word(in, at, 2);
    node->about.unused = !(sm5_chunk_word(in, at, 3) & USED_FLAG);
    read_type(r, sm5_chunk_word(in, at, 4), node, 1);
    const uint32_t initial = sm5_chunk_word(in, at, 5);
    if (initial && sm5_chunk_holds(in, initial, 1, node->stated_size)) {
        node->about.initial = in->bytes + initial;
        r->nodes += node->stated_size / 16;
    }
}

static void read_block(reader *r, uint32_t at)
{
    sm5_hlsl_node *root = new_node(r, at);
    sm5_definition *block = root ? SM5_PUSH(r->program->reflection.blocks) : NULL;
    if (!block) {
        r->out_of_memory |= root != NULL;
        return;
    }
    *block = (sm5_definition){(sm5_definition_kind)sm5_chunk_word(&r->in, at, 5), root};
    r->in.damaged |= !sm5_name_of(sm5_block_names, block->kind);
    root->stated_size = sm5_chunk_word(&r->in, at, 3);
    sm5_hlsl_node **link = &root->members;
    for (uint32_t i = 0; i < sm5_chunk_word(&r->in, at, 1); i++, link = &(*link)->next) {
        const uint32_t variable = sm5_chunk_word(&r->in, at, 2) + 4 * r->words.variable * i;
        *link = new_node(r, variable);
        if (!*link) {
            return;
        }
        read_variable(r, variable, *link);
    }
}

static void read_bind_point(reader *r, uint32_t at)
{
    uint32_t w[10] = {0};
    for (uint32_t i = 0; i < r->words.bind_point; i++) {
        w[i] = sm5_chunk_word(&r->in, at, i);
    }
    sm5_bind_point *point = SM5_PUSH(r->program->reflection.bind_points);
    r->out_of_memory |= !point;
    r->in.damaged |= !sm5_bind_type_at(w[1]);
    if (point) {
        *point = (sm5_bind_point){sm5_chunk_string(&r->in, w[0]), w[1], w[2], w[3], w[4], w[5], w[6], w[7], w[8], w[9]};
    }
}

sm5_status sm5_read_definitions(sm5_program *program)
{
    reader r = {.program = program};
    sm5_chunk_reader *in = &r.in;
    in->bytes = sm5_find_chunk(program, "RDEF", &in->size);
    if (!in->bytes) {
        return SM5_OK;
    }
    const uint32_t version = sm5_chunk_word(in, 0, 4);
    r.words = words_for(10 * sm5_field(version, 8, 8) + sm5_field(version, 0, 8));
    program->reflection.creator = sm5_chunk_string(in, sm5_chunk_word(in, 0, 6));
    for (uint32_t i = 0; !r.out_of_memory && i < sm5_chunk_word(in, 0, 0); i++) {
        read_block(&r, sm5_chunk_word(in, 0, 1) + 4 * BLOCK_WORDS * i);
    }
    for (uint32_t i = 0; !r.out_of_memory && i < sm5_chunk_word(in, 0, 2); i++) {
        read_bind_point(&r, sm5_chunk_word(in, 0, 3) + 4 * r.words.bind_point * i);
    }
    return r.out_of_memory ? SM5_ERR_MEMORY : in->damaged ? SM5_ERR_FORMAT : SM5_OK;
}

static uint32_t count_members(const sm5_hlsl_node *node)
{
    uint32_t count = 0;
    for (const sm5_hlsl_node *member = node->members; member; member = member->next) {
        count++;
    }
    return count;
}

static uint32_t write_type(sm5_chunk_writer *out, record_words words, const sm5_hlsl_node *node)
{
    const sm5_layout *about = &node->about;
    const uint32_t count = count_members(node);
    const uint32_t members = count ? sm5_chunk_add_words(out, NULL, MEMBER_WORDS * count) : 0;
    uint32_t at = members;
    for (const sm5_hlsl_node *member = node->members; member; member = member->next, at += 4 * MEMBER_WORDS) {
        const uint32_t name = sm5_chunk_add_string(out, member->about.name);
        const uint32_t record[] = {name, write_type(out, words, member), member->about.offset};
        sm5_chunk_set(out, at, record, MEMBER_WORDS);
    }
    const uint32_t shape = count ? 1 | about->scalar_count << 16 : about->rows | about->columns << 16;
    const uint32_t name = words.type > 8 && *about->type_name ? sm5_chunk_add_string(out, about->type_name) : 0;
    const uint32_t record[] = {node->class | node->base << 16, shape, about->elements | count << 16,
                               members, [8] = name};
    return sm5_chunk_add_words(out, record, words.type);
}

static void write_variable(sm5_chunk_writer *out, record_words words, uint32_t at, const sm5_hlsl_node *node)
{
    const sm5_layout *about = &node->about;
    const uint32_t flags = (about->unused ? 0 : USED_FLAG) | (node->class == SM5_CLASS_INTERFACE ? INTERFACE_FLAG : 0);
    const uint32_t name = sm5_chunk_add_string(out, about->name);
    const uint32_t type = write_type(out, words, node);
    const uint32_t initial = about->initial ? sm5_chunk_add(out, about->initial, node->stated_size) : 0;
    const uint32_t record[] = {name, about->offset, node->stated_size, flags, type, initial, SM5_NONE, 0, SM5_NONE, 0};
    sm5_chunk_set(out, at, record, words.variable);
}

static void write_block(sm5_chunk_writer *out, record_words words, uint32_t at, const sm5_definition *block)
{
    const sm5_hlsl_node *root = block->root;
    const uint32_t count = count_members(root);
    const uint32_t name = sm5_chunk_add_string(out, root->about.name);
    uint32_t variable = sm5_chunk_add_words(out, NULL, (uint64_t)words.variable * count);
    sm5_chunk_set(out, at, (const uint32_t[]){name, count, variable, root->stated_size, 0, block->kind}, BLOCK_WORDS);
    for (const sm5_hlsl_node *node = root->members; node; node = node->next, variable += 4 * words.variable) {
        write_variable(out, words, variable, node);
    }
}

/* The comments leave out the stride of a structured buffer, which the chunk keeps in `samples`. */
static uint32_t samples_or_stride(const sm5_program *program, const sm5_bind_point *point)
{
    const uint32_t number = program->model == 51 ? point->range : point->first;
    const sm5_resource_info *info =
        sm5_program_resource(program, sm5_resource_number(program, sm5_bind_type_at(point->type)->file, number));
    return info && info->dimension == SM5_DIM_STRUCTURED ? info->stride : point->samples;
}

void sm5_write_definitions(sm5_chunk_writer *out, const sm5_program *program)
{
    static const uint32_t stage_tags[SM5_STAGE_COUNT] = {0xffff, 0xfffe, 0x4753, 0x4853, 0x4453, 0x4353};
    const sm5_reflection *reflection = &program->reflection;
    const record_words words = words_for(program->model);
    sm5_chunk_add_words(out, NULL, words.header);
    const uint32_t points = sm5_chunk_add_words(out, NULL, (uint64_t)words.bind_point * reflection->bind_points.count);
    const uint32_t blocks = sm5_chunk_add_words(out, NULL, (uint64_t)BLOCK_WORDS * reflection->blocks.count);
    for (uint32_t i = 0; i < reflection->bind_points.count; i++) {
        const sm5_bind_point *p = &reflection->bind_points.items[i];
        const uint32_t name = sm5_chunk_add_string(out, p->name);
        const uint32_t samples = samples_or_stride(program, p);
        const uint32_t record[] = {name,     p->type,  p->return_type, p->dimension, samples,
                                   p->first, p->count, p->flags,       p->space,     p->range};
        sm5_chunk_set(out, points + 4 * words.bind_point * i, record, words.bind_point);
    }
    for (uint32_t i = 0; i < reflection->blocks.count; i++) {
        write_block(out, words, blocks + 4 * BLOCK_WORDS * i, &reflection->blocks.items[i]);
    }
    const uint32_t version = stage_tags[program->stage] << 16 | program->model / 10 << 8 | program->model % 10;
    const uint32_t creator = sm5_chunk_add_string(out, reflection->creator ? reflection->creator : "sm5dbg");
    const uint32_t tag = sm5_load32(program->model == 51 ? "\x13\x13\x44\x25" : "RD11");
    /* clang-format off */
    const uint32_t header[15] = {
        reflection->blocks.count, blocks, reflection->bind_points.count, points, version, NO_PRESHADER_FLAG, creator,
        tag, 4 * words.header, 4 * BLOCK_WORDS, 4 * words.bind_point, 4 * words.variable, 4 * words.type,
        4 * MEMBER_WORDS};
    /* clang-format on */
    sm5_chunk_set(out, 0, header, words.header);
}
