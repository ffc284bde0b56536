/* What both readers build debug information with. */
#include "source/source.h"

void sm5_build_fail(sm5_builder *builder, sm5_status status, const char *format, ...)
{
    if (builder->status != SM5_OK) {
        return;
    }
    char message[sizeof builder->err->message];
    sm5_text text = SM5_TEXT_OVER(message);
    va_list arguments;
    va_start(arguments, format);
    sm5_text_vprintf(&text, format, arguments);
    va_end(arguments);
    builder->status = sm5_fail(builder->err, status, "%s", message);
}

bool sm5_build_spend(sm5_builder *builder, uint64_t work)
{
    if (work > builder->budget) {
        sm5_build_fail(builder, SM5_ERR_LIMIT, "it describes more than the limit of %u MiB",
                       (unsigned)(SM5_MAX_SOURCE_BYTES >> 20));
        return false;
    }
    builder->budget -= work;
    return builder->status == SM5_OK;
}

void *sm5_build_alloc(sm5_builder *builder, uint64_t size)
{
    if (!sm5_build_spend(builder, size + _Alignof(max_align_t))) {
        return NULL;
    }
    void *memory = sm5_arena_alloc(&builder->program->arena, size);
    if (!memory) {
        builder->status = sm5_fail_memory(builder->err);
    }
    return memory;
}

char *sm5_build_string(sm5_builder *builder, const char *text, size_t length)
{
    char *copy = sm5_build_alloc(builder, length + 1);
    return copy ? memcpy(copy, text, length) : NULL;
}

sm5_builder sm5_build_begin(sm5_program *program, sm5_error *err)
{
    sm5_builder builder = {.program = program, .budget = SM5_MAX_SOURCE_BYTES, .err = err};
    builder.source = sm5_build_alloc(&builder, sizeof *builder.source);
    if (builder.source) {
        builder.source->frames = sm5_build_alloc(&builder, program->instructions.count * sizeof(sm5_frame *));
    }
    return builder;
}

static void finish_frame(sm5_frame *frame)
{
    sm5_source_frame *info = &frame->info;
    const sm5_source_frame *before = frame->scope->latest;
    const uint32_t line = info->statement.line;
    info->text = line >= 1 && line <= info->file->line_count ? info->file->lines[line - 1] : NULL;
    info->starts_statement = !before || before->file != info->file ||
                             memcmp(&before->statement, &info->statement, sizeof info->statement) != 0;
    if (info->expression.line == 0) {
        info->expression = info->statement;
    }
    frame->scope->latest = info;
}

void sm5_build_end(sm5_builder *builder)
{
    if (builder->status != SM5_OK) {
        return;
    }
    for (uint32_t i = 0; i < builder->program->instructions.count; i++) {
        for (sm5_frame *frame = builder->source->frames[i]; frame; frame = (sm5_frame *)frame->info.caller) {
            finish_frame(frame);
        }
    }
    builder->program->source = builder->source;
}

sm5_activation *sm5_add_scope(sm5_builder *builder, sm5_activation *parent, const char *function)
{
    if (parent && parent->depth + 1 >= SM5_MAX_SOURCE_DEPTH) {
        sm5_build_fail(builder, SM5_ERR_LIMIT, "its calls nest more than %u deep", SM5_MAX_SOURCE_DEPTH);
    }
    sm5_activation *scope = sm5_build_alloc(builder, sizeof *scope);
    if (scope) {
        sm5_source *source = builder->source;
        *scope = (sm5_activation){.next = source->globals.next,
                                  .parent = parent,
                                  .function = function,
                                  .id = source->scope_count++,
                                  .depth = parent ? parent->depth + 1 : 0};
        source->globals.next = scope;
    }
    return scope;
}

sm5_variable *sm5_add_variable(sm5_builder *builder, sm5_activation *scope, const char *name, sm5_hlsl_type *type,
                               sm5_variable_kind kind)
{
    sm5_variable *variable = sm5_build_alloc(builder, sizeof *variable);
    if (!variable) {
        return NULL;
    }
    *variable = (sm5_variable){.info = {name, type->name, kind}, .type = type};
    sm5_variable **link = &scope->variables;
    for (; *link; link = &(*link)->next) {
        if (!sm5_build_spend(builder, strlen(name) + 16)) {
            return NULL;
        }
        if (strcmp((*link)->info.name, name) == 0) {
            (*link)->has_namesake = variable->has_namesake = true;
        }
    }
    *link = variable;
    return variable;
}

sm5_residence *sm5_add_residence(sm5_builder *builder, sm5_variable *variable, sm5_residence residence)
{
    sm5_residence *kept = sm5_build_alloc(builder, sizeof *kept);
    if (kept) {
        *kept = residence;
        kept->next = variable->residences;
        variable->residences = kept;
    }
    return kept;
}

sm5_source_frame *sm5_enter_frame(sm5_builder *builder, uint32_t instruction, sm5_activation *scope)
{
    sm5_frame *inner = builder->source->frames[instruction];
    if (inner && inner->scope == scope) {
        return &inner->info;
    }
    sm5_frame *frame = (inner ? inner->scope : NULL) == scope->parent ? sm5_build_alloc(builder, sizeof *frame) : NULL;
    if (!frame) {
        return NULL;
    }
    frame->info =
        (sm5_source_frame){.caller = inner ? &inner->info : NULL, .function = scope->function, .call = scope->id};
    frame->scope = scope;
    builder->source->frames[instruction] = frame;
    return &frame->info;
}
