/* sm5dbg script */
#include "ui/setup.h"

int ui_script(const ui_arguments *arguments)
{
    ui_target target = {0};
    sm5_error err;
    sm5_status status = ui_target_need_lua(&target, &err);
    if (status == SM5_OK) {
        status = script_run_file(target.lua, ui_argument_of(arguments, UI_FLAG_OPERAND), arguments->rest_count,
                                 arguments->rest, &err);
    }
    ui_target_close(&target);
    if (status == SM5_OK) {
        return UI_EXIT_CLEAN;
    }
    ui_complain(&err);
    return status == SM5_ERR_STATE ? UI_EXIT_FAULT : UI_EXIT_USAGE;
}
