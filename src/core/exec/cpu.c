#include "exec/handlers.h"

static bool always(void)
{
    return true;
}

#ifdef SM5_X86_PATHS
static bool has_avx2(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
           __builtin_cpu_supports("popcnt");
}

static bool has_avx512(void)
{
    return has_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
           __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
           __builtin_cpu_supports("avx512cd");
}
#endif

static const sm5_cpu_path paths[] = {
    {"portable", always, sm5_fill_handlers_portable},
#ifdef SM5_X86_PATHS
    {"avx2", has_avx2, sm5_fill_handlers_avx2},
    {"avx512", has_avx512, sm5_fill_handlers_avx512},
#endif
};

const sm5_cpu_path *sm5_cpu_path_at(uint32_t index)
{
    return index < SM5_COUNT(paths) ? &paths[index] : NULL;
}

const sm5_cpu_path *sm5_fastest_cpu_path(void)
{
    size_t index = SM5_COUNT(paths) - 1;
    while (index > 0 && !paths[index].available()) {
        index--;
    }
    return &paths[index];
}
