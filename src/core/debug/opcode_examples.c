/* An example of an instruction, made from the letters of its operands. */
#include "debug/examples.h"

static const char *flow_example(sm5_opcode code)
{
    switch (code) {
    case SM5_OP_IF:
    case SM5_OP_ELSE:
    case SM5_OP_ENDIF:
        return "if_z vThreadID.x\n  mov r0.x, l(1)\nelse\n  mov r0.x, l(2)\nendif";
    case SM5_OP_LOOP:
    case SM5_OP_ENDLOOP:
    case SM5_OP_BREAKC:
        return "mov r0.x, l(3)\nloop\n  breakc_z r0.x\n  iadd r0.x, r0.x, l(-1)\nendloop";
    case SM5_OP_CONTINUE:
    case SM5_OP_CONTINUEC:
    case SM5_OP_BREAK:
        return "mov r0.x, l(3)\nloop\n  iadd r0.x, r0.x, l(-1)\n  continuec_z r0.x\n  ilt r0.y, r0.x, l(0)\n  if_z "
               "r0.y\n"
               "    continue\n  endif\n  break\nendloop";
    case SM5_OP_SWITCH:
    case SM5_OP_CASE:
    case SM5_OP_DEFAULT:
    case SM5_OP_ENDSWITCH:
        return "switch vThreadID.x\n  case l(0)\n  mov r0.x, l(1)\n  break\n  default\n  mov r0.x, l(2)\n  "
               "break\nendswitch";
    case SM5_OP_CALL:
    case SM5_OP_CALLC:
    case SM5_OP_LABEL:
    case SM5_OP_RET:
    case SM5_OP_RETC:
        return "call label0\ncallc_nz vThreadID.x, label0\nret\nlabel label0\nretc_nz vThreadID.x\nmov r0.x, l(1)\nret";
    case SM5_OP_PRINTF:
        return "printf \"thread %u\", vThreadID.x";
    case SM5_OP_ERRORF:
        return "errorf \"bad id %u\", vThreadID.x";
    case SM5_OP_SYNC:
        return "dcl_tgsm_raw g0, 4\nif_z vThreadID.x\n  store_raw g0.x, l(0), l(7)\nendif\nsync_g_t\nld_raw r0.x, "
               "l(0), g0.xxxx";
    default:
        return NULL;
    }
}

typedef struct setting {
    const char *part; /* of the mnemonics that it is for */
    const char *code, *memory, *bindings;
} setting;

#define FLOATS " (float,float,float,float) "
#define TEXTURE "t0=ramp,format=R32_FLOAT,width=2,height=2"
#define WORDS "u0=ramp,size=32"

/* The first that fits is taken. */
static const setting settings[] = {
    {"_structured", "dcl_uav_structured u0, 16\n", "u0", WORDS},
    {"_alloc", "dcl_uav_structured u0, 16\n", "u0", WORDS ",counter=1"},
    {"_consume", "dcl_uav_structured u0, 16\n", "u0", WORDS ",counter=1"},
    {"_raw", "dcl_uav_raw u0\n", "u0", WORDS},
    {"bufinfo", "dcl_uav_raw u0\n", "u0", WORDS},
    {"atomic", "dcl_uav_typed_buffer (uint,uint,uint,uint) u0\n", "u0", WORDS},
    {"_uav_typed", "dcl_uav_typed_buffer (uint,uint,uint,uint) u0\n", "u0", WORDS},
    {"ldms", "dcl_resource_texture2dms(4)" FLOATS "t0\n", "t0", TEXTURE ",samples=4"},
    {"sampleinfo", "dcl_resource_texture2dms(4)" FLOATS "t0\n", "t0", TEXTURE ",samples=4"},
    {"samplepos", "dcl_resource_texture2dms(4)" FLOATS "t0\n", "t0", TEXTURE ",samples=4"},
    {"sample_cl", "dcl_resource_texture2d" FLOATS "t0\ndcl_sampler s0, mode_default\n", "t0", TEXTURE " s0=linear"},
    {"sample_c", "dcl_resource_texture2d" FLOATS "t0\ndcl_sampler s0, mode_comparison\n", "t0",
     TEXTURE " s0=linear,compare=less"},
    {"4_c", "dcl_resource_texture2d" FLOATS "t0\ndcl_sampler s0, mode_comparison\n", "t0",
     TEXTURE " s0=linear,compare=less"},
    {"po_c", "dcl_resource_texture2d" FLOATS "t0\ndcl_sampler s0, mode_comparison\n", "t0",
     TEXTURE " s0=linear,compare=less"},
    {"", "dcl_resource_texture2d" FLOATS "t0\ndcl_sampler s0, mode_default\n", "t0", TEXTURE " s0=linear"},
};

