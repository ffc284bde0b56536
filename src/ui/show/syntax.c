#include "ui/show/syntax.h"

#include <string.h>

#define DIGITS "0123456789"
#define LOWER "abcdefghijklmnopqrstuvwxyz"
#define NAME DIGITS LOWER "ABCDEFGHIJKLMNOPQRSTUVWXYZ_"

typedef struct token {
    size_t length;
    ui_style style;
} token;

/* `list` has a space on both sides of each word. */
static bool is_among(const char *word, size_t length, const char *list)
{
    char spaced[40];
    return length + 3 <= sizeof spaced && snprintf(spaced, sizeof spaced, " %.*s ", (int)length, word) > 0 &&
           strstr(list, spaced);
}

static token operand_token(const char *text)
{
    const size_t name = strspn(text, NAME);
    const size_t letters = strspn(text, LOWER);
    if (is_among(text, name, " l d ") && text[name] == '(') {
        const size_t inside = strcspn(text, ")");
        return (token){inside + (text[inside] == ')'), UI_NUMBER};
    }
    if (*text == '"') { /* the format of a printf, with all that follows it */
        return (token){strlen(text), UI_PLAIN};
    }
    if (name == 0) {
        return (token){1, *text == ',' ? UI_LABEL : UI_PLAIN};
    }
    return (token){name, is_among(text, letters, " t u g s cb icb ") ? UI_RESOURCE : UI_PLAIN};
}

void ui_show_code(ui_writer *out, const char *text)
{
    static const char flow[] = " if else endif loop endloop break breakc continue continuec switch case default "
                               "endswitch call callc fcall label ret retc discard sync ";
    token next = {strspn(text, NAME), is_among(text, strspn(text, LOWER), flow) ? UI_KEYWORD : UI_STRONG};
    for (; *text; text += next.length, next = operand_token(text)) {
        ui_write(out, next.style, "%.*s", (int)next.length, text);
    }
}

static ui_style hlsl_word_style(const char *text, size_t length)
{
    static const char keywords[] = " if else for while do switch case default break continue return discard struct "
                                   "cbuffer register static const groupshared in out inout precise typedef ";
    static const char types[] = " void bool int uint half float double matrix Buffer RWBuffer StructuredBuffer "
                                "RWStructuredBuffer AppendStructuredBuffer ConsumeStructuredBuffer ByteAddressBuffer "
                                "RWByteAddressBuffer Texture RWTexture TextureCube TextureCubeArray SamplerState "
                                "SamplerComparisonState ";
    const size_t stem = strcspn(text, "1234"); /* of float3 and Texture2D */
    if (is_among(text, length, keywords)) {
        return UI_KEYWORD;
    }
    return is_among(text, stem < length ? stem : length, types) ? UI_RESOURCE : UI_PLAIN;
}

static token hlsl_token(const char *text, bool *in_comment)
{
    if (*in_comment || strncmp(text, "/*", 2) == 0) {
        const char *end = strstr(text + (*in_comment ? 0 : 2), "*/");
        *in_comment = !end;
        return (token){end ? (size_t)(end + 2 - text) : strlen(text), UI_LABEL};
    }
    if (strncmp(text, "//", 2) == 0) {
        return (token){strlen(text), UI_LABEL};
    }
    if (*text == '#') {
        return (token){1 + strspn(text + 1, NAME), UI_KEYWORD};
    }
    if (strchr(DIGITS, *text)) {
        return (token){strspn(text, NAME "."), UI_NUMBER};
    }
    const size_t name = strspn(text, NAME);
    return name ? (token){name, hlsl_word_style(text, name)} : (token){1 + strcspn(text + 1, NAME "/#"), UI_PLAIN};
}

bool ui_show_hlsl(ui_writer *out, const char *text, bool in_comment)
{
    while (*text) {
        const token next = hlsl_token(text, &in_comment);
        if (out) {
            ui_write(out, next.style, "%.*s", (int)next.length, text);
        }
        text += next.length;
    }
    return in_comment;
}
