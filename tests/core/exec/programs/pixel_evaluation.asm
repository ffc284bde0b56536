// Specification, 22.4.23 to 22.4.25 and 19.2.4. The pixel spans 0 to 1 in v0, and nothing writes r1 or r2.z.
//! samples 4
//! bind v0 uv
//! bind v1 : 7.0 0 0 0
ps_5_0
dcl_input_ps linear v0.xy
dcl_input_ps linear v1.x
dcl_temps 3
dcl_indexrange v0.x 2
eval_centroid r0.xy, -v0.xyxx // = -0.5 -0.5
eval_snapped r0.xy, v0.yxxx, l(-8, 23, 0, 0) // = 0.9375 0.0
eval_sample_index r0.xy, v0.xyxx, l(3) // = 0.625 0.875
eval_sample_index r0.x, v0.x, l(4) // = ?; ! sample-undefined a sample that the render target lacks
eval_sample_index r0.x, v0.x, r1.x // = ?; ! uninit evaluates an input at r1.x
mov r2.xy, l(1, 32, 0, 0)
eval_snapped r0.x, v[r2.x + 0].x, l(4, 4, 0, 0) // = 7.0
eval_centroid r0.x, v[r2.y + 0].x // = ?; ! io-oob reads v[32], outside the range v0 to v1
eval_centroid r0.x, v[r2.x + 0].y // = ?; ! io-oob reads v[1].y, which is not declared
mov r0.x, v[r2.z + 0].x // = ?; ! uninit indexes with r2.z
if_nz r0.x
endif
samplepos r0.xy, rasterizer.xyxx, l(1) // = 0.375 -0.125
ret
