/* sm5dbg script */
#include "ui/setup.h"

int ui_script(const ui_arguments *arguments)
{
    ui_target target = {.arguments = arguments};
    sm5_error err;
    sm5_status status = ui_target_need_lua(&target, &err);
    if (status == SM5_OK) {
        status = script_run_file(target.lua, ui_argument_of(arguments, UI_FLAG_OPERAND), arguments->rest_count,
                                 arguments->rest, &err);
    }
    if (status != SM5_OK) {
        ui_complain_of(script_failure(target.lua, &err)); /* a failed expectation can be longer than an sm5_error */
    }
    ui_target_close(&target);
    return status == SM5_OK ? UI_EXIT_CLEAN : status == SM5_ERR_STATE ? UI_EXIT_FAULT : UI_EXIT_USAGE;
}
