// The instructions with which a shader speaks for itself.
cs_5_0
dcl_temps 1
dcl_thread_group 1, 1, 1
mov r0.x, l(7)
printf "%d", r0.x
errorf "bad index %d", r0.x // ! errorf bad index 7
abort // ! abort
errorf "after the end"
ret
