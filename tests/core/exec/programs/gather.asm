// Specification, 22.4.2 and 22.4.4.
//! bind t0 format=R32G32_FLOAT,width=2,height=2,mips=2 : 1.0 5.0 2.0 0x80000001 3.0 7.0 4.0 8.0 9.0 9.0
//! bind t1 format=R8_UINT,width=3,height=1,layers=4 : 0x04030201 0x08070605 0x0c0b0a09
//! bind s0 point,min-lod=1
//! bind s1 point,address=wrap
//! bind s2 point,address=border,border=300,0,0,0
cs_5_0
dcl_resource_texture2d (float,float,float,float) t0
dcl_resource_texture2darray (uint,uint,uint,uint) t1
dcl_sampler s0, mode_default
dcl_sampler s1, mode_default
dcl_sampler s2, mode_default
dcl_temps 3
dcl_thread_group 1, 1, 1
gather4 r0.xyzw, l(0.5, 0.5, 0, 0), t0.xyzw, s0.x // = 3.0 4.0 2.0 1.0
gather4 r0.xyzw, l(0.25, 0.25, 0, 0), t0.wzyx, s0.y // = 5.0 0x80000001 8.0 7.0
gather4 r0.xw, l(0.5, 0.5, 0, 0), t0.xyzw, s0.w // = 1.0 1.0
gather4_s_aoffimmi(1,0,0) r0.xyzw, null, l(0.5, 0.5, 0, 0), t0.xyzw, s1.x // = 4.0 3.0 1.0 2.0
// Only 6 bits of an offset count: 33 is -31, and 65 is 1.
gather4_po r0.xy, l(0.25, 0.5, 1.0, 0), l(33, 0, 0, 0), t1.xyzw, s1.x // = 6 4
gather4_po_s r0.xyzw, null, l(0.5, 0.5, 0.0, 0), l(65, 0, 0, 0), t1.xyzw, s2.x // = 255 255 255 3
gather4_po r0.xy, l(11.0, 0.5, 0.0, 0), l(-32, -1, 0, 0), t1.xyzw, s2.x // = 1 2
ret
