// Flow control (specification, 22.7). Each part adds its own digit to r0.x.
cs_5_0
dcl_tgsm_raw g0, 4
dcl_temps 1
dcl_thread_group 1, 1, 1
mov r0.xy, l(0, 0, 0, 0)
if_nz l(0x80000000)
  iadd r0.x, r0.x, l(1) // = 1
else
  iadd r0.x, r0.x, l(2)
endif
if_z r0.x
  iadd r0.x, r0.x, l(20)
else
  iadd r0.x, r0.x, l(10) // = 11
endif
loop
  iadd r0.y, r0.y, l(1)
  ieq r0.zw, r0.yyyy, l(0, 0, 2, 5)
  breakc_nz r0.w
  continuec_nz r0.z
  and r0.z, r0.y, l(1)
  if_z r0.z
    continue
  endif
  iadd r0.x, r0.x, l(100)
endloop
nop // r0.xy = 211 5
switch r0.y
  case l(5)
  case l(6)
  iadd r0.x, r0.x, l(3000) // = 3211
  break
  default
  break
endswitch
switch r0.y
  case l(4)
  break
  default
  iadd r0.x, r0.x, l(40000) // = 43211
  break
endswitch
switch r0.y
  case l(4)
  mov r0.x, l(0)
  break
endswitch
sync_g_t
call label0
callc_z r0.y, label0
callc_nz r0.y, label1
debug_break // r0.x = 6543211
ret
label label0
retc_z r0.y
iadd r0.x, r0.x, l(500000) // = 543211
retc_nz r0.y
iadd r0.x, r0.x, l(1)
ret
label label1
iadd r0.x, r0.x, l(6000000) // = 6543211
ret
