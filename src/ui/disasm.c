/* sm5dbg disasm */
#include "ui/shader.h"

#include <stdlib.h>

int ui_disasm(const ui_arguments *arguments)
{
    sm5_program *program = NULL;
    char *listing = NULL;
    sm5_error err;
    sm5_status status = ui_open_shader(arguments, ui_standard_error(), &program, &err);
    if (status == SM5_OK) {
        status = sm5_program_disassemble(program, &listing, &err);
    }
    if (status == SM5_OK) {
        ui_disarm(listing);
        (void)fputs(listing, stdout);
    }
    free(listing);
    sm5_program_free(program);
    return status == SM5_OK ? UI_EXIT_CLEAN : ui_complain(&err);
}
