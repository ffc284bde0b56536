/* The little that a listing says: `#line 12 "a.hlsl"` before an instruction, and `// r0.x <- p.pos.x` after the one
 * that writes it. It never says when a register stops holding a variable, so every doubt ends a residence. */
#include "base/file.h"
#include "base/limits.h"
#include "base/scan.h"
#include "source/variables.h"

#include <stdlib.h>

enum { PATH_SIZE = 1024, COMPONENT_BYTES = 4 };

/* A residence that has not ended yet. */
typedef struct tenancy {
    const sm5_variable *variable;
    sm5_residence *residence;
    uint32_t nesting; /* of the instruction that began it */
} tenancy;

typedef struct reader {
    sm5_builder *builder;
    sm5_activation *scope;
    const sm5_source_file *file;
    uint32_t line;
    uint32_t next; /* the instruction that comes next */
    uint32_t scalar_count;
    SM5_ARRAY(tenancy) tenancies;
} reader;

static void end_tenancy(reader *r, uint32_t i)
{
    r->tenancies.items[i].residence->end = r->next;
    r->tenancies.items[i] = r->tenancies.items[--r->tenancies.count];
}

static bool is_register(const sm5_operand *operand, sm5_home home)
{
    return operand->file == home.file && (operand->index_count == 0 || operand->index[0].offset == home.number);
}

static bool writes(const sm5_statement *statement, sm5_home home)
{
    for (uint32_t i = 0; i < statement->operand_count; i++) {
        const sm5_operand *operand = &statement->operands[i];
        if (sm5_role_is_result(operand->role) && is_register(operand, home) &&
            sm5_has_bit(operand->mask, home.byte / COMPONENT_BYTES)) {
            return true;
        }
    }
    return false;
}

/* Whether code that runs before the thread is next after this instruction, but stands later, may write there. */
static bool written_out_of_order(reader *r, const sm5_statement *statement, sm5_home home)
{
    const sm5_opcode code = statement->info->code;
    const uint32_t end = code == SM5_OP_LOOP ? statement->target : 0;
    for (uint32_t i = r->next; i < end && sm5_build_spend(r->builder, 4); i++) {
        if (writes(r->builder->program->instructions.items[i], home)) {
            return true;
        }
    }
    return home.file == SM5_FILE_TEMP && (code == SM5_OP_CALL || code == SM5_OP_CALLC || code == SM5_OP_LABEL);
}

static void pass_instruction(reader *r)
{
    const sm5_statement *statement = r->builder->program->instructions.items[r->next];
    sm5_source_frame *frame = r->file ? sm5_enter_frame(r->builder, r->next, r->scope) : NULL;
    if (frame) {
        frame->file = r->file;
        frame->statement = (sm5_source_span){.line = r->line, .end_line = r->line};
        frame->approximate = true;
    }
    r->next++;
    const sm5_opcode code = statement->info->code;
    const bool starts_arm = code == SM5_OP_CASE || code == SM5_OP_DEFAULT;
    const uint32_t nesting = statement->about.nesting - (starts_arm && statement->about.nesting > 0);
    for (uint32_t i = r->tenancies.count; i-- > 0 && sm5_build_spend(r->builder, 4);) {
        const tenancy *t = &r->tenancies.items[i];
        if (t->nesting > nesting || writes(statement, t->residence->home) ||
            written_out_of_order(r, statement, t->residence->home)) {
            end_tenancy(r, i);
        }
    }
}

static sm5_hlsl_type *new_scalar(reader *r)
{
    sm5_hlsl_type *type = sm5_build_alloc(r->builder, sizeof *type);
    if (type) {
        *type = (sm5_hlsl_type){.kind = SM5_HLSL_UNTYPED, .size = COMPONENT_BYTES};
    }
    return type;
}

/* Variables of one name are taken for one, except that a scalar is not the same as something with members. */
static sm5_variable *intern_variable(reader *r, const char *name, size_t length, bool scalar)
{
    for (sm5_variable *v = r->scope->variables; v && sm5_build_spend(r->builder, length); v = v->next) {
        if (sm5_is_named(v->info.name, name, length) && sm5_is_scalar(v->type) == scalar) {
            return v;
        }
    }
    const char *kept = sm5_build_string(r->builder, name, length);
    sm5_hlsl_type *type = new_scalar(r);
    if (!type) {
        return NULL;
    }
    type->kind = scalar ? SM5_HLSL_UNTYPED : SM5_HLSL_STRUCT;
    return sm5_add_variable(r->builder, r->scope, kept, type, SM5_VARIABLE_LOCAL);
}

/* Only scalars have offsets, each its own, so that a struct can grow. */
static sm5_hlsl_member *intern_member(reader *r, sm5_hlsl_type *whole, const char *name, size_t length, bool scalar)
{
    sm5_hlsl_member **link = &whole->members;
    for (; *link && sm5_build_spend(r->builder, length); link = &(*link)->next) {
        if (sm5_is_named((*link)->name, name, length)) {
            return sm5_is_scalar((*link)->type) == scalar ? *link : NULL;
        }
    }
    const char *kept = sm5_build_string(r->builder, name, length);
    sm5_hlsl_type *type = new_scalar(r);
    sm5_hlsl_member *member = sm5_build_alloc(r->builder, sizeof *member);
    if (member) {
        type->kind = scalar ? SM5_HLSL_UNTYPED : SM5_HLSL_STRUCT;
        *member = (sm5_hlsl_member){NULL, kept, type, scalar ? COMPONENT_BYTES * r->scalar_count++ : 0};
        *link = member;
    }
    return member;
}

