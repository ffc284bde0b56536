cs_5_0
dcl_uav_structured u0, 4
dcl_input vThreadID.x
dcl_temps 1
dcl_thread_group 2, 1, 1
iadd r0.x, vThreadID.x, l(7)
if_nz r0.x
  store_structured u0.x, vThreadID.x, l(0), r0.x
endif
ret
