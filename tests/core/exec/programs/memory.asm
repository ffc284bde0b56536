// Loads, stores, atomics and counters (specification, 22.4.6 to 22.4.13 and 22.17.8 to 22.17.28).
//! bind t0 format=R32_UINT,width=2,height=2,mips=2 : 1 2 3 4 5
//! bind t1 format=R32_UINT,width=2,samples=2 : 1 2 3 4
//! bind u0 : 1 2 3 4
//! bind u1 counter=1 : 1 2 3 4
//! bind u2 format=R32_UINT : 1 2
//! bind u3 counter=3 : 0
cs_5_0
dcl_resource_texture2d (uint,uint,uint,uint) t0
dcl_resource_texture2dms(2) (uint,uint,uint,uint) t1
dcl_uav_raw u0
dcl_uav_structured_opc u1, 8
dcl_uav_typed_buffer (uint,uint,uint,uint) u2
dcl_uav_structured_opc u3, 4
dcl_temps 2
dcl_thread_group 1, 1, 1
ld r0.xyzw, l(1, 1, 0, 0), t0.xyzw // = 4 0 0 1
ld_aoffimmi(-1,1,0) r0.x, l(1, 0, 0, 0), t0.xyzw // = 3
ld_s r0.x, r1.x, l(0, 0, 0, 1), t0.xyzw // = 5
check_access_fully_mapped r0.x, r1.x // = -1
ldms r0.x, l(1, 0, 0, 0), t1.xyzw, l(0) // = 2
ldms_s r0.x, r1.x, l(0, 0, 0, 0), t1.xyzw, l(1) // = 3
store_raw u0.xy, l(4), l(7, 8, 0, 0)
ld_raw r0.xyzw, l(0), u0.xyzw // = 1 7 8 4
ld_raw_s r0.x, r1.x, l(4), u0.yyyy // = 8
store_structured u1.x, l(1), l(4), l(9)
ld_structured r0.xy, l(1), l(0), u1.xyxx // = 3 9
ld_structured_s r0.x, null, l(0), l(4), u1.xxxx // = 2
store_uav_typed u2.xyzw, l(1, 0, 0, 0), l(6, 6, 6, 6)
ld_uav_typed r0.xw, l(1, 0, 0, 0), u2.xyzw // = 6 1
ld_uav_typed_s r0.x, r1.x, l(0, 0, 0, 0), u2.xyzw // = 1
atomic_iadd u0, l(0), l(11) // u0[0] = 12
atomic_and u0, l(0), l(10) // u0[0] = 8
atomic_or u0, l(0), l(9) // u0[0] = 9
atomic_xor u0, l(0), l(3) // u0[0] = 10
atomic_imin u0, l(0), l(-5) // u0[0] = -5
atomic_umin u0, l(0), l(6) // u0[0] = 6
atomic_umax u0, l(0), l(-7) // u0[0] = -7
atomic_imax u0, l(0), l(2) // u0[0] = 2
atomic_cmp_store u0, l(0), l(3), l(4) // u0[0] = 2
atomic_cmp_store u0, l(0), l(2), l(1) // u0[0] = 1
imm_atomic_iadd r0.x, u0, l(0), l(11) // = 1
imm_atomic_and r0.y, u0, l(0), l(10) // = 12
imm_atomic_or r0.z, u0, l(0), l(9) // = 8
imm_atomic_xor r0.w, u0, l(0), l(3) // = 9
imm_atomic_imin r0.x, u0, l(0), l(-5) // = 10
imm_atomic_umin r0.x, u0, l(0), l(6) // = -5
imm_atomic_umax r0.x, u0, l(0), l(-7) // = 6
imm_atomic_imax r0.x, u0, l(0), l(2) // = -7
imm_atomic_exch r0.x, u0, l(0), l(20) // = 2
imm_atomic_cmp_exch r0.x, u0, l(0), l(3), l(4) // = 20
imm_atomic_cmp_exch r0.x, u0, l(0), l(20), r0.y // = 20; u0[0] = 12
imm_atomic_alloc r0.x, u1 // = 1
imm_atomic_alloc r0.x, u1 // = 2
imm_atomic_consume r0.x, u3 // = 2
imm_atomic_consume r0.x, u3 // = 1
ret
