#include "base/number.h"
#include "program/print.h"

#include <inttypes.h>
#include <math.h>

/* fxc's six decimals, unless they would read back as another number. */
static void print_float(sm5_text *text, uint32_t bits)
{
    static const struct {
        uint32_t bits;
        const char *name;
    } specials[] = {
        {0x7f800000, "1.#INF00"}, {0xff800000, "-1.#INF00"}, {0x7fc00000, "1.#QNAN0"}, {0xffc00000, "-1.#IND00"}};
    for (size_t i = 0; i < SM5_COUNT(specials); i++) {
        if (bits == specials[i].bits) {
            sm5_text_add(text, specials[i].name);
            return;
        }
    }
    if (!isfinite(sm5_float(bits))) {
        sm5_text_printf(text, "0x%08" PRIx32, bits);
        return;
    }
    char fixed[64];
    sm5_text attempt = SM5_TEXT_OVER(fixed);
    const char *end = NULL;
    sm5_text_fixed(&attempt, sm5_float(bits));
    if (sm5_float_bits(sm5_parse_float(fixed, &end)) == bits) {
        sm5_text_add(text, fixed);
    } else {
        sm5_text_float(text, sm5_float(bits));
    }
}

static void print_double(sm5_text *text, const uint32_t words[2])
{
    double value = 0;
    memcpy(&value, words, sizeof value);
    char fixed[340];
    sm5_text attempt = SM5_TEXT_OVER(fixed);
    const char *end = NULL;
    sm5_text_fixed(&attempt, value);
    if (!isfinite(value)) {
        sm5_text_printf(text, "0x%08" PRIx32 "%08" PRIx32, words[1], words[0]);
    } else if (sm5_parse_double(fixed, &end) == value) {
        sm5_text_printf(text, "%sl", fixed);
    } else {
        sm5_text_double(text, value);
        sm5_text_add(text, "l");
    }
}

void sm5_print_literal(sm5_text *text, uint32_t bits, char role)
{
    const sm5_type type = sm5_role_type(role);
    const uint32_t exponent = bits & SM5_EXPONENT;
    const bool like_float = exponent != SM5_EXPONENT && (exponent != 0 || bits == sm5_float_bits(-0.0F));
    const int32_t number = (int32_t)bits;
    if (type == SM5_TYPE_F32 || (type == SM5_TYPE_AUTO && like_float)) {
        print_float(text, bits);
    } else if (number >= -10000 && number <= 10000) {
        sm5_text_printf(text, "%" PRId32, number);
    } else {
        sm5_text_printf(text, "0x%08" PRIx32, bits);
    }
}

static void print_literals(sm5_text *text, const sm5_operand *operand)
{
    const bool wide = operand->file == SM5_FILE_LITERAL64;
    const char *separator = wide || sm5_role_type(operand->role) != SM5_TYPE_AUTO ? ", " : ",";
    sm5_text_add(text, wide ? "d(" : "l(");
    for (uint32_t c = 0; c < sm5_max(operand->size, 1); c += wide ? 2 : 1) {
        sm5_text_add(text, c ? separator : "");
        if (wide) {
            print_double(text, &operand->literal[c]);
        } else {
            sm5_print_literal(text, operand->literal[c], operand->role);
        }
    }
    sm5_text_add(text, ")");
}

/* Whether the first index follows the name directly, as in r3 and cb0[1] but not in icb[3] or v[2][1]. */
static bool is_numbered(const sm5_operand *operand)
{
    switch (operand->file) {
    case SM5_FILE_IMMEDIATE_CONSTANTS:
    case SM5_FILE_CONTROL_POINT_IN:
    case SM5_FILE_CONTROL_POINT_OUT:
    case SM5_FILE_THIS:
        return false;
    default:
        return !operand->index[0].relative && !(operand->file == SM5_FILE_INPUT && operand->index_count > 1);
    }
}

