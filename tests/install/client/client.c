/* A user of the installed library: runs two groups of the slope example to its first access out of bounds. */
#include <sm5dbg/sm5dbg.h>

#include <stdio.h>

int main(int argc, char **argv)
{
    sm5_program *program = NULL;
    sm5_session *session = NULL;
    sm5_error err;
    const bool failed = sm5_program_open(argv[argc - 1], &program, &err) || sm5_session_open(program, &session, &err) ||
                        sm5_session_bind(session, "t0", "zero,count=32", NULL, &err) ||
                        sm5_session_bind(session, "u0", "zero,count=32", NULL, &err) ||
                        sm5_session_dispatch(session, (sm5_id){2, 1, 1}, &err) ||
                        sm5_session_catch(session, "oob", NULL, NULL, &err) || sm5_session_continue(session, &err);
    puts(failed ? err.message : sm5_session_stop(session)->finding.message);
    sm5_session_free(session);
    sm5_program_free(program);
    return failed;
}
