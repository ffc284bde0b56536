/* From bytes to a validated program. */
#include "base/encoding.h"
#include "base/file.h"
#include "base/limits.h"
#include "program/print.h"
#include "program/program.h"

#include <inttypes.h>
#include <stdlib.h>

static void add_place(sm5_text *text, const sm5_program *program, const sm5_statement *statement)
{
    sm5_text_printf(text, program->lines.count ? "line %" PRIu32 ": " : "offset 0x%" PRIx32 ": ", statement->place);
}

void sm5_describe_invalid(const sm5_program *program, const sm5_statement *statement, sm5_error *err, const char *rule,
                          const char *format, ...)
{
    if (!err) {
        return;
    }
    sm5_text text = SM5_TEXT_OVER(err->message);
    if (statement) {
        add_place(&text, program, statement);
    }
    va_list arguments;
    va_start(arguments, format);
    sm5_text_vprintf(&text, format, arguments);
    va_end(arguments);
    if (rule) {
        sm5_text_printf(&text, " [%s]", rule);
    }
    err->status = SM5_ERR_FORMAT;
}

sm5_status sm5_program_warn(sm5_program *program, sm5_error *err, const char *format, ...)
{
    char message[sizeof err->message];
    sm5_text text = SM5_TEXT_OVER(message);
    sm5_text_printf(&text, "%s: ", program->name);
    va_list arguments;
    va_start(arguments, format);
    sm5_text_vprintf(&text, format, arguments);
    va_end(arguments);
    const char *kept = sm5_arena_string(&program->arena, message);
    const char **warning = kept ? SM5_PUSH(program->warnings) : NULL;
    if (!warning) {
        return sm5_fail_memory(err);
    }
    *warning = kept;
    return SM5_OK;
}

static sm5_status read_tokens(sm5_program *program, const uint8_t *bytes, size_t size, sm5_error *err)
{
    if (size >= 4 && memcmp(bytes, "DXBC", 4) == 0) {
        return sm5_read_container(program, bytes, size, err);
    }
    char *listing = NULL;
    sm5_status status = sm5_decode_text(bytes, size, &listing, err);
    if (status == SM5_ERR_FORMAT) {
        sm5_error_prefix(err, "neither a container, which starts with \"DXBC\", nor a listing: ");
    }
    if (status == SM5_OK) {
        status = sm5_assemble(program, listing, err);
    }
    free(listing);
    return status;
}

static const char *keep_text(sm5_program *program, const sm5_statement *statement, sm5_detail detail)
{
    sm5_text text = {0};
    sm5_print_statement(&text, program, statement, detail);
    char *printed = sm5_text_take(&text);
    const char *kept = printed ? sm5_arena_string(&program->arena, printed) : NULL;
    free(printed);
    return kept;
}

/* Gives each statement its text, and each instruction its number. */
static sm5_status index_statements(sm5_program *program, sm5_error *err)
{
    for (uint32_t i = 0; i < program->statements.count; i++) {
        sm5_statement *statement = &program->statements.items[i];
        sm5_instruction_info *about = &statement->about;
        about->mnemonic = statement->info->mnemonic;
        about->text = keep_text(program, statement, SM5_DETAIL_FULL);
        about->brief = statement->dimension ? keep_text(program, statement, SM5_DETAIL_BRIEF) : about->text;
        if (!about->text || !about->brief) {
            return sm5_fail_memory(err);
        }
        if (sm5_is_instruction(statement)) {
            sm5_statement **instruction = SM5_PUSH(program->instructions);
            if (!instruction) {
                return sm5_fail_memory(err);
            }
            *instruction = statement;
        }
    }
    return SM5_OK;
}

static sm5_status build(sm5_program *program, const uint8_t *bytes, size_t size, sm5_error *err)
{
    static sm5_status (*const steps[])(sm5_program *, sm5_error *) = {
        sm5_decode, index_statements, sm5_gather_declarations, sm5_validate, sm5_resolve_flow, sm5_reflect,
    };
    sm5_status status = read_tokens(program, bytes, size, err);
    for (size_t i = 0; status == SM5_OK && i < SM5_COUNT(steps); i++) {
        status = steps[i](program, err);
    }
    return status;
}

sm5_status sm5_program_load(const void *bytes, size_t size, const char *name, sm5_program **out, sm5_error *err)
{
    *out = NULL;
    sm5_program *program = calloc(1, sizeof *program);
    if (!program) {
        return sm5_fail_memory(err);
    }
    program->references = 1;
    program->name = sm5_arena_string(&program->arena, name);
    const sm5_status status = program->name ? build(program, bytes, size, err) : sm5_fail_memory(err);
    if (status != SM5_OK) {
        sm5_error_prefix(err, "%s: ", name);
        sm5_program_free(program);
        return status;
    }
    *out = program;
    return SM5_OK;
}

sm5_status sm5_program_open(const char *path, sm5_program **out, sm5_error *err)
{
    sm5_bytes bytes;
    *out = NULL;
    sm5_status status = sm5_read_file(path, SM5_MAX_FILE_BYTES, &bytes, err);
    if (status == SM5_OK) {
        status = sm5_program_load(bytes.data, bytes.size, path, out, err);
    }
    free(bytes.data);
    return status;
}

void sm5_program_free(sm5_program *program)
{
    if (!program || --program->references > 0) {
        return;
    }
    free(program->warnings.items);
    free(program->tokens.items);
    free(program->lines.items);
    free(program->statements.items);
    free(program->instructions.items);
    free(program->resources.items);
    free(program->resource_numbers.entries);
    sm5_reflection_free(&program->reflection);
    free(program->io_registers.items);
    sm5_arena_free(&program->arena);
    free(program);
}
