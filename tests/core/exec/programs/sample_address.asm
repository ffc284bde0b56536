// Which texels a sample takes, and with what weights (specification, 7.18.5 to 7.18.9 and 22.4.15).
//! bind t0 format=R32_FLOAT,width=4 : 1.0 2.0 4.0 8.0
//! bind t1 format=R32_FLOAT,width=2,height=2,layers=3 : 1.0 2.0 3.0 4.0 5.0 6.0 7.0 8.0 nan 1e-40 inf 0.1
//! bind t2 format=R32_FLOAT,width=2,height=2,depth=2 : 0.0 1.0 2.0 3.0 4.0 5.0 6.0 7.0
//! bind t3 format=R8G8_SNORM,width=2 : 0x007f817f
//! bind t4 format=R8G8B8A8_UNORM_SRGB,width=2 : 0 -1
//! bind s0 point
//! bind s1 linear
//! bind s2 linear,address=wrap
//! bind s3 linear,address=mirror
//! bind s4 linear,address=mirror-once
//! bind s5 linear,address=border,border=-3,0.5,7,7
//! bind s6 point,address-u=wrap,address-v=border,address-w=mirror
//! bind s7 linear,reduction=minimum
//! bind s8 linear,reduction=maximum
cs_5_0
dcl_resource_texture1d (float,float,float,float) t0
dcl_resource_texture2darray (float,float,float,float) t1
dcl_resource_texture3d (float,float,float,float) t2
dcl_resource_texture1d (float,float,float,float) t3
dcl_resource_texture1d (float,float,float,float) t4
dcl_sampler s0, mode_default
dcl_sampler s1, mode_default
dcl_sampler s2, mode_default
dcl_sampler s3, mode_default
dcl_sampler s4, mode_default
dcl_sampler s5, mode_default
dcl_sampler s6, mode_default
dcl_sampler s7, mode_default
dcl_sampler s8, mode_default
dcl_temps 3
dcl_thread_group 1, 1, 1
sample_l r0.xyzw, l(0.49, 0, 0, 0), t0.xyzw, s0, l(0.0) // = 2.0 0.0 0.0 1.0
sample_l r0.x, l(0.5, 0, 0, 0), t0.xyzw, s0, l(0.0) // = 4.0
sample_l r0.xy, l(0.5, 0, 0, 0), t0.wxyz, s1, l(0.0) // = 1.0 3.0
// A weight has 8 bits: 0.3 of a texel is 77 steps.
sample_l r0.x, l(0.2, 0, 0, 0), t0.xyzw, s1, l(0.0) // = 1.30078125
sample_l r0.x, l(0x7fc00000, 0, 0, 0), t0.xyzw, s2, l(0.0) // = 1.0
sample_l r0.x, l(0x7f800000, 0, 0, 0), t0.xyzw, s1, l(0.0) // = 8.0
sample_l r0.x, l(-1e30, 0, 0, 0), t0.xyzw, s1, l(0.0) // = 1.0
sample_l r0.x, l(0.0, 0, 0, 0), t0.xyzw, s2, l(0.0) // = 4.5
sample_l r0.x, l(-1000.25, 0, 0, 0), t0.xyzw, s2, l(0.0) // = 6.0
sample_l r0.x, l(1.25, 0, 0, 0), t0.xyzw, s3, l(0.0) // = 6.0
sample_l r0.x, l(-2.25, 0, 0, 0), t0.xyzw, s3, l(0.0) // = 1.5
sample_l r0.x, l(-0.25, 0, 0, 0), t0.xyzw, s4, l(0.0) // = 1.5
sample_l r0.x, l(-1.75, 0, 0, 0), t0.xyzw, s4, l(0.0) // = 8.0
sample_l_aoffimmi(-7,0,0) r0.x, l(0.125, 0, 0, 0), t0.xyzw, s2, l(0.0) // = 2.0
// The border fills only the format's channels, and keeps to its range.
sample_l r0.xyzw, l(1.0, 0, 0, 0), t0.xyzw, s5, l(0.0) // = 2.5 0.0 0.0 1.0
sample_l r0.xyzw, l(2.0, 0, 0, 0), t3.xyzw, s5, l(0.0) // = -1.0 0.5 0.0 1.0
sample_l r0.xy, l(0.5, 0, 0, 0), t3.xyzw, s1, l(0.0) // = 1.0 -0.5
sample_l r0.xw, l(0.5, 0, 0, 0), t4.xyzw, s1, l(0.0) // = 0.5 0.5
// A layer rounds to even and is clamped.
sample_l r0.x, l(0.5, 0.5, 0.5, 0), t1.xyzw, s1, l(0.0) // = 2.5
sample_l r0.x, l(0.5, 0.75, 0.75, 0), t1.xyzw, s1, l(0.0) // = 7.5
sample_l r0.x, l(0.25, 0.25, -3.0, 0), t1.xyzw, s1, l(0.0) // = 1.0
sample_l r0.x, l(0.75, 0.25, 1.5, 0), t1.xyzw, s0, l(0.0) // = 1e-40
sample_l r0.x, l(0.75, 0.75, 9.0, 0), t1.xyzw, s1, l(0.0) // = 0.1
sample_l r0.x, l(0.5, 0.75, 2.0, 0), t1.xyzw, s1, l(0.0) // = inf
sample_l r0.x, l(0.5, 0.625, 0.375, 0), t2.xyzw, s1, l(0.0) // = 3.0
sample_l r0.x, l(1.75, 0.25, 1.25, 0), t2.xyzw, s6, l(0.0) // = 5.0
sample_l_aoffimmi(0,2,0) r0.x, l(1.75, 0.25, 1.25, 0), t2.xyzw, s6, l(0.0) // = 0.0
// A texel of weight 0 is not among those that are reduced.
sample_l r0.x, l(0.7, 0.7, 0.0, 0), t1.xyzw, s7, l(0.0) // = 1.0
sample_l r0.x, l(0.3, 0.25, 0.0, 0), t1.xyzw, s8, l(0.0) // = 2.0
sample_l r0.x, l(0.5, 0.5, 2.0, 0), t1.xyzw, s8, l(0.0) // = inf
mov r0.xy, l(0.75, 0.25, 0, 0)
sample_l_s r0.xy, r1.x, r0.xyyy, t1.wxyz, s0, r0.x // = 1.0 2.0
check_access_fully_mapped r0.x, r1.x // = -1
ret
