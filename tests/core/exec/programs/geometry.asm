// Specification, 22.8.1, 22.8.3, 22.8.5, 13.4 and 22.3.5. An element of m0 has its strip in z.
//! bind v0 : 10 0 0 0 20 0 0 0
gs_5_0
dcl_input v[2][0].x
dcl_inputprimitive line
dcl_outputtopology linestrip
dcl_output o0.x
dcl_maxout 3
dcl_temps 1
mov r0.x, l(1)
mov r0.y, v[r0.x + 1][0].x // = ?; ! io-oob reads v at vertex 2 of 2
mov o0.x, v[r0.x + 0][0].x // = 20
emit // o0.x = ?; o0[0].x = 20; m0[0].z = 0
cut
mov o0.x, v[0][0].x
emit_then_cut // o0[1].x = 10; m0[1].z = 1
emit // o0[2].x = ?; m0[2].z = 2; ! output-unwritten without having written o0.x
// The limit ends the invocation, and not only the subroutine.
call l0
errorf "after the end"
ret
label l0
emit // ! emit-limit
ret
