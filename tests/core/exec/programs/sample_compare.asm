// Comparisons (specification, 22.4.3, 22.4.5, 22.4.19 and 22.4.20). A gather of t0 gives 3, 2, 1 and NaN.
//! bind t0 format=R32_FLOAT,width=2,height=2 : nan 1.0 3.0 2.0
//! bind t1 format=R16_UNORM,width=2 : 0xffff8000
//! bind s0 linear,compare=never
//! bind s1 linear,compare=less
//! bind s2 linear,compare=equal
//! bind s3 linear,compare=less-equal
//! bind s4 linear,compare=greater
//! bind s5 linear,compare=not-equal
//! bind s6 linear,compare=greater-equal
//! bind s7 linear,compare=always
//! bind s8 linear,compare=less,address=border,border=9,0,0,0
cs_5_0
dcl_resource_texture2d (float,float,float,float) t0
dcl_resource_texture1d (float,float,float,float) t1
dcl_sampler s0, mode_comparison
dcl_sampler s1, mode_comparison
dcl_sampler s2, mode_comparison
dcl_sampler s3, mode_comparison
dcl_sampler s4, mode_comparison
dcl_sampler s5, mode_comparison
dcl_sampler s6, mode_comparison
dcl_sampler s7, mode_comparison
dcl_sampler s8, mode_comparison
dcl_temps 3
dcl_thread_group 1, 1, 1
gather4_c r0.xyzw, l(0.5, 0.5, 0, 0), t0.xyzw, s0.x, l(2.0) // = 0.0 0.0 0.0 0.0
gather4_c r0.xyzw, l(0.5, 0.5, 0, 0), t0.xyzw, s1.x, l(2.0) // = 1.0 0.0 0.0 0.0
gather4_c r0.xyzw, l(0.5, 0.5, 0, 0), t0.xyzw, s2.x, l(2.0) // = 0.0 1.0 0.0 0.0
gather4_c r0.xyzw, l(0.5, 0.5, 0, 0), t0.xyzw, s3.x, l(2.0) // = 1.0 1.0 0.0 0.0
gather4_c r0.xyzw, l(0.5, 0.5, 0, 0), t0.xyzw, s4.x, l(2.0) // = 0.0 0.0 1.0 0.0
gather4_c r0.xyzw, l(0.5, 0.5, 0, 0), t0.xyzw, s5.x, l(2.0) // = 1.0 0.0 1.0 1.0
gather4_c r0.xyzw, l(0.5, 0.5, 0, 0), t0.xyzw, s6.x, l(2.0) // = 0.0 1.0 1.0 0.0
gather4_c r0.xyzw, l(0.5, 0.5, 0, 0), t0.xyzw, s7.x, l(2.0) // = 1.0 1.0 1.0 1.0

sample_c_lz r0.xy, l(0.375, 0.75, 0, 0), t0.xxxx, s1, l(2.5) // = 0.75 0.75
sample_c_lz_s r0.x, null, l(0.75, 1.0, 0, 0), t0.xxxx, s8, l(2.5) // = 0.5
// The reference is clamped and rounded to the format first.
sample_c_lz r0.x, l(0.25, 0, 0, 0), t1.xxxx, s2, l(0.500003) // = 1.0
sample_c_lz r0.x, l(0.75, 0, 0, 0), t1.xxxx, s2, l(7.0) // = 1.0
gather4_c_s r0.x, r1.x, l(0.5, 0.5, 0, 0), t0.yxzw, s2.x, l(2.0) // = 1.0
gather4_po_c r0.xyzw, l(0.5, 0.5, 0, 0), l(1, 0, 0, 0), t0.xyzw, s8.x, l(1.5) // = 1.0 1.0 1.0 0.0
gather4_po_c_s r0.xyzw, null, l(0.5, 0.5, 0, 0), l(0, 1, 0, 0), t0.xyzw, s2.x, l(3.0) // = 1.0 0.0 0.0 1.0
ret
