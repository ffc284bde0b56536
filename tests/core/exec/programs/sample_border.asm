// The border colour is clamped to the range of the format (specification, 7.18.9.1, 3.1.5 and 3.1.6).
//! bind t0 zero,format=R8G8_SINT,width=1,height=1
//! bind t1 zero,format=R16G16_FLOAT,width=1,height=1
//! bind t2 zero,format=R11G11B10_FLOAT,width=1,height=1
//! bind t3 zero,format=R9G9B9E5_SHAREDEXP,width=1,height=1
//! bind t4 zero,format=R8G8B8A8_UNORM,width=1,height=1
//! bind s0 point,address=border,border=100000,-100000,100000,0.5
cs_5_0
dcl_resource_texture2d (sint,sint,sint,sint) t0
dcl_resource_texture2d (float,float,float,float) t1
dcl_resource_texture2d (float,float,float,float) t2
dcl_resource_texture2d (float,float,float,float) t3
dcl_resource_texture2d (float,float,float,float) t4
dcl_sampler s0, mode_default
dcl_temps 2
dcl_thread_group 1, 1, 1
mov r1.xy, l(5.0, 5.0, 0, 0)
gather4 r0.x, r1.xyxx, t0.xyzw, s0.x // = 127
gather4 r0.x, r1.xyxx, t0.xyzw, s0.y // = -128
sample_l r0.xyzw, r1.xyxx, t1.xyzw, s0, l(0.0) // = 65504.0 -65504.0 0.0 1.0
sample_l r0.xyzw, r1.xyxx, t2.xyzw, s0, l(0.0) // = 65024.0 0.0 64512.0 1.0
sample_l r0.xyzw, r1.xyxx, t3.xyzw, s0, l(0.0) // = 65408.0 0.0 65408.0 1.0
sample_l r0.xyzw, r1.xyxx, t4.xyzw, s0, l(0.0) // = 1.0 0.0 1.0 0.5
ret
