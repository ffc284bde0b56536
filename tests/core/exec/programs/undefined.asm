// What an undefined source does and does not spoil. Nothing writes r1 or r3.
cs_5_0
dcl_temps 4
dcl_thread_group 1, 1, 1
and r0.xy, r1.xxxx, l(0, 1, 0, 0) // = 0 ?
or r0.xy, r1.xxxx, l(-1, 1, 0, 0) // = -1 ?
movc r0.xy, l(0, 1, 0, 0), r1.xxxx, l(5, 5, 5, 5) // = 5 ?
umul r0.xy, r2.xy, r1.xxxx, l(0, 2, 0, 0) // = 0 ?; r2.xy = 0 ?
imad r0.xy, r1.xxxx, l(0, 2, 0, 0), l(7, 7, 7, 7) // = 7 ?
imad r0.x, r1.x, l(0), r1.y // = ?
if_nz r0.x // ! uninit never wrote r1.y
endif
mul r0.x, r1.x, l(0.0) // = ?
msad r0.xy, l(0, 1, 0, 0), r1.xxxx, l(7, 7, 7, 7) // = 7 ?
mov r2.z, l(0.0)
mov r2.w, r3.w
sincos r0.xy, r0.zw, r2.zwzw // r0 = 0.0 ? 1.0 ?
exp r0.xy, r2.zwzw // = 1.0 ?
log r0.x, r0.y
if_nz r0.x // ! uninit never wrote r3.w
endif
// One cause gives one finding.
msad r0.xy, l(9, 9, 0, 0), l(1, 1, 0, 0), l(-9, -8, 0, 0) // = -1 ?; ! msad-overflow adds differences of 8 to 4294967288
if_nz r0.y
endif
ret
