// What can go wrong with a sample. Nothing is bound to t3, s3 or s4, and nothing writes r2.
//! bind t0 format=R32_FLOAT,width=2,height=1,mips=2 : 1.0 3.0 9.0
//! bind t1 undefined,format=R32G32_FLOAT,width=2,height=2
//! bind t2 zero,format=R8G8B8A8_UNORM,width=2,height=2
//! bind t4 zero,format=R32_UINT,width=2,height=2
//! bind s0 linear,address=border
//! bind s1 linear,compare=less
//! bind s2 linear
//! bind s5 point,compare=less
cs_5_0
dcl_resource_texture2d (float,float,float,float) t0
dcl_resource_texture2d (float,float,float,float) t1
dcl_resource_texture2d (float,float,float,float) t2
dcl_resource_texture2d (float,float,float,float) t3
dcl_resource_texture2d (float,float,float,float) t4
dcl_sampler s0, mode_default
dcl_sampler s1, mode_comparison
dcl_sampler s2, mode_comparison
dcl_sampler s3, mode_default
dcl_sampler s4, mode_comparison
dcl_sampler s5, mode_default
dcl_temps 3
dcl_thread_group 1, 1, 1
mov r1.xyzw, l(0.5, 0.5, 0, 0)
sample_l r0.xyzw, r1.xyxx, t3.xyzw, s0, l(0.0) // = 0 0 0 0; ! unbound samples t3
gather4_c r0.xyzw, r1.xyxx, t3.xyzw, s1.x, l(-1.0) // = 0 0 0 0; ! unbound gathers from t3
sample_l r0.x, r1.xyxx, t0.xyzw, s3, l(0.0) // = 2.0; ! unbound-sampler uses s3
sample_c_lz r0.x, r1.xyxx, t0.xxxx, s4, l(0.0) // = 0.0; ! unbound-sampler
sample_c_lz r0.x, r1.xyxx, t0.xxxx, s2, l(0.0) // = ?; ! sample-undefined without compare=
sample_l r0.x, r1.xyxx, t0.xyzw, s5, l(0.0) // = ?; ! sample-undefined not declared mode_comparison
sample_c_lz r0.x, r1.xyxx, t2.xxxx, s1, l(0.0) // = ?; ! sample-undefined depth format
sample_l r0.x, r1.xyxx, t4.xyzw, s0, l(0.0) // = ?; ! view-mismatch
if_nz r0.x
endif
// Only what chooses the texels is an address.
mov r1.zw, r2.xxxy
sample_l r0.x, r1.xyzw, t0.xyzw, s0, l(0.0) // = 2.0
sample_l r0.x, r1.xyxx, t2.xyzw, s0, r1.w // = 0.0
sample_c_lz r0.x, r1.xyxx, t0.xxxx, s1, r1.w // = ?
sample_l r0.x, r1.xzxx, t0.xyzw, s0, l(0.0) // = ?; ! uninit addresses a texture with r1.z
if_nz r0.x
endif
// Only the texels and the channels that count can spoil a result.
sample_l r0.x, l(2.0, 0.5, 0, 0), t1.xyzw, s0, l(0.0) // = 0.0
gather4 r0.xyzw, l(0.0, 0.0, 0, 0), t1.xyzw, s0.y // = 0.0 ? 0.0 0.0
sample_l r0.xyzw, l(0.75, 0.25, 0, 0), t1.wzyx, s0, l(0.0) // = 1.0 0.0 ? ?
if_nz r0.w // ! uninit from t1[1,0]
endif
ret
