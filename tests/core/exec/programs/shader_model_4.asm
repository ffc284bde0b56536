// Before SM 5 a shift has one count for all components (specification, 22.11.7).
cs_4_0
dcl_temps 2
dcl_thread_group 1, 1, 1
mov r1.xyzw, l(1, 2, 3, -16)
ishl r0.xyzw, r1.xyzw, r1.y // = 4 8 12 -64
ishr r0.zw, r1.xyzw, r1.xyzw // = 1 -8
ushr r0.yw, r1.xyzw, l(33) // = 1 0x7ffffff8
ret
