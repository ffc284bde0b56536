/* Reading the options of a session back. session.h lists and sets them. */
#ifndef SM5DBG_OPTIONS_H
#define SM5DBG_OPTIONS_H

#include <sm5dbg/base.h>

/* Text that sm5_session_set_option() takes to give an option its present value. The caller releases *out with free();
 * it is NULL if the option has never been set. SM5_ERR_ARGUMENT if there is no such option. */
SM5_API sm5_status sm5_session_option(const sm5_session *session, const char *name, char **out, sm5_error *err);

#endif
