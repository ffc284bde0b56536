// Specification, 22.7.19 and 22.7.20. Nothing is bound to fp2, and nothing writes r1 or r2.
//! bind fp0 ft0,cb=3,offset=1,t=4,s=5
//! bind fp1 ft1
//! bind cb3 : 0 0 0 0 11 12 13 14
//! bind t4 : 21 22
cs_5_0
dcl_function_body fb0
dcl_function_body fb1
dcl_function_body fb2
dcl_function_body fb3
dcl_function_table ft0 = {fb0, fb1}
dcl_function_table ft1 = {fb2, fb3}
dcl_interface_dynamicindexed fp0[3][2] = {ft0, ft1}
dcl_temps 4
dcl_thread_group 1, 1, 1
mov r3.xyzw, this[0].xyzw // = 3 1 4 5
mov r0.x, this[2].x // = ?; ! interface-oob reads this[] of fp2, which has no class instance
mov r0.x, this[r3.x + 0].x // = ?; ! interface-oob which the shader does not declare
fcall fp0[0][0]
fcall fp0[0][1]
fcall fp0[r3.y + 0][0]
mov r0.y, r0.x // = 2
fcall fp0[r3.y + 0][1]
mov r0.y, r0.x // = 3
mov r0.x, this[r2.x + 0].x // ! uninit picks an interface with r2.x
// One cause gives one finding.
fcall fp0[2][0] // ! interface-oob calls through fp2
if_nz r1.x
endif
ret
label fb0
mov r0.x, cb[r3.x + 0][r3.y + 0].z // = 13
ret
label fb1
ld_raw_indexable(raw_buffer)(mixed,mixed,mixed,mixed) r0.x, l(4), t[r3.z + 0].xxxx // = 22
ld_indexable(buffer)(uint,uint,uint,uint) r0.x, l(0, 0, 0, 0), t[r3.z + 0].xyzw // = ?; ! view-mismatch another kind
ld_raw_indexable(raw_buffer)(mixed,mixed,mixed,mixed) r0.x, l(4), t[r3.z + 1].xxxx // = 0; ! unbound picks t5
ret
label fb2
mov r0.x, l(2)
ret
label fb3
mov r0.x, l(3)
ret
