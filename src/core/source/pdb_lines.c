/* Lines. A module's line tables place each instruction in the entry point, and each inlined call has a small program
 * of annotations that places it in the callee. Both give an instruction a statement and then an expression. */
#include "source/pdb.h"

enum { DEBUG_S_LINES = 0xf2, DEBUG_S_FILECHKSMS = 0xf4, DEBUG_S_INLINEELINES = 0xf6 };
enum { HAS_COLUMNS = 1, HAS_EXTRA_FILES = 1 };

/* The code from `offset` on comes from this span. */
typedef struct row {
    uint64_t offset;
    const sm5_source_file *file;
    sm5_source_span span;
    bool is_statement;
} row;

uint32_t sm5_instruction_from(const sm5_program *program, uint64_t offset)
{
    uint32_t low = 0;
    uint32_t high = program->instructions.count;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (program->instructions.items[middle]->offset < offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* A file is known by the offset of its checksum, which starts with the offset of its path. */
static const sm5_source_file *file_at(sm5_pdb *pdb, uint32_t id)
{
    sm5_reader checksum = sm5_reader_from(pdb->checksums, id);
    sm5_reader name = sm5_reader_from(pdb->names, sm5_read32(&checksum));
    const char *path = sm5_read_string(&name);
    const bool sound = sm5_pdb_check(pdb, !checksum.overrun && !name.overrun, "list of files");
    const sm5_text_file *file = sound ? sm5_intern_file(pdb->builder, path) : NULL;
    return file ? &file->info : NULL;
}

static void place_instructions(sm5_pdb *pdb, sm5_activation *scope, const row *from, uint32_t first, uint32_t end)
{
    for (uint32_t i = first; i < end && from->file && from->span.line && sm5_build_spend(pdb->builder, 4); i++) {
        sm5_source_frame *frame = sm5_enter_frame(pdb->builder, i, scope);
        if (frame && (from->is_statement || !frame->file)) {
            frame->file = from->file;
            frame->statement = from->span;
        }
        if (frame && !from->is_statement && frame->file == from->file) {
            frame->expression = from->span;
        }
    }
}

/* False past the last. */
static bool next_subsection(sm5_pdb *pdb, sm5_reader *subsections, uint32_t *kind, sm5_reader *body)
{
    if (subsections->left == 0) {
        return false;
    }
    *kind = sm5_read32(subsections);
    *body = sm5_read_part(subsections, sm5_read32(subsections));
    sm5_read_skip(subsections, sm5_min64((0 - body->left) % 4, subsections->left));
    return sm5_pdb_check(pdb, !body->overrun, "line table") && sm5_build_spend(pdb->builder, body->left + 8);
}

/* Goes through the rows of one line table, which has a block for each run of code from one file. */
typedef struct table {
    sm5_reader blocks, lines, columns;
    uint32_t base, code_size;
    bool has_columns;
    row row;
} table;

static table open_table(sm5_reader body)
{
    table t = {.base = sm5_read32(&body)};
    sm5_read_skip(&body, 2); /* the section */
    t.has_columns = sm5_read16(&body) & HAS_COLUMNS;
    t.code_size = sm5_read32(&body);
    t.blocks = body;
    return t;
}

static bool next_row(sm5_pdb *pdb, table *t)
{
    while (t->lines.left == 0 && t->blocks.left > 0) {
        t->row.file = file_at(pdb, sm5_read32(&t->blocks));
        const uint64_t count = sm5_read32(&t->blocks);
        sm5_read_skip(&t->blocks, 4); /* the block's size */
        t->lines = sm5_read_part(&t->blocks, 8 * count);
        t->columns = sm5_read_part(&t->blocks, t->has_columns ? 4 * count : 0);
    }
    if (!sm5_pdb_check(pdb, !t->blocks.overrun, "line table") || t->lines.left == 0) {
        return false;
    }
    t->row.offset = (uint64_t)t->base + sm5_read32(&t->lines);
    const uint32_t word = sm5_read32(&t->lines);
    t->row.span.line = sm5_field(word, 0, 24);
    t->row.span.end_line = t->row.span.line + sm5_field(word, 24, 7);
    t->row.is_statement = sm5_field(word, 31, 1);
    t->row.span.column = sm5_read16(&t->columns);
    t->row.span.end_column = sm5_read16(&t->columns);
    return true;
}

/* A PDB holds no hash of its shader. But it has a row for every instruction, so their lengths are its fingerprint. */
static void check_fit(sm5_pdb *pdb, table t)
{
    const sm5_program *program = pdb->builder->program;
    const uint64_t size = 4 * (uint64_t)program->tokens.count;
    bool fits = (uint64_t)t.base + t.code_size <= size && (t.base > 0 || t.code_size == size);
    const sm5_statement *statements = program->statements.items;
    for (uint32_t i = 0; fits && next_row(pdb, &t);) {
        i = statements[i].offset > t.row.offset && sm5_build_spend(pdb->builder, i) ? 0 : i;
        while (i + 1 < program->statements.count && statements[i].offset < t.row.offset) {
            i++;
        }
        fits = statements[i].offset == t.row.offset;
    }
    if (!fits) {
        sm5_build_fail(pdb->builder, SM5_ERR_FORMAT, "it describes another shader, or another build of this one");
    }
}

static void add_files(sm5_pdb *pdb)
{
    for (sm5_reader rest = pdb->checksums; rest.left > 0;) {
        file_at(pdb, (uint32_t)(pdb->checksums.left - rest.left));
        sm5_read_skip(&rest, 4);
        const uint32_t hash_size = sm5_read8(&rest);
        sm5_read_skip(&rest, (hash_size + 5) / 4 * 4 - 1); /* the hash's kind, the hash and padding */
    }
}

void sm5_index_subsections(sm5_pdb *pdb, sm5_reader subsections)
{
    uint32_t kind = 0;
    sm5_reader body;
    pdb->checksums = pdb->inlinees = (sm5_reader){0};
    for (sm5_reader rest = subsections; next_subsection(pdb, &rest, &kind, &body);) {
        if (kind == DEBUG_S_FILECHKSMS) {
            pdb->checksums = body;
        } else if (kind == DEBUG_S_INLINEELINES) {
            pdb->inlinees = body;
        }
    }
    add_files(pdb);
    while (next_subsection(pdb, &subsections, &kind, &body)) {
        if (kind == DEBUG_S_LINES && pdb->builder->program->statements.count > 0) {
            check_fit(pdb, open_table(body));
        }
    }
}

void sm5_read_line_tables(sm5_pdb *pdb, sm5_reader subsections, sm5_activation *scope, uint32_t first, uint32_t end)
{
    const sm5_program *program = pdb->builder->program;
    uint32_t kind = 0;
    sm5_reader body;
    while (next_subsection(pdb, &subsections, &kind, &body)) {
        for (table t = open_table(body); kind == DEBUG_S_LINES && next_row(pdb, &t);) {
            place_instructions(pdb, scope, &t.row, sm5_max(first, sm5_instruction_from(program, t.row.offset)),
                               sm5_min(end, sm5_instruction_from(program, t.row.offset + 1)));
        }
    }
}

typedef enum annotation {
    END,
    SET_OFFSET,
    SET_SECTION,
    ADD_OFFSET,
    SET_LENGTH,
    SET_FILE,
    ADD_LINE,
    SET_LINE_COUNT,
    SET_IS_STATEMENT,
    SET_COLUMN,
    ADD_END_COLUMN,
    ADD_OFFSET_AND_LINE,
    SET_LENGTH_AND_ADD_OFFSET,
    SET_END_COLUMN,
} annotation;

/* Runs annotations. Those that add to the offset start a row, which lasts until the next or for a stated length. */
typedef struct annotator {
    sm5_pdb *pdb;
    sm5_activation *scope;
    row next, open; /* `open` has no file if there is none */
    uint32_t further_lines;
} annotator;

/* One, two or four bytes, high byte first. The first one's top bits say which. */
static uint32_t read_compressed(sm5_reader *reader)
{
    const uint32_t first = sm5_read8(reader);
    const uint32_t more = first < 0x80 ? 0 : first < 0xc0 ? 1 : 3;
    uint32_t value = more ? first & 0x3f : first;
    for (uint32_t i = 0; i < more; i++) {
        value = value << 8 | sm5_read8(reader);
    }
    return value;
}

/* The sign is the lowest bit. */
static uint32_t add_signed(uint32_t to, uint32_t operand)
{
    return (operand & 1 ? to - operand / 2 : to + operand / 2) & SM5_MAX_SOURCE_LINE;
}

static void close_row(annotator *a, uint64_t end)
{
    const sm5_program *program = a->pdb->builder->program;
    place_instructions(a->pdb, a->scope, &a->open, sm5_instruction_from(program, a->open.offset),
                       sm5_instruction_from(program, end));
    a->open.file = NULL;
}

static void open_row(annotator *a, uint32_t distance)
{
    a->next.offset += distance;
    a->next.span.end_line = a->next.span.line + a->further_lines;
    close_row(a, a->next.offset);
    a->open = a->next;
}

static void annotate(annotator *a, annotation code, sm5_reader *operands)
{
    const uint32_t operand = read_compressed(operands);
    sm5_source_span *span = &a->next.span;
    switch (code) {
    case SET_OFFSET:
        a->next.offset = operand;
        break;
    case ADD_OFFSET:
        open_row(a, operand);
        break;
    case ADD_OFFSET_AND_LINE:
        span->line = add_signed(span->line, operand >> 4);
        open_row(a, operand & 0xf);
        break;
    case SET_LENGTH_AND_ADD_OFFSET:
        open_row(a, read_compressed(operands));
        close_row(a, a->next.offset + operand); /* the next distance counts from this row's start */
        break;
    case SET_LENGTH:
        a->next.offset += operand;
        close_row(a, a->next.offset);
        break;
    case SET_FILE:
        a->next.file = file_at(a->pdb, operand);
        break;
    case ADD_LINE:
        span->line = add_signed(span->line, operand);
        break;
    case SET_LINE_COUNT:
        a->further_lines = operand;
        break;
    case SET_IS_STATEMENT:
        a->next.is_statement = operand != 0;
        break;
    case SET_COLUMN:
        span->column = operand;
        break;
    case ADD_END_COLUMN:
        span->end_column = add_signed(span->end_column, operand);
        break;
    case SET_END_COLUMN:
        span->end_column = operand;
        break;
    default:
        sm5_pdb_check(a->pdb, code == SET_SECTION, "record of an inlined call");
    }
}

/* Where a function that is inlined starts. */
static row inlinee_start(sm5_pdb *pdb, uint32_t id)
{
    sm5_reader rest = pdb->inlinees;
    const bool has_extra_files = sm5_read32(&rest) == HAS_EXTRA_FILES;
    while (rest.left > 0 && sm5_build_spend(pdb->builder, 4)) {
        const uint32_t inlinee = sm5_read32(&rest);
        const uint32_t file = sm5_read32(&rest);
        const uint32_t line = sm5_read32(&rest) & SM5_MAX_SOURCE_LINE;
        if (inlinee == id) {
            return (row){.file = file_at(pdb, file), .span.line = line};
        }
        sm5_read_skip(&rest, has_extra_files ? 4 * (uint64_t)sm5_read32(&rest) : 0);
    }
    return (row){0};
}

void sm5_read_annotations(sm5_pdb *pdb, sm5_reader annotations, sm5_activation *scope, uint32_t id, uint32_t base)
{
    annotator a = {.pdb = pdb, .scope = scope, .next = inlinee_start(pdb, id)};
    a.next.offset = base;
    a.next.is_statement = true;
    while (annotations.left > 0 && *annotations.at != END) {
        annotate(&a, (annotation)read_compressed(&annotations), &annotations);
    }
    sm5_pdb_check(pdb, !annotations.overrun, "record of an inlined call");
}