/* The register alone, as in "cb0[r1.x + 2]". */
static void print_register(sm5_text *text, const sm5_operand *operand)
{
    if (sm5_is_literal(operand)) {
        print_literals(text, operand);
        return;
    }
    const bool capitals = operand->ranged || (operand->role == 'r' && operand->file == SM5_FILE_CONSTANTS);
    sm5_text_add(text, capitals ? sm5_range_name(operand->file) : sm5_file_by_code(operand->file)->name);
    for (uint32_t i = 0; i < operand->index_count; i++) {
        const sm5_index *index = &operand->index[i];
        if (index->relative) {
            sm5_text_add(text, "[");
            sm5_print_operand(text, index->relative);
            sm5_text_printf(text, " + %" PRId32 "]", (int32_t)index->offset);
        } else {
            sm5_text_printf(text, i == 0 && is_numbered(operand) ? "%" PRIu32 : "[%" PRIu32 "]", index->offset);
        }
    }
}

static void print_components(sm5_text *text, const sm5_operand *operand)
{
    if (operand->size != 4 || !operand->mask || sm5_is_literal(operand)) {
        return;
    }
    sm5_text_add(text, ".");
    if (operand->selection != SM5_SELECT_SWIZZLE) {
        sm5_text_mask(text, operand->mask);
        return;
    }
    for (uint32_t c = 0; c < 4; c++) {
        sm5_text_mask(text, 1U << operand->swizzle[c]);
    }
}

static void print_converted(sm5_text *text, const sm5_operand *operand, uint32_t precision)
{
    const char *bar = operand->absolute ? "|" : "";
    sm5_text_printf(text, "%s%s", operand->negated ? "-" : "", bar);
    print_register(text, operand);
    if (operand->role != 'r' || operand->file != SM5_FILE_CONSTANTS) {
        print_components(text, operand);
    }
    sm5_text_add(text, bar);
    if (operand->precision != precision) {
        sm5_text_printf(text, " {%s as %s}", sm5_name_of(sm5_precision_names, operand->precision),
                        sm5_name_of(sm5_precision_names, precision));
    } else if (operand->precision) {
        sm5_text_printf(text, " {%s}", sm5_name_of(sm5_precision_names, operand->precision));
    }
    if (operand->nonuniform) {
        sm5_text_add(text, " { nonuniform }");
    }
}

void sm5_print_operand(sm5_text *text, const sm5_operand *operand)
{
    print_converted(text, operand, operand->precision);
}

/* Whether the instruction works on this source in the precision of its result. */
static bool follows_result(const sm5_statement *statement, const sm5_operand *source)
{
    const sm5_opcode_info *info = statement->info;
    const ptrdiff_t position = source - statement->operands;
    if (!sm5_role_is_value(source->role) || (info->kind != SM5_KIND_ALU && info->kind != SM5_KIND_STAGE) ||
        !sm5_role_is_result(info->operands[0])) {
        return false;
    }
    switch (info->code) {
    case SM5_OP_IEQ:
    case SM5_OP_INE:
    case SM5_OP_ILT:
    case SM5_OP_IGE:
        return false;
    case SM5_OP_MOVC:
        return position != 1;
    case SM5_OP_SWAPC:
    case SM5_OP_ISHL:
    case SM5_OP_ISHR:
    case SM5_OP_USHR:
    case SM5_OP_UBFE:
    case SM5_OP_IBFE:
    case SM5_OP_BFI:
        return position != 2;
    default: /* conversions and the other comparisons change the type */
        return sm5_role_type(source->role) == sm5_role_type(info->operands[0]);
    }
}

/* fxc guesses the type of a literal only where an instruction merely moves it. */
static char literal_role(const sm5_statement *statement, char role)
{
    const sm5_opcode code = statement->info->code;
    if (statement->info->kind == SM5_KIND_STORE || code == SM5_OP_MOV || code == SM5_OP_MOVC || code == SM5_OP_SWAPC ||
        code == SM5_OP_DMOVC) {
        return 'b';
    }
    return sm5_role_type(role) == SM5_TYPE_F32 ? 'f' : 'i';
}

void sm5_print_operand_of(sm5_text *text, const sm5_statement *statement, const sm5_operand *operand)
{
    const sm5_operand *result = statement->operands;
    result += result->file == SM5_FILE_NULL && statement->operand_count > 1 && sm5_role_is_result(result[1].role);
    sm5_operand shown = *operand;
    if (operand->file == SM5_FILE_LITERAL) {
        shown.role = literal_role(statement, operand->role);
    }
    print_converted(text, &shown, follows_result(statement, operand) ? result->precision : operand->precision);
}