static bool ends_path(char c)
{
    return c != '.' && c != '[';
}

/* The variable of a path, which grows to hold it. */
static sm5_variable *intern_path(reader *r, const char *path, uint32_t *offset)
{
    size_t length = sm5_variable_name_length(path);
    sm5_variable *variable = length ? intern_variable(r, path, length, ends_path(path[length])) : NULL;
    sm5_hlsl_type *type = variable ? variable->type : NULL;
    *offset = 0;
    for (uint32_t depth = 0; type && !ends_path(path[length]); depth++) {
        path += length + (path[length] == '.');
        length = *path == '[' ? 1 + strspn(path + 1, "0123456789") : sm5_variable_name_length(path);
        length += *path == '[' && path[length] == ']';
        const bool sound = length > 0 && depth < SM5_MAX_SOURCE_DEPTH;
        const sm5_hlsl_member *member = sound ? intern_member(r, type, path, length, ends_path(path[length])) : NULL;
        type = member ? member->type : NULL;
        *offset = member ? member->offset : 0;
    }
    return type ? variable : NULL;
}

static void begin_tenancy(reader *r, sm5_home home, const char *path)
{
    sm5_residence residence = {.first = r->next, .end = SM5_NONE, .size = COMPONENT_BYTES, .home = home};
    sm5_variable *variable = intern_path(r, path, &residence.offset);
    if (!variable) {
        return;
    }
    for (uint32_t i = r->tenancies.count; i-- > 0 && sm5_build_spend(r->builder, 1);) {
        if (r->tenancies.items[i].variable == variable && r->tenancies.items[i].residence->offset == residence.offset) {
            end_tenancy(r, i);
        }
    }
    const sm5_instruction_info *next = sm5_program_instruction(r->builder->program, r->next);
    const sm5_instruction_info *last = sm5_program_instruction(r->builder->program, r->next - 1);
    sm5_residence *kept = sm5_add_residence(r->builder, variable, residence);
    tenancy *added = kept ? SM5_PUSH(r->tenancies) : NULL;
    if (added) {
        *added = (tenancy){variable, kept, sm5_max(last ? last->nesting : 0, next ? next->nesting : 0)};
    } else {
        sm5_build_fail(r->builder, SM5_ERR_MEMORY, "out of memory");
    }
}

/* Reads each "r0.x <- path" of a comment. Whole arrays are left out, since their layout is not stated. */
static void read_comment(reader *r, const char *comment)
{
    for (const char *arrow = strstr(comment, " <- "); arrow; arrow = strstr(arrow + 1, " <- ")) {
        sm5_scanner scanner = {arrow, NULL};
        while (scanner.at > comment && !strchr(" ;/", scanner.at[-1])) {
            scanner.at--;
        }
        char word[SM5_NAME_SIZE];
        uint8_t components[4];
        sm5_home home = {0};
        if (sm5_scan_word(&scanner, word, sizeof word) && sm5_file_by_name(word, &home.file, &home.number) &&
            sm5_scan_accept(&scanner, ".") && sm5_scan_components(&scanner, components) == 1) {
            home.number = home.number == SM5_NONE ? 0 : home.number;
            home.byte = components[0] * COMPONENT_BYTES;
            begin_tenancy(r, home, arrow + strlen(" <- "));
        }
    }
}

/* A listing holds no source text, and the path that it states is another machine's. */
static void read_text_beside(sm5_builder *builder, sm5_text_file *file)
{
    char path[PATH_MAX];
    if (!sm5_find_beside(builder->program, file->info.path, path)) {
        return;
    }
    sm5_bytes bytes;
    const sm5_status status = sm5_read_file(path, SM5_MAX_TEXT_BYTES, &bytes, NULL);
    if (status == SM5_OK) {
        sm5_set_file_text(builder, file, bytes.data, bytes.size);
    } else if (status == SM5_ERR_MEMORY) {
        sm5_build_fail(builder, status, "out of memory");
    }
    free(bytes.data);
}

static void read_line(reader *r, const char *text, uint32_t number)
{
    const sm5_program *program = r->builder->program;
    char path[PATH_SIZE];
    if (sm5_read_line_directive(text, &r->line, path, sizeof path)) {
        const sm5_text_file *file = *path ? sm5_intern_file(r->builder, path) : NULL;
        r->file = file ? &file->info : r->file;
        return;
    }
    while (r->next < program->instructions.count && program->instructions.items[r->next]->place <= number) {
        pass_instruction(r);
    }
    const char *comment = strstr(text, "//");
    if (comment) {
        read_comment(r, comment);
    }
}

void sm5_read_listing_comments(sm5_builder *builder)
{
    reader r = {.builder = builder, .scope = sm5_add_scope(builder, NULL, NULL)};
    char *copy = strdup(builder->program->listing);
    if (!copy) {
        sm5_build_fail(builder, SM5_ERR_MEMORY, "out of memory");
    }
    char *text = copy;
    for (uint32_t number = 1; text && builder->status == SM5_OK; number++) {
        char *end = strchr(text, '\n');
        if (end) {
            *end++ = '\0';
        }
        read_line(&r, text, number);
        text = end;
    }
    free(copy);
    free(r.tenancies.items);
    if (!r.file) {
        sm5_build_fail(builder, SM5_ERR_NOT_FOUND, "no #line names a file; compile it with fxc /Zi");
    }
    for (sm5_text_file *file = r.file ? builder->source->files : NULL; file; file = file->next) {
        read_text_beside(builder, file);
    }
}
