/* The instruction set. This one table drives decoding, parsing, printing, validation and help.
 *
 * `operands` has a letter for each operand, in the order of the tokens. Capitals are written.
 *   F I U B D   a result: float, signed, unsigned, bits of any type, double
 *   f i u b d   a source of that type, with a component for each one of the result
 *   2 3 4       that many floats
 *   k j z       one component: unsigned, float, bits
 *   a c g       as many as the resource needs: integer address, float coordinates, gradient
 *   o           two signed offsets
 *   p           a value of a message: one component, or two for a double
 *   S           a status result
 *   t v m q     a resource that is read: typed t#, typed u#, raw or structured memory, anything
 *   W           a u# or g# that is written
 *   s l r       a sampler, a label, a register that is only named
 * and for each plain word:
 *   # $ R N     a number, a float, return types, the name of a system value
 *   *           all the words that remain
 *
 * `controls` has a letter for each field of the opcode token; syntax.c lists them. */
#ifndef SM5_PROGRAM_OPCODE_TABLE_H
#define SM5_PROGRAM_OPCODE_TABLE_H

/* clang-format off */
/*    id, code, mnemonic, operands, controls, kind, stages, first shader model, effect */
#define SM5_OPCODES(X) \
    /* Floating point */ \
    X(ADD, 0, "add", "Fff", "s", ALU, ANY, 40, "dst = src0 + src1") \
    X(MUL, 56, "mul", "Fff", "s", ALU, ANY, 40, "dst = src0 * src1") \
    X(MAD, 50, "mad", "Ffff", "s", ALU, ANY, 40, "dst = src0 * src1 + src2") \
    X(DIV, 14, "div", "Fff", "s", ALU, ANY, 40, "dst = src0 / src1") \
    X(RCP, 129, "rcp", "Ff", "s", ALU, ANY, 50, "dst = 1 / src0") \
    X(SQRT, 75, "sqrt", "Ff", "s", ALU, ANY, 40, "dst = the square root of src0") \
    X(RSQ, 68, "rsq", "Ff", "s", ALU, ANY, 40, "dst = 1 / the square root of src0") \
    X(DP2, 15, "dp2", "F22", "s", ALU, ANY, 40, "dst = the dot product of src0.xy and src1.xy") \
    X(DP3, 16, "dp3", "F33", "s", ALU, ANY, 40, "dst = the dot product of src0.xyz and src1.xyz") \
    X(DP4, 17, "dp4", "F44", "s", ALU, ANY, 40, "dst = the dot product of src0 and src1") \
    X(MIN, 51, "min", "Fff", "s", ALU, ANY, 40, "dst = the smaller source; a NaN loses") \
    X(MAX, 52, "max", "Fff", "s", ALU, ANY, 40, "dst = the larger source; a NaN loses") \
    X(EXP, 25, "exp", "Ff", "s", ALU, ANY, 40, "dst = 2 to the power src0") \
    X(LOG, 47, "log", "Ff", "s", ALU, ANY, 40, "dst = the base 2 logarithm of src0") \
    X(SINCOS, 77, "sincos", "FFf", "s", ALU, ANY, 40, "dst0 = sin(src0), dst1 = cos(src0)") \
    X(FRC, 26, "frc", "Ff", "s", ALU, ANY, 40, "dst = src0 - floor(src0)") \
    X(ROUND_NE, 64, "round_ne", "Ff", "s", ALU, ANY, 40, "dst = src0 rounded to the nearest integer, ties to even") \
    X(ROUND_NI, 65, "round_ni", "Ff", "s", ALU, ANY, 40, "dst = src0 rounded down") \
    X(ROUND_PI, 66, "round_pi", "Ff", "s", ALU, ANY, 40, "dst = src0 rounded up") \
    X(ROUND_Z, 67, "round_z", "Ff", "s", ALU, ANY, 40, "dst = src0 rounded toward zero") \
    /* Comparisons */ \
    X(EQ, 24, "eq", "Iff", "", ALU, ANY, 40, "dst = src0 == src1 ? 0xffffffff : 0, as floats") \
    X(NE, 57, "ne", "Iff", "", ALU, ANY, 40, "dst = src0 != src1 ? 0xffffffff : 0, as floats") \
    X(LT, 49, "lt", "Iff", "", ALU, ANY, 40, "dst = src0 < src1 ? 0xffffffff : 0, as floats") \
    X(GE, 29, "ge", "Iff", "", ALU, ANY, 40, "dst = src0 >= src1 ? 0xffffffff : 0, as floats") \
    X(IEQ, 32, "ieq", "Iii", "", ALU, ANY, 40, "dst = src0 == src1 ? 0xffffffff : 0, as signed integers") \
    X(INE, 39, "ine", "Iii", "", ALU, ANY, 40, "dst = src0 != src1 ? 0xffffffff : 0, as signed integers") \
    X(ILT, 34, "ilt", "Iii", "", ALU, ANY, 40, "dst = src0 < src1 ? 0xffffffff : 0, as signed integers") \
    X(IGE, 33, "ige", "Iii", "", ALU, ANY, 40, "dst = src0 >= src1 ? 0xffffffff : 0, as signed integers") \
    X(ULT, 79, "ult", "Iuu", "", ALU, ANY, 40, "dst = src0 < src1 ? 0xffffffff : 0, as unsigned integers") \
    X(UGE, 80, "uge", "Iuu", "", ALU, ANY, 40, "dst = src0 >= src1 ? 0xffffffff : 0, as unsigned integers") \
    /* Moves */ \
    X(MOV, 54, "mov", "Bb", "s", ALU, ANY, 40, "dst = src0") \
    X(MOVC, 55, "movc", "Bbbb", "s", ALU, ANY, 40, "dst = src0 != 0 ? src1 : src2") \
    X(SWAPC, 142, "swapc", "BBbbb", "", ALU, ANY, 50, "dst0, dst1 = src0 != 0 ? (src2, src1) : (src1, src2)") \
    /* Integers */ \
    X(IADD, 30, "iadd", "Iii", "", ALU, ANY, 40, "dst = src0 + src1") \
    X(INEG, 40, "ineg", "Ii", "", ALU, ANY, 40, "dst = -src0") \
    X(IMAD, 35, "imad", "Iiii", "", ALU, ANY, 40, "dst = src0 * src1 + src2") \
    X(UMAD, 82, "umad", "Uuuu", "", ALU, ANY, 40, "dst = src0 * src1 + src2") \
    X(IMUL, 38, "imul", "IIii", "", ALU, ANY, 40, "dst0, dst1 = the high and low words of src0 * src1, signed") \
    X(UMUL, 81, "umul", "UUuu", "", ALU, ANY, 40, "dst0, dst1 = the high and low words of src0 * src1, unsigned") \
    X(UDIV, 78, "udiv", "UUuu", "", ALU, ANY, 40, \
      "dst0 = src0 / src1, dst1 = src0 % src1; both 0xffffffff if src1 is 0") \
    X(UADDC, 132, "uaddc", "UUuu", "", ALU, ANY, 50, "dst0 = src0 + src1, dst1 = the carry") \
    X(USUBB, 133, "usubb", "UUuu", "", ALU, ANY, 50, "dst0 = src0 - src1, dst1 = the borrow") \
    X(IMIN, 37, "imin", "Iii", "", ALU, ANY, 40, "dst = the smaller source, signed") \
    X(IMAX, 36, "imax", "Iii", "", ALU, ANY, 40, "dst = the larger source, signed") \
    X(UMIN, 84, "umin", "Uuu", "", ALU, ANY, 40, "dst = the smaller source, unsigned") \
    X(UMAX, 83, "umax", "Uuu", "", ALU, ANY, 40, "dst = the larger source, unsigned") \
    X(MSAD, 213, "msad", "Uuuu", "", ALU, ANY, 50, \
      "dst = src2 + the sum of |src0 - src1| over the bytes where src0 is not 0") \
    /* Bits */ \
    X(AND, 1, "and", "Bbb", "", ALU, ANY, 40, "dst = src0 & src1") \
    X(OR, 60, "or", "Bbb", "", ALU, ANY, 40, "dst = src0 | src1") \
    X(XOR, 87, "xor", "Bbb", "", ALU, ANY, 40, "dst = src0 ^ src1") \
    X(NOT, 59, "not", "Bb", "", ALU, ANY, 40, "dst = ~src0") \
    X(ISHL, 41, "ishl", "Iii", "", ALU, ANY, 40, "dst = src0 << (src1 & 31)") \
    X(ISHR, 42, "ishr", "Iii", "", ALU, ANY, 40, "dst = src0 >> (src1 & 31), copying the sign") \
    X(USHR, 85, "ushr", "Uuu", "", ALU, ANY, 40, "dst = src0 >> (src1 & 31), filling with 0") \
    X(UBFE, 138, "ubfe", "Uuuu", "", ALU, ANY, 50, "dst = src0 bits of src2, from bit src1") \
    X(IBFE, 139, "ibfe", "Iuui", "", ALU, ANY, 50, "dst = src0 bits of src2, from bit src1, with their sign") \
    X(BFI, 140, "bfi", "Uuuuu", "", ALU, ANY, 50, \
      "dst = src3 with src0 bits, from bit src1, replaced by the low bits of src2") \
    X(BFREV, 141, "bfrev", "Uu", "", ALU, ANY, 50, "dst = src0 with its bits reversed") \
    X(COUNTBITS, 134, "countbits", "Uu", "", ALU, ANY, 50, "dst = how many bits of src0 are set") \
    X(FIRSTBIT_HI, 135, "firstbit_hi", "Iu", "", ALU, ANY, 50, \
      "dst = the first set bit of src0, counted from the top; -1 if none") \
    X(FIRSTBIT_LO, 136, "firstbit_lo", "Iu", "", ALU, ANY, 50, \
      "dst = the first set bit of src0, counted from the bottom; -1 if none") \
    X(FIRSTBIT_SHI, 137, "firstbit_shi", "Ii", "", ALU, ANY, 50, \
      "dst = the first bit from the top that differs from the sign; -1 if none") \
    /* Conversions */ \
    X(FTOI, 27, "ftoi", "If", "", ALU, ANY, 40, "dst = src0 truncated and clamped to a signed integer; NaN gives 0") \
    X(FTOU, 28, "ftou", "Uf", "", ALU, ANY, 40, \
      "dst = src0 truncated and clamped to an unsigned integer; NaN gives 0") \
    X(ITOF, 43, "itof", "Fi", "s", ALU, ANY, 40, "dst = the signed src0 as a float") \
    X(UTOF, 86, "utof", "Fu", "s", ALU, ANY, 40, "dst = the unsigned src0 as a float") \
    X(F32TOF16, 130, "f32tof16", "Uf", "", ALU, ANY, 50, \
      "dst = src0 as a half in the low 16 bits, rounded toward zero") \
    X(F16TOF32, 131, "f16tof32", "Fu", "s", ALU, ANY, 50, "dst = the half in the low 16 bits of src0, as a float") \
    /* Doubles */ \
    X(DADD, 191, "dadd", "Ddd", "s", DOUBLE, ANY, 50, "dst = src0 + src1") \
    X(DMUL, 194, "dmul", "Ddd", "s", DOUBLE, ANY, 50, "dst = src0 * src1") \
    X(DDIV, 210, "ddiv", "Ddd", "s", DOUBLE, ANY, 50, "dst = src0 / src1") \
    X(DFMA, 211, "dfma", "Dddd", "s", DOUBLE, ANY, 50, "dst = src0 * src1 + src2, rounded once") \
    X(DRCP, 212, "drcp", "Dd", "s", DOUBLE, ANY, 50, "dst = 1 / src0") \
    X(DMIN, 193, "dmin", "Ddd", "s", DOUBLE, ANY, 50, "dst = the smaller source; a NaN loses") \
    X(DMAX, 192, "dmax", "Ddd", "s", DOUBLE, ANY, 50, "dst = the larger source; a NaN loses") \
    X(DEQ, 195, "deq", "Idd", "", DOUBLE, ANY, 50, "dst = src0 == src1 ? 0xffffffff : 0, as doubles") \
    X(DNE, 198, "dne", "Idd", "", DOUBLE, ANY, 50, "dst = src0 != src1 ? 0xffffffff : 0, as doubles") \
    X(DLT, 197, "dlt", "Idd", "", DOUBLE, ANY, 50, "dst = src0 < src1 ? 0xffffffff : 0, as doubles") \
    X(DGE, 196, "dge", "Idd", "", DOUBLE, ANY, 50, "dst = src0 >= src1 ? 0xffffffff : 0, as doubles") \
    X(DMOV, 199, "dmov", "Dd", "s", DOUBLE, ANY, 50, "dst = src0") \
    X(DMOVC, 200, "dmovc", "Dbdd", "s", DOUBLE, ANY, 50, "dst = src0 != 0 ? src1 : src2") \
    X(DTOF, 201, "dtof", "Fd", "s", DOUBLE, ANY, 50, "dst = src0 rounded to a float") \
    X(DTOI, 214, "dtoi", "Id", "", DOUBLE, ANY, 50, "dst = src0 truncated and clamped to a signed integer") \
    X(DTOU, 215, "dtou", "Ud", "", DOUBLE, ANY, 50, "dst = src0 truncated and clamped to an unsigned integer") \
    X(FTOD, 202, "ftod", "Df", "s", DOUBLE, ANY, 50, "dst = the float src0 as a double") \
    X(ITOD, 216, "itod", "Di", "s", DOUBLE, ANY, 50, "dst = the signed src0 as a double") \
    X(UTOD, 217, "utod", "Du", "s", DOUBLE, ANY, 50, "dst = the unsigned src0 as a double") \
    /* Flow control */ \
    X(IF, 31, "if", "z", "z", FLOW, ANY, 40, "runs its block if src0 is zero (_z) or not zero (_nz)") \
    X(ELSE, 18, "else", "", "", FLOW, ANY, 40, "starts the block that runs when the if fails") \
    X(ENDIF, 21, "endif", "", "", FLOW, ANY, 40, "ends an if") \
    X(LOOP, 48, "loop", "", "", FLOW, ANY, 40, "starts a loop") \
    X(ENDLOOP, 22, "endloop", "", "", FLOW, ANY, 40, "goes back to the start of the loop") \
    X(BREAK, 2, "break", "", "", FLOW, ANY, 40, "leaves the loop or the switch") \
    X(BREAKC, 3, "breakc", "z", "z", FLOW, ANY, 40, "leaves the loop or the switch if the test of src0 holds") \
    X(CONTINUE, 7, "continue", "", "", FLOW, ANY, 40, "goes on to the next turn of the loop") \
    X(CONTINUEC, 8, "continuec", "z", "z", FLOW, ANY, 40, \
      "goes on to the next turn of the loop if the test of src0 holds") \
    X(SWITCH, 76, "switch", "k", "", FLOW, ANY, 40, "goes to the case that equals src0, or else to default") \
    X(CASE, 6, "case", "k", "", FLOW, ANY, 40, "starts the code for one value of a switch") \
    X(DEFAULT, 10, "default", "", "", FLOW, ANY, 40, "starts the code for the values that no case has") \
    X(ENDSWITCH, 23, "endswitch", "", "", FLOW, ANY, 40, "ends a switch") \
    X(LABEL, 44, "label", "l", "", FLOW, ANY, 40, "starts a subroutine") \
    X(CALL, 4, "call", "l", "", FLOW, ANY, 40, "calls a subroutine") \
    X(CALLC, 5, "callc", "zl", "z", FLOW, ANY, 40, "calls a subroutine if the test of src0 holds") \
    X(FCALL, 120, "fcall", "#r", "", FLOW, ANY, 50, "calls a function of a class instance") \
    X(RET, 62, "ret", "", "", FLOW, ANY, 40, "returns from the subroutine, or ends the thread") \
    X(RETC, 63, "retc", "z", "z", FLOW, ANY, 40, "returns if the test of src0 holds") \
    X(SYNC, 190, "sync", "", "UGgt", FLOW, ANY, 40, \
      "orders memory (_g, _ugroup, _uglobal) and waits for the whole group (_t)") \
    X(NOP, 58, "nop", "", "", FLOW, ANY, 40, "does nothing") \
    X(ABORT, 207, "abort", "", "", FLOW, ANY, 40, "ends the dispatch") \
    X(DEBUG_BREAK, 208, "debug_break", "", "", FLOW, ANY, 40, "asks a debugger to stop") \
    /* These two are custom data in the tokens, so their codes are sm5dbg's own */ \
    X(PRINTF, 235, "printf", "", "", FLOW, ANY, 40, "shows a formatted message") \
    X(ERRORF, 236, "errorf", "", "", FLOW, ANY, 40, "reports a formatted error") \
    /* Loads and stores. An _s form also gives a status for check_access_fully_mapped */ \
    X(LD, 45, "ld", "Bat", "", LOAD, ANY, 40, "dst = the texel at src0 of the resource, in mip src0.w") \
    X(LD_S, 223, "ld_s", "BSat", "", LOAD, ANY, 50, "ld with a status") \
    X(LDMS, 46, "ldms", "Batk", "", LOAD, ANY, 40, "dst = sample src2 of the texel at src0 of the resource") \
    X(LDMS_S, 224, "ldms_s", "BSatk", "", LOAD, ANY, 50, "ldms with a status") \
    X(LD_UAV_TYPED, 163, "ld_uav_typed", "Bav", "", LOAD, ANY, 50, \
      "dst = the element at src0 of the UAV, converted from its format") \
    X(LD_UAV_TYPED_S, 225, "ld_uav_typed_s", "BSav", "", LOAD, ANY, 50, "ld_uav_typed with a status") \
    X(LD_RAW, 165, "ld_raw", "Bkm", "", LOAD, ANY, 40, "dst = the words from byte src0 on, chosen by the swizzle") \
    X(LD_RAW_S, 226, "ld_raw_s", "BSkm", "", LOAD, ANY, 50, "ld_raw with a status") \
    X(LD_STRUCTURED, 167, "ld_structured", "Bkkm", "", LOAD, ANY, 40, \
      "dst = the words of element src0 from byte src1 on, chosen by the swizzle") \
    X(LD_STRUCTURED_S, 227, "ld_structured_s", "BSkkm", "", LOAD, ANY, 50, "ld_structured with a status") \
    X(STORE_UAV_TYPED, 164, "store_uav_typed", "Wab", "", STORE, ANY, 50, \
      "the element at src0 of the UAV = src1, converted to its format") \
    X(STORE_RAW, 166, "store_raw", "Wkb", "", STORE, ANY, 40, \
      "the words from byte src0 on = src1, one for each letter of the mask") \
    X(STORE_STRUCTURED, 168, "store_structured", "Wkkb", "", STORE, ANY, 40, \
      "the words of element src0 from byte src1 on = src2, one for each letter of the mask") \
    X(CHECK_ACCESS_FULLY_MAPPED, 234, "check_access_fully_mapped", "Ik", "", ALU, ANY, 50, \
      "dst = 0xffffffff if the status src0 says that all memory was mapped") \
    /* Atomics */ \
    X(ATOMIC_IADD, 173, "atomic_iadd", "Waz", "", ATOMIC, ANY, 50, "the word at src0 += src1") \
    X(ATOMIC_AND, 169, "atomic_and", "Waz", "", ATOMIC, ANY, 50, "the word at src0 &= src1") \
    X(ATOMIC_OR, 170, "atomic_or", "Waz", "", ATOMIC, ANY, 50, "the word at src0 |= src1") \
    X(ATOMIC_XOR, 171, "atomic_xor", "Waz", "", ATOMIC, ANY, 50, "the word at src0 ^= src1") \
    X(ATOMIC_IMIN, 175, "atomic_imin", "Waz", "", ATOMIC, ANY, 50, "the word at src0 = its signed minimum with src1") \
    X(ATOMIC_IMAX, 174, "atomic_imax", "Waz", "", ATOMIC, ANY, 50, "the word at src0 = its signed maximum with src1") \
    X(ATOMIC_UMIN, 177, "atomic_umin", "Waz", "", ATOMIC, ANY, 50, \
      "the word at src0 = its unsigned minimum with src1") \
    X(ATOMIC_UMAX, 176, "atomic_umax", "Waz", "", ATOMIC, ANY, 50, \
      "the word at src0 = its unsigned maximum with src1") \
    X(ATOMIC_CMP_STORE, 172, "atomic_cmp_store", "Wazz", "", ATOMIC, ANY, 50, \
      "the word at src0 = src2 if it equals src1") \
    X(IMM_ATOMIC_IADD, 180, "imm_atomic_iadd", "IWaz", "", ATOMIC, ANY, 50, \
      "dst = the word at src0, which then += src1") \
    X(IMM_ATOMIC_AND, 181, "imm_atomic_and", "UWaz", "", ATOMIC, ANY, 50, \
      "dst = the word at src0, which then &= src1") \
    X(IMM_ATOMIC_OR, 182, "imm_atomic_or", "UWaz", "", ATOMIC, ANY, 50, "dst = the word at src0, which then |= src1") \
    X(IMM_ATOMIC_XOR, 183, "imm_atomic_xor", "UWaz", "", ATOMIC, ANY, 50, \
      "dst = the word at src0, which then ^= src1") \
    X(IMM_ATOMIC_IMIN, 187, "imm_atomic_imin", "IWaz", "", ATOMIC, ANY, 50, \
      "dst = the word at src0, which then = its signed minimum with src1") \
    X(IMM_ATOMIC_IMAX, 186, "imm_atomic_imax", "IWaz", "", ATOMIC, ANY, 50, \
      "dst = the word at src0, which then = its signed maximum with src1") \
    X(IMM_ATOMIC_UMIN, 189, "imm_atomic_umin", "UWaz", "", ATOMIC, ANY, 50, \
      "dst = the word at src0, which then = its unsigned minimum with src1") \
    X(IMM_ATOMIC_UMAX, 188, "imm_atomic_umax", "UWaz", "", ATOMIC, ANY, 50, \
      "dst = the word at src0, which then = its unsigned maximum with src1") \
    X(IMM_ATOMIC_EXCH, 184, "imm_atomic_exch", "BWaz", "", ATOMIC, ANY, 50, \
      "dst = the word at src0, which then = src1") \
    X(IMM_ATOMIC_CMP_EXCH, 185, "imm_atomic_cmp_exch", "BWazz", "", ATOMIC, ANY, 50, \
      "dst = the word at src0, which then = src2 if it equals src1") \
    X(IMM_ATOMIC_ALLOC, 178, "imm_atomic_alloc", "UW", "", COUNTER, ANY, 50, \
      "dst = the UAV's counter, which then goes up by 1") \
    X(IMM_ATOMIC_CONSUME, 179, "imm_atomic_consume", "UW", "", COUNTER, ANY, 50, \
      "the UAV's counter goes down by 1, and dst = its new value") \
    /* Sampling */ \
    X(SAMPLE, 69, "sample", "Fcts", "s", SAMPLE, PS, 40, "dst = the filtered texture at src0") \
    X(SAMPLE_CL_S, 230, "sample_cl_s", "FSctsj", "s", SAMPLE, PS, 50, "sample with a status and a lowest LOD") \
    X(SAMPLE_B, 74, "sample_b", "Fctsj", "s", SAMPLE, PS, 40, "sample with src3 added to the LOD") \
    X(SAMPLE_B_CL_S, 231, "sample_b_cl_s", "FSctsjj", "s", SAMPLE, PS, 50, "sample_b with a status and a lowest LOD") \
    X(SAMPLE_C, 70, "sample_c", "Fctsj", "s", SAMPLE, PS, 40, \
      "dst = the filtered results of comparing src3 with the texels at src0") \
    X(SAMPLE_C_CL_S, 233, "sample_c_cl_s", "FSctsjj", "s", SAMPLE, PS, 50, "sample_c with a status and a lowest LOD") \
    X(SAMPLE_C_LZ, 71, "sample_c_lz", "Fctsj", "s", SAMPLE, ANY, 40, "sample_c in the top mip") \
    X(SAMPLE_C_LZ_S, 229, "sample_c_lz_s", "FSctsj", "s", SAMPLE, ANY, 50, "sample_c_lz with a status") \
    X(SAMPLE_L, 72, "sample_l", "Fctsj", "s", SAMPLE, ANY, 40, \
      "dst = the filtered texture at src0, with src3 as the LOD") \
    X(SAMPLE_L_S, 228, "sample_l_s", "FSctsj", "s", SAMPLE, ANY, 50, "sample_l with a status") \
    X(SAMPLE_D, 73, "sample_d", "Fctsgg", "s", SAMPLE, ANY, 40, \
      "dst = the filtered texture at src0, with the gradients src3 and src4") \
    X(SAMPLE_D_CL_S, 232, "sample_d_cl_s", "FSctsggj", "s", SAMPLE, ANY, 50, \
      "sample_d with a status and a lowest LOD") \
    X(GATHER4, 109, "gather4", "Bcts", "s", SAMPLE, ANY, 41, "dst = one channel of the four texels around src0") \
    X(GATHER4_S, 219, "gather4_s", "BScts", "s", SAMPLE, ANY, 50, "gather4 with a status") \
    X(GATHER4_C, 126, "gather4_c", "Fctsj", "s", SAMPLE, ANY, 50, \
      "dst = the results of comparing src3 with the four texels around src0") \
    X(GATHER4_C_S, 220, "gather4_c_s", "FSctsj", "s", SAMPLE, ANY, 50, "gather4_c with a status") \
    X(GATHER4_PO, 127, "gather4_po", "Bcots", "s", SAMPLE, ANY, 50, "gather4, offset by src1 texels") \
    X(GATHER4_PO_S, 221, "gather4_po_s", "BScots", "s", SAMPLE, ANY, 50, "gather4_po with a status") \
    X(GATHER4_PO_C, 128, "gather4_po_c", "Fcotsj", "s", SAMPLE, ANY, 50, "gather4_c, offset by src1 texels") \
    X(GATHER4_PO_C_S, 222, "gather4_po_c_s", "FScotsj", "s", SAMPLE, ANY, 50, "gather4_po_c with a status") \
    X(LOD, 108, "lod", "Fcts", "s", SAMPLE, PS, 41, \
      "dst.xy = the LOD that sample would use at src0, clamped and unclamped") \
    /* Queries */ \
    X(RESINFO, 61, "resinfo", "Bkq", "si", QUERY, ANY, 40, \
      "dst = the width, height, depth or layers of mip src0, and the number of mips") \
    X(BUFINFO, 121, "bufinfo", "Uq", "", QUERY, ANY, 40, \
      "dst = the size of a buffer: bytes if it is raw, else elements") \
    X(SAMPLEINFO, 111, "sampleinfo", "Bq", "su", QUERY, ANY, 41, "dst.x = the number of samples") \
    X(SAMPLEPOS, 110, "samplepos", "Fqk", "s", QUERY, ANY, 41, "dst.xy = where sample src1 lies in the pixel") \
    /* Pixel and geometry shaders */ \
    X(DERIV_RTX, 11, "deriv_rtx", "Ff", "s", STAGE, PS, 40, "dst = the change of src0 along x") \
    X(DERIV_RTX_COARSE, 122, "deriv_rtx_coarse", "Ff", "s", STAGE, PS, 50, \
      "dst = the change of src0 along x, once for the quad") \
    X(DERIV_RTX_FINE, 123, "deriv_rtx_fine", "Ff", "s", STAGE, PS, 50, \
      "dst = the change of src0 along x, for each row of the quad") \
    X(DERIV_RTY, 12, "deriv_rty", "Ff", "s", STAGE, PS, 40, "dst = the change of src0 along y") \
    X(DERIV_RTY_COARSE, 124, "deriv_rty_coarse", "Ff", "s", STAGE, PS, 50, \
      "dst = the change of src0 along y, once for the quad") \
    X(DERIV_RTY_FINE, 125, "deriv_rty_fine", "Ff", "s", STAGE, PS, 50, \
      "dst = the change of src0 along y, for each column of the quad") \
    X(DISCARD, 13, "discard", "z", "z", STAGE, PS, 40, "drops the pixel if the test of src0 holds") \
    X(EVAL_CENTROID, 205, "eval_centroid", "Ff", "s", STAGE, PS, 50, "dst = the input src0 at the centroid") \
    X(EVAL_SAMPLE_INDEX, 204, "eval_sample_index", "Ffk", "s", STAGE, PS, 50, "dst = the input src0 at sample src1") \
    X(EVAL_SNAPPED, 203, "eval_snapped", "Ffo", "s", STAGE, PS, 50, \
      "dst = the input src0, src1 sixteenths of a pixel from the centre") \
    X(EMIT, 19, "emit", "", "", STAGE, GS, 40, "outputs a vertex") \
    X(CUT, 9, "cut", "", "", STAGE, GS, 40, "ends the strip") \
    X(EMIT_THEN_CUT, 20, "emit_then_cut", "", "", STAGE, GS, 40, "emit, then cut") \
    X(EMIT_STREAM, 117, "emit_stream", "r", "", STAGE, GS, 50, "outputs a vertex to a stream") \
    X(CUT_STREAM, 118, "cut_stream", "r", "", STAGE, GS, 50, "ends the strip of a stream") \
    X(EMIT_THEN_CUT_STREAM, 119, "emit_then_cut_stream", "r", "", STAGE, GS, 50, "emit_stream, then cut_stream") \
    /* Declarations */ \
    X(DCL_GLOBAL_FLAGS, 106, "dcl_globalFlags", "", "F", DECLARE, ANY, 40, "names the features that the shader uses") \
    X(CUSTOM_DATA, 53, "dcl_immediateConstantBuffer", "*", "", DECLARE, ANY, 40, "holds the vectors of icb") \
    X(DCL_CONSTANT_BUFFER, 89, "dcl_constantbuffer", "r", "A", DECLARE, ANY, 40, \
      "declares a cb# and its size in vectors") \
    X(DCL_SAMPLER, 90, "dcl_sampler", "r", "M", DECLARE, ANY, 40, "declares an s#") \
    X(DCL_RESOURCE, 88, "dcl_resource", "rR", "dn", DECLARE, ANY, 40, "declares a typed t#") \
    X(DCL_RESOURCE_RAW, 161, "dcl_resource_raw", "r", "", DECLARE, ANY, 40, "declares a t# addressed by byte") \
    X(DCL_RESOURCE_STRUCTURED, 162, "dcl_resource_structured", "r#", "", DECLARE, ANY, 40, \
      "declares a t# of structures, and their stride") \
    X(DCL_UAV_TYPED, 156, "dcl_uav_typed", "rR", "dcr", DECLARE, ANY, 50, "declares a typed u#") \
    X(DCL_UAV_RAW, 157, "dcl_uav_raw", "r", "cr", DECLARE, ANY, 40, "declares a u# addressed by byte") \
    X(DCL_UAV_STRUCTURED, 158, "dcl_uav_structured", "r#", "cro", DECLARE, ANY, 40, \
      "declares a u# of structures, and their stride") \
    X(DCL_TGSM_RAW, 159, "dcl_tgsm_raw", "r#", "", DECLARE, CS, 40, "declares a g# and its size in bytes") \
    X(DCL_TGSM_STRUCTURED, 160, "dcl_tgsm_structured", "r##", "", DECLARE, CS, 40, \
      "declares a g#, its stride and its count") \
    X(DCL_THREAD_GROUP, 155, "dcl_thread_group", "###", "", DECLARE, CS, 40, \
      "gives the threads of a group along x, y and z") \
    X(DCL_TEMPS, 104, "dcl_temps", "#", "", DECLARE, ANY, 40, "says how many r# there are") \
    X(DCL_INDEXABLE_TEMP, 105, "dcl_indexableTemp", "###", "", DECLARE, ANY, 40, \
      "declares an x#, its length and its components") \
    X(DCL_INDEX_RANGE, 91, "dcl_indexrange", "r#", "", DECLARE, ANY, 40, "lets a run of inputs or outputs be indexed") \
    X(DCL_INPUT, 95, "dcl_input", "r", "", DECLARE, ANY, 40, "declares an input") \
    X(DCL_INPUT_SGV, 96, "dcl_input_sgv", "rN", "", DECLARE, ANY, 40, "declares an input that the system generates") \
    X(DCL_INPUT_SIV, 97, "dcl_input_siv", "rN", "", DECLARE, ANY, 40, "declares an input that the system interprets") \
    X(DCL_INPUT_PS, 98, "dcl_input_ps", "r", "I", DECLARE, PS, 40, "declares an input and how it is interpolated") \
    X(DCL_INPUT_PS_SGV, 99, "dcl_input_ps_sgv", "rN", "I", DECLARE, PS, 40, \
      "declares a pixel input that the system generates") \
    X(DCL_INPUT_PS_SIV, 100, "dcl_input_ps_siv", "rN", "I", DECLARE, PS, 40, \
      "declares a pixel input that the system interprets") \
    X(DCL_OUTPUT, 101, "dcl_output", "r", "", DECLARE, ANY, 40, "declares an output") \
    X(DCL_OUTPUT_SGV, 102, "dcl_output_sgv", "rN", "", DECLARE, ANY, 40, \
      "declares an output that stands for a generated value") \
    X(DCL_OUTPUT_SIV, 103, "dcl_output_siv", "rN", "", DECLARE, ANY, 40, \
      "declares an output that the system interprets") \
    X(DCL_INPUT_PRIMITIVE, 93, "dcl_inputprimitive", "", "P", DECLARE, GS, 40, "names the input primitive") \
    X(DCL_OUTPUT_TOPOLOGY, 92, "dcl_outputtopology", "", "T", DECLARE, GS, 40, "names the output topology") \
    X(DCL_MAXOUT, 94, "dcl_maxout", "#", "", DECLARE, GS, 40, "caps the vertices that one invocation emits") \
    X(DCL_GS_INSTANCES, 206, "dcl_gsinstances", "#", "", DECLARE, GS, 50, "says how often each primitive is run") \
    X(DCL_STREAM, 143, "dcl_stream", "r", "", DECLARE, GS, 50, "starts the outputs of a stream") \
    X(DCL_INPUT_CONTROL_POINT_COUNT, 147, "dcl_input_control_point_count", "", "C", DECLARE, TESS, 50, \
      "gives the control points that come in") \
    X(DCL_OUTPUT_CONTROL_POINT_COUNT, 148, "dcl_output_control_point_count", "", "C", DECLARE, HS, 50, \
      "gives the control points that go out") \
    X(DCL_TESSELLATOR_DOMAIN, 149, "dcl_tessellator_domain", "", "D", DECLARE, TESS, 50, \
      "names the domain of the patch") \
    X(DCL_TESSELLATOR_PARTITIONING, 150, "dcl_tessellator_partitioning", "", "Q", DECLARE, HS, 50, \
      "says how edges are divided") \
    X(DCL_TESSELLATOR_OUTPUT_PRIMITIVE, 151, "dcl_tessellator_output_primitive", "", "O", DECLARE, HS, 50, \
      "names what the tessellator makes") \
    X(DCL_HS_MAX_TESSFACTOR, 152, "dcl_hs_max_tessfactor", "$", "", DECLARE, HS, 50, "caps the tessellation factors") \
    X(DCL_HS_FORK_PHASE_INSTANCE_COUNT, 153, "dcl_hs_fork_phase_instance_count", "#", "", DECLARE, HS, 50, \
      "says how often this fork phase runs") \
    X(DCL_HS_JOIN_PHASE_INSTANCE_COUNT, 154, "dcl_hs_join_phase_instance_count", "#", "", DECLARE, HS, 50, \
      "says how often this join phase runs") \
    X(HS_DECLS, 113, "hs_decls", "", "", PHASE, HS, 50, "starts the declarations that all phases share") \
    X(HS_CONTROL_POINT_PHASE, 114, "hs_control_point_phase", "", "", PHASE, HS, 50, \
      "starts the code that runs for each control point") \
    X(HS_FORK_PHASE, 115, "hs_fork_phase", "", "", PHASE, HS, 50, "starts code that computes patch constants") \
    X(HS_JOIN_PHASE, 116, "hs_join_phase", "", "", PHASE, HS, 50, \
      "starts code that also reads the results of the fork phases") \
    X(DCL_FUNCTION_BODY, 144, "dcl_function_body", "#", "", DECLARE, ANY, 50, "declares a function body, fb#") \
    X(DCL_FUNCTION_TABLE, 145, "dcl_function_table", "##*", "", DECLARE, ANY, 50, \
      "lists the bodies of a function table, ft#") \
    X(DCL_INTERFACE, 146, "dcl_interface", "###*", "y", DECLARE, ANY, 50, \
      "lists the tables that an interface, fp#, can point to")
/* clang-format on */

#endif
