#include "program/sniff.h"

#include <stdlib.h>

#define RECOMPILE "compile the HLSL with fxc for Shader Model 4 or 5, as in 'fxc /T cs_5_0'"

static const char dxil[] = "this is DXIL (Shader Model 6, from dxc), not DXBC; " RECOMPILE;
static const char spirv[] = "this is SPIR-V, not DXBC; " RECOMPILE;
static const char direct3d9[] = "this is a Direct3D 9 shader (Shader Model 1 to 3); " RECOMPILE;
static const char effect[] = "this is an effect file; compile one of its entry points, as in 'fxc /T cs_5_0 /E main'";
static const char library[] = "this is a shader library; link it, or " RECOMPILE;
static const char hlsl[] = "this is HLSL source; name its file on sm5dbg's command line, or " RECOMPILE;

static sm5_status refuse(const char *why, sm5_error *err)
{
    return why ? sm5_fail(err, SM5_ERR_UNSUPPORTED, "%s", why) : SM5_OK;
}

sm5_status sm5_refuse_binary(const uint8_t *bytes, size_t size, sm5_error *err)
{
    static const struct {
        uint32_t magic, mask;
        const char *why;
    } kinds[] = {
        {0x07230203, UINT32_MAX, spirv},  {0x03022307, UINT32_MAX, spirv},  {0xdec04342, UINT32_MAX, dxil},
        {0xfeff2001, UINT32_MAX, effect}, {0xfeff0901, UINT32_MAX, effect}, {0xfffe0000, 0xfffefc00, direct3d9},
    };
    const uint32_t first = size >= 4 ? sm5_load32(bytes) : 0;
    for (size_t i = 0; (first & 0xffff) && i < SM5_COUNT(kinds); i++) { /* 0xfffe0000 is UTF-32's mark */
        if ((first & kinds[i].mask) == kinds[i].magic) {
            return refuse(kinds[i].why, err);
        }
    }
    return SM5_OK;
}

sm5_status sm5_refuse_chunk(const uint8_t tag[4], sm5_error *err)
{
    static const struct {
        const char *tag, *why;
    } kinds[] = {{"DXIL", dxil}, {"ILDB", dxil}, {"FX10", effect}, {"LIBF", library}};
    for (size_t i = 0; i < SM5_COUNT(kinds); i++) {
        if (memcmp(tag, kinds[i].tag, 4) == 0) {
            return refuse(kinds[i].why, err);
        }
    }
    return SM5_OK;
}

/* The digit after "ps_" and the like at the start of the code, or 0. */
static char major_version(const char *code)
{
    code += strspn(code, " \t\n");
    const bool profile =
        code[0] && strchr("pvghdcPVGHDC", code[0]) && (code[1] | 0x20) == 's' && (code[2] == '_' || code[2] == '.');
    return (char)(profile && code[3] >= '1' && code[3] <= '9' ? code[3] : 0);
}

static const char *foreign_text(const char *text, const char *code)
{
    const char major = major_version(code);
    if (major) {
        return major < '4' ? direct3d9 : major > '5' ? dxil : NULL;
    }
    if (strstr(text, "; SPIR-V") || strstr(code, "OpCapability")) {
        return spirv;
    }
    if (strstr(code, "target datalayout") || strstr(code, "@dx.op.")) {
        return dxil;
    }
    if (strstr(text, "// FX Version:")) {
        return effect;
    }
    const bool has_function =
        strchr(code, '(') && strchr(code, '{') && (strchr(code, ';') || strstr(code, "numthreads"));
    return has_function || strstr(text, "#include") ? hlsl : NULL;
}

sm5_status sm5_refuse_text(const char *text, const char *code, sm5_error *err)
{
    return refuse(foreign_text(text, code), err);
}

bool sm5_is_hlsl(const char *text)
{
    char *code = sm5_strip_comments(text);
    sm5_bytes array = {0};
    bool found = code && sm5_read_c_array(code, NULL, &array, NULL) == SM5_OK && !array.data;
    if (found) {
        sm5_strip_margins(code);
        found = foreign_text(text, code) == hlsl;
    }
    free(array.data);
    free(code);
    return found;
}
