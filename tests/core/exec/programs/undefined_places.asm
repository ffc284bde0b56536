// Undefined indices, and undefined texels. Nothing writes r1, r2 or r3, and each use of them is one finding.
//! bind cb0 : 10 11 12 13
//! bind t0 undefined,format=R32G32_FLOAT,width=2,height=2
//! bind u0 : 5
cs_5_0
dcl_constantbuffer cb0[1], dynamicIndexed
dcl_resource_texture2d (float,float,float,float) t0
dcl_uav_raw u0
dcl_indexableTemp x0[2], 4
dcl_temps 4
dcl_thread_group 1, 1, 1
mov x0[0].x, l(7)
mov r0.x, x0[r1.x + 0].x // = ?; ! uninit indexes with r1.x
mov r0.y, cb0[r2.x + 0].x // = ?; ! uninit indexes with r2.x
mov x0[r3.x + 0].x, l(8) // x0[0].x = ?; ! uninit never wrote r3.x
store_raw u0.x, l(0), r0.x
store_raw u0.x, l(0), r0.y
store_raw u0.x, l(0), x0[0].x
ld r0.xyzw, l(1, 0, 0, 0), t0.wzyx // = 1.0 0.0 ? ?
if_nz r0.z // ! uninit from t0[1,0]
endif
// An atomic's result may be its own operand.
store_raw u0.x, l(0), l(5)
mov r0.x, l(2)
imm_atomic_iadd r0.x, u0, l(0), r0.x // = 5; u0[0] = 7
ret
