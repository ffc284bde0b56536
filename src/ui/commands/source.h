/* Commands and subjects of `info` that need the shader's HLSL. */
#ifndef SM5_UI_COMMANDS_SOURCE_H
#define SM5_UI_COMMANDS_SOURCE_H

#include "ui/commands/commands.h"

sm5_status ui_command_list_source(ui_call *call); /* [LINE|FILE:LINE|FUNCTION] */
sm5_status ui_info_locals(ui_call *call);         /* [FRAME] */
sm5_status ui_info_address(ui_call *call);        /* VARIABLE */
sm5_status ui_info_line(ui_call *call);           /* FILE:LINE|FUNCTION */
sm5_status ui_info_sources(ui_call *call);

#endif
