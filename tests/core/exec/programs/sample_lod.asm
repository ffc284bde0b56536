// Which mips a sample takes (specification, 7.18.10, 7.18.11 and 5.9.4.5.4). Mip 0 of t0 has columns of 0 and 8, and
// its other mips are 20 and 40.
//! bind t0 format=R32_FLOAT,width=4,height=4,mips=3 : 0.0 8.0 0.0 8.0 0.0 8.0 0.0 8.0 0.0 8.0 0.0 8.0 0.0 8.0 0.0 8.0 20.0 20.0 20.0 20.0 40.0
//! bind t1 format=R32_FLOAT,width=4 : 1.0 2.0 4.0 8.0
//! bind t2 format=R32_FLOAT,width=2,height=2,depth=2,mips=2 : 0.0 0.0 0.0 0.0 0.0 0.0 0.0 0.0 1.0
//! bind s0 point
//! bind s1 linear
//! bind s2 linear,bias=1,max-lod=1.5
//! bind s3 linear,min-lod=1.25,max-lod=0.5
//! bind s4 point,mag=linear
//! bind s5 linear,address=wrap,anisotropy=4
//! bind s6 linear,address=wrap,anisotropy=2
//! bind s7 point,mip=linear
cs_5_0
dcl_resource_texture2d (float,float,float,float) t0
dcl_resource_texture1d (float,float,float,float) t1
dcl_resource_texture3d (float,float,float,float) t2
dcl_sampler s0, mode_default
dcl_sampler s1, mode_default
dcl_sampler s2, mode_default
dcl_sampler s3, mode_default
dcl_sampler s4, mode_default
dcl_sampler s5, mode_default
dcl_sampler s6, mode_default
dcl_sampler s7, mode_default
dcl_temps 3
dcl_thread_group 1, 1, 1
mov r1.xyzw, l(0.375, 0.375, 0, 0)
sample_l r0.x, r1.xyxx, t0.xyzw, s0, l(0.49) // = 8.0
sample_l r0.x, r1.xyxx, t0.xyzw, s0, l(0.5) // = 20.0
sample_l r0.x, r1.xyxx, t0.xyzw, s0, l(99.0) // = 40.0
sample_l r0.x, r1.xyxx, t0.xyzw, s1, l(0.25) // = 11.0
sample_l r0.x, r1.xyxx, t0.xyzw, s1, l(-5.0) // = 8.0
sample_l r0.x, r1.xyxx, t0.xyzw, s1, l(0x7fc00000) // = 40.0
sample_l r0.x, r1.xyxx, t0.xyzw, s2, l(-0.5) // = 14.0
sample_l r0.x, r1.xyxx, t0.xyzw, s2, l(1.0) // = 30.0
sample_l r0.x, r1.xyxx, t0.xyzw, s3, l(0.0) // = 25.0
sample_l r0.x, l(0.25, 0.5, 0, 0), t0.xyzw, s7, l(0.5) // = 14.0
sample_l r0.x, l(0.5, 0, 0, 0), t1.xyzw, s4, l(0.0) // = 3.0
sample_l r0.x, l(0.5, 0, 0, 0), t1.xyzw, s4, l(0.01) // = 4.0
sample_d r0.x, r1.xyxx, t0.xyzw, s1, l(0, 0, 0, 0), l(0, 0, 0, 0) // = 8.0
sample_d r0.x, r1.xyxx, t0.xyzw, s1, l(0.25, 0, 9.0, 0), l(0, -0.5, 0, 0) // = 20.0
sample_d r0.x, r1.xyxx, t0.xyzw, s1, l(0.5, 0.5, 0, 0), l(0, 0, 0, 0) // = 30.0
sample_d r0.x, r1.xyxx, t2.xyzw, s1, l(0, 0, 0, 0), l(0, 0.5, 0.5, 0) // = 0.5
// A footprint of 4 texels by 1: four probes in mip 0, or two in mip 1.
sample_d r0.x, l(0.5, 0.375, 0, 0), t0.xyzw, s1, l(1.0, 0, 0, 0), l(0, 0.25, 0, 0) // = 40.0
sample_d r0.x, r1.xyxx, t0.xyzw, s5, l(1.0, 0, 0, 0), l(0, 0.25, 0, 0) // = 4.0
sample_d r0.x, r1.xyxx, t0.xyzw, s5, l(0.25, 0, 0, 0), l(0, 1.0, 0, 0) // = 8.0
sample_d r0.x, r1.xyxx, t0.xyzw, s6, l(1.0, 0, 0, 0), l(0, 0.25, 0, 0) // = 20.0
sample_d r0.x, r1.xyxx, t0.xyzw, s5, r1.zzzz, r1.zzzz // = 8.0
sample_l r0.x, r1.xyxx, t0.xyzw, s5, l(1.5) // = 30.0
// The instruction's lowest LOD beats the sampler's highest, and past the last mip it leaves nothing.
sample_d_cl_s r0.x, null, r1.xyxx, t0.xyzw, s1, r1.zzzz, r1.zzzz, l(0.5) // = 14.0
sample_d_cl_s r0.x, r2.x, r1.xyxx, t0.xyzw, s2, r1.zzzz, r1.zzzz, l(1.75) // = 35.0
sample_d_cl_s r0.xyzw, null, r1.xyxx, t0.xyzw, s1, r1.zzzz, r1.zzzz, l(2.1) // = 0.0 0.0 0.0 1.0
ret