static const setting *setting_for(const sm5_opcode_info *info)
{
    static const setting signed_atomic = {"", "dcl_uav_typed_buffer (sint,sint,sint,sint) u0\n", "u0", WORDS};
    static const setting unsampled = {"", "dcl_resource_texture2d" FLOATS "t0\n", "t0", TEXTURE};
    const setting *found = settings;
    while (!strstr(info->mnemonic, found->part)) {
        found++;
    }
    if (strstr(info->mnemonic, "atomic_im")) {
        return &signed_atomic;
    }
    return *found->part || strchr(info->operands, 's') ? found : &unsampled;
}

/* `nth` counts the sources, so that they differ. */
static const char *source_for(const sm5_opcode_info *info, char role, uint32_t nth)
{
    static const char *const floats[] = {"l(1.5, -2.25, 3.0, 0.5)", "l(2.0, 0.5, 1.0, 4.0)", "l(0.25, 8.0, 0.0, 0.0)"};
    static const char *const signeds[] = {"l(12, -7, 0, 0)", "l(5, 3, 0, 0)", "l(100, -100, 0, 0)"};
    static const char *const unsigneds[] = {"l(12, 0, 0, 0)", "l(5, 3, 0, 0)", "l(1000, 255, 0, 0)", "l(7, 7, 0, 0)"};
    static const char *const doubles[] = {"d(1.5l, -2.25l)", "d(2.0l, 0.5l)", "d(0.25l, 8.0l)"};
    switch (role) {
    case 'i':
        return signeds[nth % 3];
    case 'u':
    case 'b':
        return unsigneds[nth % 4];
    case 'd':
        return doubles[nth % 3];
    case 'k':
        return strstr(info->mnemonic, "_raw") || (strstr(info->mnemonic, "_structured") && nth == 1) ? "l(4)"
               : info->code == SM5_OP_RESINFO || info->code == SM5_OP_EVAL_SAMPLE_INDEX              ? "l(0)"
                                                                                                     : "l(1)";
    case 'z':
        return nth == 1 ? "l(1)" : "l(9)";
    case 'a':
    case 'o':
        return "l(1, 0, 0, 0)";
    case 'j':
        return "l(0.5)";
    case 'c':
    case 'g':
        return "l(0.5, 0.5, 0.0, 0.0)";
    default:
        return floats[nth % 3];
    }
}

static void add_operand(const sm5_opcode_info *info, const char *role, uint32_t *sources, sm5_text *text)
{
    const bool scalar = *role == 'S' || info->kind == SM5_KIND_ATOMIC || info->kind == SM5_KIND_COUNTER;
    if (sm5_role_is_result(*role)) {
        sm5_text_printf(text, "r%d.%s", (int)(role - info->operands),
                        scalar                                          ? "x"
                        : *role == 'D' || info->kind == SM5_KIND_SAMPLE ? "xyzw"
                                                                        : "xy");
    } else if (sm5_role_is_resource(*role)) {
        const bool partial = *role == 'W' && info->code != SM5_OP_STORE_UAV_TYPED;
        sm5_text_printf(text, "%s%s", setting_for(info)->memory, scalar && partial ? "" : partial ? ".xy" : ".xyzw");
    } else if (*role == 's') {
        sm5_text_add(text, strstr(info->mnemonic, "gather") ? "s0.x" : "s0");
    } else if (*role == 'r') {
        sm5_text_add(text, "m0");
    } else {
        sm5_text_add(text, info->stages == SM5_IN_PS && (*role == 'f' || *role == 'c')
                               ? "v0.xyxx"
                               : source_for(info, *role, (*sources)++));
    }
}

sm5_example sm5_opcode_example(const sm5_opcode_info *info, sm5_text *text)
{
    const bool has_memory = strpbrk(info->operands, "tvmqW");
    if (flow_example(info->code) || info->kind == SM5_KIND_DECLARE || info->kind == SM5_KIND_PHASE) {
        return (sm5_example){.code = flow_example(info->code)};
    }
    if (info->code == SM5_OP_FCALL) {
        return (sm5_example){.code = "fcall fp0[0][0]"};
    }
    if (info->stages == SM5_IN_GS) {
        sm5_text_add(text, "mov o0.x, l(1.0)\n");
    }
    sm5_text_printf(text, "%s%s%s", has_memory ? setting_for(info)->code : "", info->mnemonic,
                    strchr(info->controls, 'z') ? "_nz" : "");
    uint32_t sources = 0;
    for (const char *role = info->operands; *role; role++) {
        sm5_text_add(text, role == info->operands ? " " : ", ");
        add_operand(info, role, &sources, text);
    }
    sm5_example example = {.code = text->data, .bindings = has_memory ? setting_for(info)->bindings : NULL};
    if (info->stages == SM5_IN_PS) {
        example.stage = SM5_PIXEL_EXAMPLE;
        example.input = "v0=uv";
    } else if (info->stages == SM5_IN_GS) {
        example.stage = SM5_GEOMETRY_EXAMPLE;
    }
    return example;
}
