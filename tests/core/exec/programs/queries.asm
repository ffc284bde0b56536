// Specification, 22.4.1, 22.4.14, 22.4.21, 22.4.22 and 19.2.4. Nothing is bound to t7, t8 or t12.
//! bind t0 zero,width=10,height=4,layers=5,mips=4
//! bind t1 zero,width=8,layers=3
//! bind t2 zero,width=8,height=4,depth=2,mips=3
//! bind t3 zero,width=4,height=4,layers=6
//! bind t4 zero,width=4,height=4,layers=12
//! bind t5 zero,width=3,height=2,samples=8
//! bind t6 zero,size=64,format=R16G16_FLOAT,first=4,count=9
//! bind t9 zero,size=48
//! bind t10 zero,size=48
//! bind t11 zero,width=4,format=R32_UINT
//! bind u0 zero,width=5,height=3
cs_5_0
dcl_resource_texture2darray (float,float,float,float) t0
dcl_resource_texture1darray (float,float,float,float) t1
dcl_resource_texture3d (float,float,float,float) t2
dcl_resource_texturecube (float,float,float,float) t3
dcl_resource_texturecubearray (float,float,float,float) t4
dcl_resource_texture2dms(0) (float,float,float,float) t5
dcl_resource_buffer (float,float,float,float) t6
dcl_resource_texture2darray (float,float,float,float) t7
dcl_resource_raw t8
dcl_resource_raw t9
dcl_resource_structured t10, 12
dcl_resource_texture1d (float,float,float,float) t11
dcl_resource_texture2dms(0) (float,float,float,float) t12
dcl_uav_typed_texture2d (float,float,float,float) u0
dcl_temps 2
dcl_thread_group 1, 1, 1
resinfo r0.xyzw, l(0), t0.xyzw // = 10.0 4.0 5.0 4.0
mov r0.x, l(3)
resinfo_uint r0.xyzw, r0.x, t0.wzyx // = 4 5 1 1
resinfo_rcpFloat r0.xyzw, l(1), t0.xyzw // = 0.2 0.5 5.0 4.0
resinfo_uint r0.xyzw, l(4), t0.xyzw // = 0 0 0 4; ! query-oob mip 4 of t0, which has 4 mips
resinfo_rcpFloat r0.xyzw, l(-1), t0.xyzw // = inf inf 0.0 4.0; ! query-oob
resinfo_uint r0.x, l(4), t0.wxyz // = 4
resinfo_uint r0.xw, r1.x, t0.xyzw // = ? 4
resinfo_rcpFloat r0.xyzw, l(0), t1.xyzw // = 0.125 3.0 0.0 1.0
resinfo_rcpFloat r0.xyzw, l(1), t2.xyzw // = 0.25 0.5 1.0 3.0
resinfo_rcpFloat r0.xyzw, l(0), t3.xyzw // = 0.25 0.25 0.0 1.0
resinfo_uint r0.xyw, l(0), t4.xyzw // = 4 4 1
resinfo_uint r0.xyzw, l(0), t4.xyzw // = 4 4 ? 1; ! query-undefined how many cubes t4 has
resinfo_uint r0.xyzw, l(0), t5.xyzw // = 3 2 0 1
resinfo_rcpFloat r0.xyzw, l(0), t7.xyzw // = inf inf 0.0 0.0; ! unbound queries t7
resinfo_uint r0.x, l(0), t11.xyzw // = ?; ! view-mismatch
resinfo_uint r0.xyzw, l(0), u0.xyzw // = 5 3 0 1
bufinfo r0.xw, t6.xyzw // = 9 9
bufinfo r0.x, t8.xyzw // = 0; ! unbound
bufinfo r0.x, t9.xyzw // = 48
bufinfo r0.x, t10.xyzw // = 4
sampleinfo r0.xyzw, t5.xyzw // = 8.0 0 0 0
sampleinfo_uint r0.xy, t5.yxzw // = 0 8
sampleinfo_uint r0.x, t12.xyzw // = 0; ! unbound
samplepos r0.xyzw, t5.xyzw, l(0) // = 0.0625 -0.1875 0 0
samplepos r0.xy, t5.yxzw, l(7) // = -0.4375 0.4375
samplepos r0.xy, t5.xyzw, l(8) // = 0 0; ! query-oob sample 8 of t5, which has 8 samples
samplepos r0.xy, t12.xyzw, l(0) // = 0 0; ! unbound
ret
