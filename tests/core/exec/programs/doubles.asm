// How doubles lie in registers (specification, 3.1.4, 22.15.1, 22.16.2 and 22.17). The high word of 1 is 0x3ff00000.
cs_5_0
dcl_globalFlags enableDoublePrecisionFloatOps | enable11_1DoubleExtensions
dcl_temps 4
dcl_thread_group 1, 1, 1
dmov r1.xyzw, d(1.0l, -2.0l) // = 0 0x3ff00000 0 0xc0000000
dmov r0.xyzw, -|r1.zwxy| // = 0 0xc0000000 0 0xbff00000
dadd r0.zw, r1.xyzw, -r1.zwxy // r0 = 0 0xc0000000 0 0xc0080000
dmul r0.xyzw, r0.zwxy, r1.xyxy // = 0 0xc0080000 0 0xc0000000
dmov_sat r0.xyzw, -r1.xyzw // = 0 0 0 0x3ff00000
dlt r0.yw, r1.xyzw, r1.zwxy // = 0 -1
dlt r0.w, r1.zwxy, r1.xyzw // = -1
dtof r0.xz, -r1.zwxy // = 2.0 -1.0
dtof_sat r0.y, |r1.zwzw| // = 1.0
dtoi r0.zw, r1.xyzw // = 1 -2
mov r2.xyzw, l(0, 1, 2, 3)
dmovc r0.xyzw, r2.xyxx, r1.xyxy, r1.zwzw // = 0 0xc0000000 0 0x3ff00000
dmovc r0.zw, r2.yxyy, r1.xyxy, -r1.zwzw // = 0 0x40000000
itod r0.zw, -r2.wzww // = 0 0xc0000000
utod r2.xyzw, r2.zyzz // = 0 0x40000000 0 0x3ff00000
ftod r0.xyzw, l(1.0, -2.0, 0, 0) // = 0 0x3ff00000 0 0xc0000000
// Half a double is no number, and the other double of the register does not suffer from it.
mov r3.xyw, l(0, 0x3ff00000, 0, 0x3ff00000)
dadd r0.xyzw, r3.xyzw, r1.xyxy // = 0 0x40000000 ? ?
dtof r0.xy, r3.zwxy // = ? 1.0
if_nz r0.x // ! uninit never wrote r3.z
endif
dmovc r0.xyzw, l(1, 0, 0, 0), r1.xyxy, r3.zwzw // = 0 0x3ff00000 ? 0x3ff00000
ret
