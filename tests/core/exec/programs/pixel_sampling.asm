// Specification, 22.4.15, 22.4.16, 22.4.19, 22.5.6 and 7.18.11. The mips of t0 are 0, 0.25 and 0.5. A pixel spans 4 of
// its texels in v0, and 2 in r1.
//! bind v0 uv
//! bind t0 format=R32_FLOAT,width=4,height=4,mips=3 : 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0.25 0.25 0.25 0.25 0.5
//! bind t1 format=R32_FLOAT,width=1,height=1 : 3.0
//! bind s0 linear
//! bind s1 point,compare=less
//! bind s2 linear,bias=-1.5,min-lod=0.25
//! bind s3 point
ps_5_0
dcl_resource_texture2d (float,float,float,float) t0
dcl_resource_texture2d (float,float,float,float) t1
dcl_resource_texture2d (float,float,float,float) t2
dcl_sampler s0, mode_default
dcl_sampler s1, mode_comparison
dcl_sampler s2, mode_default
dcl_sampler s3, mode_default
dcl_input_ps linear v0.xy
dcl_temps 3
mul r1.xy, v0.xyxx, l(0.5, 0.5, 0, 0)
sample r0.xw, v0.xyxx, t0.xyzw, s0 // = 0.5 1.0
sample r0.x, r1.xyxx, t0.xyzw, s0 // = 0.25
sample_b r0.x, r1.xyxx, t0.xyzw, s0, l(-0.5) // = 0.125
sample_c r0.xy, r1.xyxx, t0.xxxx, s1, l(0.2) // = 1.0 1.0
sample_c r0.x, r1.xyxx, t0.xxxx, s1, l(0.3) // = 0.0
sample_cl_s r0.x, r2.x, r1.xyxx, t0.xyzw, s0, l(1.5) // = 0.375
check_access_fully_mapped r0.x, r2.x // = -1
sample_cl_s r0.x, null, r1.xyxx, t0.xyzw, s0, null // = 0.25
sample_b_cl_s r0.x, null, r1.xyxx, t0.xyzw, s0, l(-1.0), l(0.25) // = 0.0625
sample_c_cl_s r0.x, null, r1.xyxx, t0.xxxx, s1, l(0.3), l(2.0) // = 1.0
lod r0.xyzw, v0.xyxx, t0.xyzw, s0 // = 2.0 2.0 0 0
lod r0.xy, r1.xyxx, t0.yxzw, s2 // = -0.5 0.25
lod r0.xy, r1.xyxx, t1.xyzw, s0 // = 0.0 -1.0
lod r0.xy, r1.xyxx, t2.xyzw, s0 // = 0 0; ! unbound asks for the LOD of t2
lod r0.x, r1.xyxx, t0.xyzw, s3 // = ?; ! sample-undefined mip filter is point
// A bias must be in range even where there is one mip.
sample_b r0.x, r1.xyxx, t0.xyzw, s0, l(-16.0) // = 0.0
sample_b r0.x, r1.xyxx, t0.xyzw, s0, l(15.99) // = 0.5
sample_b r0.x, r1.xyxx, t0.xyzw, s0, l(16.0) // = ?; ! sample-undefined a bias of 16
sample_b r0.x, r1.xyxx, t1.xyzw, s0, l(-100.0) // = ?; ! sample-undefined a bias of -100
ret
