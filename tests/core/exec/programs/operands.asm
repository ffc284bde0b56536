// Swizzles, masks, modifiers and indices (specification, 7.3 to 7.8, 22.10.3 and 22.18).
//! bind cb0 : 10 11 12 13 20 21 22 23 30 31 32 33 40 41 42 43
cs_5_0
dcl_immediateConstantBuffer { {1, 2, 0, 3}, {5, 6, 7, 8} }
dcl_constantbuffer cb0[2], dynamicIndexed
dcl_indexableTemp x0[4], 4
dcl_temps 3
dcl_thread_group 1, 1, 1
mov r1.xyzw, l(1.0, -2.0, 3.0, -4.0)
add r0.xyzw, -|r1.xyzw|, -r1.wzyx // = 3.0 -5.0 -1.0 -5.0
mul [precise(x)] r0.x, r1.y, r1.z // r0.x = -6.0
add r0.x {min16f}, r1.x {min16f}, l(0.0001) // r0.x = 1.0001
dp2 r0.xz, r1.xyxx, r1.zwzz // = 11.0 11.0; r0.y = -5.0
dp3 r0.x, r1.xyzx, r1.xyzx // = 14.0
dp4 r0.w, r1.xyzw, |r1.xyzw| // = -10.0
dp2_sat r0.x, r1.xyxx, r1.xyxx // = 1.0
mov r1.xyzw, l(1, 2, 3, 4)
iadd r0.xy, -r1.xyxx, r1.wwww // = 3 2
imul null, r0.x, -r1.z, r1.w // r0.x = -12
ishl r0.xyzw, r1.xxxx, r1.xyzw // = 2 4 8 16
sincos null, r0.x, l(0.0) // r0.x = 1.0
umul r1.x, r1.y, r1.y, l(0x80000001) // r1.xy = 1 2
mov r2.x, l(0)
mov x0[r1.x + 1].xy, l(3, 9, 0, 0) // x0[2].xy = 3 9
mov r0.x, x0[icb[r2.x + 0].y + 0].y // = 9
mov r0.xy, icb[r1.x + 0].wzww // = 8 7
mov r0.x, icb[r1.y + 0].x // = 0; ! cb-oob
mov r0.xy, cb0[r1.x + 0].wxww // = 23 20
mov r0.x, cb0[r1.y + 0].x // = ?; ! cb-past-decl
mov r0.x, cb0[r1.w + 0].x // = 0; ! cb-oob
ret
