// Specification, 22.8.2, 22.8.4 and 22.8.6. Emitting to one stream leaves the outputs of all unwritten.
gs_5_0
dcl_inputprimitive point
dcl_stream m0
dcl_outputtopology pointlist
dcl_output o0.x
dcl_stream m2
dcl_outputtopology pointlist
dcl_output o1.x
dcl_maxout 3
mov o0.x, l(1)
mov o1.x, l(2)
emit_stream m2 // o0.x = ?; m2[0].w = 1; m0[0].w = ?
cut_stream m2
mov o0.x, l(3)
emit_then_cut_stream m0 // o0[0].x = 3; m0[0].z = 0
mov o1.x, l(4)
emit_stream m2 // m2[1].z = 1
ret
