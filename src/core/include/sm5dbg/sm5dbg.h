/* libsm5dbg: loads Direct3D Shader Model 4 and 5 bytecode, runs it on the CPU and debugs it.
 *
 * These hold for every function:
 *  - A function that can fail returns an sm5_status, and takes an optional sm5_error last.
 *  - Arguments are borrowed for the call only, unless its comment says otherwise.
 *  - Structs that the library fills gain members only at their end, and enums gain values only at theirs.
 *  - The library never prints or exits and has no global state. One host thread at a time may use a
 *    program and its sessions; only sm5_session_interrupt() may be called from elsewhere. */
#ifndef SM5DBG_SM5DBG_H
#define SM5DBG_SM5DBG_H

#include <sm5dbg/base.h>
#include <sm5dbg/control.h>
#include <sm5dbg/effect.h>
#include <sm5dbg/explain.h>
#include <sm5dbg/findings.h>
#include <sm5dbg/inspect.h>
#include <sm5dbg/limits.h>
#include <sm5dbg/messages.h>
#include <sm5dbg/options.h>
#include <sm5dbg/points.h>
#include <sm5dbg/profile.h>
#include <sm5dbg/program.h>
#include <sm5dbg/reflection.h>
#include <sm5dbg/resources.h>
#include <sm5dbg/session.h>
#include <sm5dbg/source.h>
#include <sm5dbg/value.h>

#endif
