// Specification, 22.5.1 to 22.5.5 and 16.8. The quad's positions are 0.5 and 1.5, and nothing writes r2.
ps_5_0
dcl_input_ps_siv linear noperspective v0.xy, position
dcl_temps 3
mul r1.x, v0.x, v0.y // = 0.25
mad r1.x, v0.y, l(2.0), r1.x
deriv_rtx r0.x, r1.x // = 0.5
deriv_rty r0.x, r1.x // = 2.5
deriv_rtx_coarse r0.xy, -v0.xyxx // = -1.0 0.0
deriv_rty_coarse_sat r0.x, r1.x // = 1.0
add r1.y, v0.x, l(-1.25)
deriv_rtx_fine r0.x, -|r1.y| // = 0.5
deriv_rty_fine r0.xy, v0.xyxx // = 0.0 1.0
// Only the neighbours that count can spoil a derivative.
lt r1.z, v0.y, l(1.0)
movc r1.w, r1.z, v0.x, r2.x // = 0.5
deriv_rtx_fine r0.x, r1.w // = 1.0
deriv_rty_fine r0.x, r1.w // = ?
// An input has a derivative even where the quad has parted.
if_nz r1.z
  deriv_rty r0.x, v0.y // = 1.0
  deriv_rty r0.x, r1.x // = ?; ! divergent-derivative
endif
discard_z r1.z
mov r0.x, l(1) // = 1
discard_nz r2.y // ! uninit decides to discard on r2.y
ret
