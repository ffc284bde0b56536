// Reads out of bounds whose values are thrown away, as fxc compiles ?: and &&, and some that only look like that.
//! checks all,discarded-read
//! bind cb0 : 10 11 12 13
//! bind u0 : 5
//! bind t0 zero
//! bind s0 point
cs_5_0
dcl_constantbuffer cb0[1], dynamicIndexed
dcl_resource_texture2d (float,float,float,float) t0
dcl_sampler s0, mode_default
dcl_uav_structured u0, 4
dcl_tgsm_structured g0, 4, 1
dcl_indexableTemp x0[2], 4
dcl_input vThreadID.x
dcl_temps 5
dcl_thread_group 1, 1, 1
iadd r1.x, vThreadID.x, l(-1)
// The guard comes after the read, and after a barrier.
ld_structured r0.x, r1.x, l(0), g0.xxxx // = ?; ! discarded-read reads g0 at index 4294967295
sync_g_t
uge r0.y, vThreadID.x, l(1)
and r0.x, r0.x, r0.y // = 0
// The value goes through arithmetic and an address first.
mov r0.x, x0[r1.x + 0].x // = ?; ! discarded-read reads x0 at index -1
iadd r0.x, r0.x, cb0[vThreadID.x + 0].x
ld_structured r0.x, r0.x, l(0), u0.xxxx
mov r0.y, cb0[r0.x + 0].x
mov r0.x, x0[r0.y + 0].x
sample_l r0.x, r0.xxxx, t0.xyzw, s0, l(0.0)
movc r0.x, vThreadID.x, r0.x, l(7) // = 7
ld_structured r0.x, l(0), l(4), u0.xxxx // ! discarded-read reads u0
movc r0.x, vThreadID.x, r0.x, l(7) // = 7
// The guard is the wrong way round.
ld_structured r0.x, r1.x, l(0), g0.xxxx // ! tgsm-oob-read reads g0
movc r0.x, vThreadID.x, l(7), r0.x // = ?
// The guard has changed since the read.
mov r0.y, l(0)
mov r0.x, x0[r1.x + 0].x // ! temp-oob reads x0
ld_structured r0.y, l(0), l(0), u0.xxxx
movc r0.x, r0.y, r0.x, l(7) // = ?
// One use is guarded and one is not.
ld_structured r0.x, r1.x, l(0), g0.xxxx // ! tgsm-oob-read reads g0
and r0.y, r0.x, vThreadID.x
store_structured u0.x, l(0), l(0), r0.x
// The same, with flow control between them.
ld_structured r2.x, r1.x, l(0), g0.xxxx // ! discarded-read reads g0
mov r3.x, x0[r1.x + 0].x // ! discarded-read reads x0
mov r3.y, x0[r4.x + 0].x
and r0.x, r2.x, vThreadID.x
and r0.xy, r3.xyxx, vThreadID.xxxx
if_z vThreadID.x
  store_structured u0.x, l(0), l(0), r2.x // ! uninit met tgsm-oob-read
  store_structured u0.x, l(0), l(0), r3.x // ! uninit met temp-oob
  store_structured u0.x, l(0), l(0), r3.y // ! uninit never wrote r4.x
endif
ret
