#include <sm5dbg/base.h>

const char *sm5_version(void)
{
    return SM5_VERSION;
}
