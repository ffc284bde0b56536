// Cubes (specification, 7.18.7, 7.18.11 and 7.18.12). The faces of t0 start at 10, 20 and so on to 60.
//! bind t0 format=R32_FLOAT,width=2,height=2,layers=6 : 10.0 11.0 12.0 13.0 20.0 21.0 22.0 23.0 30.0 31.0 32.0 33.0 40.0 41.0 42.0 43.0 50.0 51.0 52.0 53.0 60.0 61.0 62.0 63.0
//! bind t1 format=R32_FLOAT,width=1,height=1,layers=12 : 1.0 2.0 3.0 4.0 5.0 6.0 7.0 8.0 9.0 10.0 11.0 12.0
//! bind t2 format=R32_FLOAT,width=2,height=2,layers=6,mips=2 : 0 0 0 0 1.0 0 0 0 0 1.0 0 0 0 0 1.0 0 0 0 0 1.0 0 0 0 0 1.0 0 0 0 0 1.0 
//! bind s0 point
//! bind s1 linear,address=border
//! bind s2 linear,compare=less
cs_5_0
dcl_resource_texturecube (float,float,float,float) t0
dcl_resource_texturecubearray (float,float,float,float) t1
dcl_resource_texturecube (float,float,float,float) t2
dcl_sampler s0, mode_default
dcl_sampler s1, mode_default
dcl_sampler s2, mode_comparison
dcl_temps 3
dcl_thread_group 1, 1, 1
// The first texel of each face's second row.
sample_l r0.x, l(2.0, -1.0, 1.0, 0), t0.xyzw, s0, l(0.0) // = 12.0
sample_l r0.x, l(-2.0, -1.0, -1.0, 0), t0.xyzw, s0, l(0.0) // = 22.0
sample_l r0.x, l(-1.0, 2.0, 1.0, 0), t0.xyzw, s0, l(0.0) // = 32.0
sample_l r0.x, l(-1.0, -2.0, -1.0, 0), t0.xyzw, s0, l(0.0) // = 42.0
sample_l r0.x, l(-1.0, -1.0, 2.0, 0), t0.xyzw, s0, l(0.0) // = 52.0
sample_l r0.x, l(1.0, -1.0, -2.0, 0), t0.xyzw, s0, l(0.0) // = 62.0
// A tie goes to z, and then to y.
sample_l r0.x, l(1.0, 1.0, 1.0, 0), t0.xyzw, s0, l(0.0) // = 51.0
sample_l r0.x, l(1.0, 1.0, 0.5, 0), t0.xyzw, s0, l(0.0) // = 33.0
// Across an edge, and at a corner.
sample_l r0.x, l(1.0, 0.5, 1.0, 0), t0.xyzw, s1, l(0.0) // = 30.5
sample_l r0.x, l(1.0, 1.0, -0.5, 0), t0.xyzw, s1, l(0.0) // = 21.0
sample_l r0.x, l(-0.5, -1.0, -1.0, 0), t0.xyzw, s1, l(0.0) // = 52.5
sample_l r0.x, l(1.0, 1.0, 1.0, 0), t0.xyzw, s1, l(0.0) // = ~31.333333
sample_l r0.x, l(-1.0, -1.0, -1.0, 0), t0.xyzw, s1, l(0.0) // = ~42.333333
gather4 r0.xyzw, l(1.0, 1.0, 1.0, 0), t0.xyzw, s0.x // = 51.0 10.0 ~31.333333 33.0
gather4_c r0.xyzw, l(1.0, 1.0, 1.0, 0), t0.xyzw, s2.x, l(20.0) // = 1.0 0.0 ~0.6666667 1.0
sample_l r0.x, l(0.0, -1.0, 0.0, 1.0), t1.xyzw, s1, l(0.0) // = 10.0
sample_l r0.x, l(1.0, 0.0, -1.0, 7.0), t1.xyzw, s1, l(0.0) // = 9.5
// Moving along the direction itself changes nothing, and a face is 2 wide at distance 1.
sample_d r0.x, l(2.0, 1.0, 0.0, 0), t2.xyzw, s1, l(8.0, 4.0, 0, 0), l(0, 0, 0, 0) // = 0.0
sample_d r0.x, l(2.0, 0.0, 0.0, 0), t2.xyzw, s1, l(0, 2.0, 2.0, 0), l(0, 0, 0, 0) // = 0.5
ret
