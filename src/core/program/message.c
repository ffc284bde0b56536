#include "program/message.h"

#include "program/print.h"

static const char escaped[] = "\\\a\b\f\n\r\t\v";
static const char escape_letters[] = "\\abfnrtv";

void sm5_print_message(sm5_text *text, const sm5_message *message)
{
    sm5_text_add(text, " \"");
    for (const char *at = message->format; *at; at++) {
        const char *special = strchr(escaped, *at);
        if (special) {
            sm5_text_printf(text, "\\%c", escape_letters[special - escaped]);
        } else {
            sm5_text_printf(text, (unsigned char)*at < ' ' || *at == 0x7f ? "\\%03o" : "%c", *at);
        }
    }
    sm5_text_add(text, "\"");
    for (uint32_t i = 0; i < message->count; i++) {
        sm5_text_add(text, ", ");
        sm5_print_operand(text, &message->values[i]);
    }
}

size_t sm5_quoted_length(const char *quote)
{
    size_t length = strcspn(quote, "\n");
    while (quote[length - 1] != '"') {
        length--;
    }
    return length;
}

/* Reads one character of a format that ends at `end`. */
static uint8_t unescape(const char **at, const char *end)
{
    const char first = *(*at)++;
    if (first != '\\' || *at == end) {
        return (uint8_t)first;
    }
    const char *letter = strchr(escape_letters, **at);
    if (letter || **at == '"') {
        (*at)++;
        return (uint8_t)(letter ? escaped[letter - escape_letters] : '"');
    }
    uint32_t code = 0;
    for (uint32_t i = 0; i < 3 && **at >= '0' && **at <= '7'; i++) {
        code = code * 8 + (uint32_t)(*(*at)++ - '0');
    }
    return (uint8_t)code ? (uint8_t)code : '\\';
}

static bool emit_format(sm5_assembler *as, const char *at, const char *end, uint32_t *length)
{
    uint32_t word = 0;
    while (at < end) {
        word |= (uint32_t)unescape(&at, end) << 8 * (*length % 4);
        if (++*length % 4 == 0) {
            if (!sm5_emit(as, word)) {
                return false;
            }
            word = 0;
        }
    }
    return sm5_emit(as, word);
}

bool sm5_assemble_message(sm5_assembler *as, sm5_opcode code)
{
    sm5_scanner *scan = &as->scan;
    const sm5_words *tokens = &as->program->tokens;
    const size_t quoted = sm5_scan_peek(scan) == '"' ? sm5_quoted_length(scan->at) : 0;
    if (quoted < 2) {
        return sm5_scan_expected(scan, "a format between quotes");
    }
    const char *format = scan->at + 1;
    scan->at += quoted;
    const uint32_t start = tokens->count;
    uint32_t header[SM5_MESSAGE_HEADER] = {code == SM5_OP_ERRORF ? SM5_MESSAGE_ID_ERRORF : SM5_MESSAGE_ID_PRINTF, 1};
    for (; sm5_scan_accept(scan, ","); header[SM5_MESSAGE_VALUES]++) {
        if (!sm5_assemble_operand(as, 'p', 3)) {
            return false;
        }
    }
    header[SM5_MESSAGE_VALUE_WORDS] = tokens->count - start;
    bool read = sm5_scan_end(scan) && emit_format(as, format, format + quoted - 2, &header[SM5_MESSAGE_LENGTH]);
    for (uint32_t i = SM5_MESSAGE_HEADER; read && i-- > 0;) {
        read = sm5_emit_at(as, start, header[i]);
    }
    return read && sm5_emit_at(as, start, tokens->count - start + 2) &&
           sm5_emit_at(as, start, SM5_OP_CUSTOM_DATA | sm5_bits_put(SM5_DATA_MESSAGE, SM5_BITS_DATA_CLASS));
}
