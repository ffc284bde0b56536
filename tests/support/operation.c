#include "support/operation.h"

#include "exec/handlers.h"

enum { GROUP_SIZE = 96 }; /* a whole wave and a part of one */

bool is_operation(const sm5_opcode_info *info)
{
    return info && (info->kind == SM5_KIND_ALU || info->kind == SM5_KIND_DOUBLE);
}

static void add_operands(sm5_text *text, const char *roles)
{
    uint32_t results = 0;
    uint32_t sources = 0;
    for (const char *role = roles; *role; role++) {
        const bool wide = strchr("Dd234", *role);
        sm5_text_add(text, role == roles ? " " : ", ");
        if (sm5_role_is_result(*role)) {
            sm5_text_printf(text, "r%" PRIu32 ".%s", 4 + results++, wide ? "xy" : "x");
        } else {
            sm5_text_printf(text, "r%" PRIu32 ".%s", sources++, wide ? "xyxy" : "x");
        }
    }
}

void run_operation(const char *mnemonic, const char *cpu, trial *trials, size_t count)
{
    const char *suffixes = NULL;
    const sm5_opcode_info *info = sm5_opcode_by_name(mnemonic, &suffixes);
    char operands[128];
    sm5_text text = SM5_TEXT_OVER(operands);
    assert_true(is_operation(info));
    add_operands(&text, info->operands);
    sm5_session *session = open_compute(GROUP_SIZE,
                                        "dcl_uav_structured u0, %zu\n"
                                        "ld_structured r0.xy, vThreadID.x, l(0), u0.xyxx\n"
                                        "ld_structured r1.xy, vThreadID.x, l(8), u0.xyxx\n"
                                        "ld_structured r2.xy, vThreadID.x, l(16), u0.xyxx\n"
                                        "ld_structured r3.xy, vThreadID.x, l(24), u0.xyxx\n"
                                        "ld_structured r4.xy, vThreadID.x, l(32), u0.xyxx\n"
                                        "ld_structured r5.xy, vThreadID.x, l(40), u0.xyxx\n"
                                        "ld_structured r6.x, vThreadID.x, l(48), u0.xxxx\n"
                                        "if_z r6.x\n%s%s\nendif\n"
                                        "store_structured u0.xy, vThreadID.x, l(32), r4.xyxx\n"
                                        "store_structured u0.xy, vThreadID.x, l(40), r5.xyxx",
                                        sizeof *trials, mnemonic, operands);
    for (size_t i = 0; i < count; i++) {
        trials[i].results[0] = trials[i].results[1] = UNTOUCHED;
    }
    OK(sm5_session_bind_bytes(session, "u0", trials, count * sizeof *trials, NULL, &error));
    OK(sm5_session_set_option(session, "cpu", cpu, &error));
    run(session, (uint32_t)(count + GROUP_SIZE - 1) / GROUP_SIZE);
    read_words(session, "u0", (void *)trials, count * sizeof *trials / 4);
    sm5_session_free(session);
}

const char *cpu_at(uint32_t index)
{
    const sm5_cpu_path *path = sm5_cpu_path_at(index);
    return path && path->available() ? path->name : NULL;
}
