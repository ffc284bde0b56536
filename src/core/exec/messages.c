#include "exec/messages.h"

#include <stdlib.h>

enum { MOST_VALUES = 64 };

/* The op's detail: the low and the high word of each value. Only a double has a high one. */
typedef struct arguments {
    uint32_t count;
    sm5_ref words[MOST_VALUES][2];
} arguments;

/* One conversion of a format, such as "%-8.3f". */
typedef struct conversion {
    char flags[6];
    int width, precision; /* a negative precision is none */
    char letter;
} conversion;

/* Nothing longer fits a message. */
static int read_size(const char **at)
{
    char *end = NULL;
    const unsigned long size = **at >= '0' && **at <= '9' ? strtoul(*at, &end, 10) : 0;
    *at = end ? end : *at;
    return (int)sm5_min64(size, 200);
}

/* Reads what follows a '%'. */
static conversion read_conversion(const char **at)
{
    conversion c = {.precision = -1};
    for (size_t count = 0; **at && strchr("-+ #0", **at); ++*at) {
        if (!strchr(c.flags, **at)) {
            c.flags[count++] = **at;
        }
    }
    c.width = read_size(at);
    if (**at == '.') {
        ++*at;
        c.precision = read_size(at);
    }
    *at += strspn(*at, "hlL");
    c.letter = **at;
    *at += c.letter != '\0';
    return c;
}

static void add_value(sm5_text *text, conversion c, const sm5_row *low, const sm5_row *high, uint32_t lane)
{
    const uint64_t bits = low->lane[lane] | (uint64_t)(high ? high->lane[lane] : 0) << 32;
    double real = sm5_float((uint32_t)bits);
    if (high) {
        memcpy(&real, &bits, sizeof real);
    }
    char format[16]; /* made only of what read_conversion() let through */
    sm5_text built = SM5_TEXT_OVER(format);
    sm5_text_printf(&built, "%%%s*.*%c", c.flags, c.letter);
    if (sm5_has_bit(low->undefined | (high ? high->undefined : 0), lane)) {
        sm5_text_add(text, "undefined");
    } else if (c.letter == 'c') {
        sm5_text_printf(text, "%c", bits & 0xff ? (char)bits : ' ');
    } else if (strchr("diuxXo", c.letter)) {
        sm5_text_printf(text, format, c.width, c.precision, (uint32_t)bits);
    } else {
        sm5_text_printf(text, format, c.width, c.precision, real);
    }
}

static void format_message(const sm5_machine *machine, const char *format, const arguments *values, uint32_t lane,
                           sm5_text *text)
{
    for (uint32_t used = 0; *format;) {
        const char *start = format;
        if (*format != '%') {
            format += strcspn(format, "%");
            sm5_text_printf(text, "%.*s", (int)(format - start), start);
            continue;
        }
        format++;
        const conversion c = read_conversion(&format);
        if (c.letter && strchr("diuxXocfFeEgG", c.letter) && used < values->count) {
            const sm5_ref *words = values->words[used++];
            add_value(text, c, sm5_row_at(machine, words[0]),
                      words[1] == SM5_NO_REF ? NULL : sm5_row_at(machine, words[1]), lane);
        } else {
            sm5_text_printf(text, "%.*s", c.letter == '%' ? 1 : (int)(format - start), start);
        }
    }
}

static void describe_error(const void *context, uint32_t lane, sm5_text *message, sm5_text *outcome)
{
    (void)lane;
    (void)outcome;
    sm5_text_add(message, "calls errorf(\"");
    for (const char *at = context; *at; at++) { /* a finding goes into JSON, which takes only valid UTF-8 */
        sm5_text_printf(message, "%c", *at >= ' ' && *at <= '~' ? *at : ' ');
    }
    sm5_text_add(message, "\")");
}

static void keep(sm5_machine *machine, const sm5_shader_message *message)
{
    const size_t end = (size_t)(machine->at.messages + 1) * sizeof *message;
    if (end > machine->messages->size && !sm5_store_grow(machine->messages, 2 * end)) {
        machine->checker.out_of_memory = true;
        return;
    }
    memcpy(sm5_store_write(machine->messages, end - sizeof *message, sizeof *message), message, sizeof *message);
    machine->at.messages++;
}

static void say(sm5_machine *machine, const sm5_op *op)
{
    const sm5_statement *statement = machine->program->instructions.items[op->instruction];
    const sm5_scene scene = sm5_scene_of(machine, op->instruction);
    SM5_EACH_BIT (lane, machine->active) {
        sm5_shader_message message = {
            .thread = sm5_thread_id(&machine->grid, (sm5_thread){scene.first.group, scene.first.index + lane}),
            .instruction = op->instruction,
            .is_error = statement->info->code == SM5_OP_ERRORF,
        };
        sm5_text text = SM5_TEXT_OVER(message.text);
        const bool kept = machine->at.messages < SM5_MESSAGES_KEPT;
        if (kept || message.is_error) {
            format_message(machine, statement->message.format, op->detail, lane, &text);
        }
        if (kept) {
            keep(machine, &message);
        } else {
            machine->at.messages++;
        }
        sm5_raise(machine, op->instruction, SM5_RULE_ERRORF, SM5_NO_NAME, message.is_error ? sm5_lane_bit(lane) : 0,
                  describe_error, message.text);
    }
}

void sm5_lower_message(sm5_lowering *l)
{
    const sm5_message *message = &l->statement->message;
    arguments values = {.count = sm5_min(message->count, MOST_VALUES)};
    for (uint32_t i = 0; i < values.count; i++) {
        const sm5_operand *value = &message->values[i];
        const bool wide = sm5_components_read(l->machine->program, l->statement, value) == 3;
        values.words[i][0] = sm5_source_row(l, value, 0);
        values.words[i][1] = wide ? sm5_source_row(l, value, 1) : SM5_NO_REF;
    }
    sm5_add_op(l, say, SM5_NO_REF, NULL, 0, sm5_keep_detail(l, &values, sizeof values));
}
