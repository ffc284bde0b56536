"""Probes of arithmetic, operands and flow control."""
from program import FLOATS, INTEGERS, SPARE, Probe, Program, literal

# Operands: F and I are results. f is a float and p a positive one; i is an integer
# that can be negated, u any other, n one that is not 0, and w a width or an offset that keeps a field in its word.
EXACT = {
    "Fff": "add mul min max dp2 dp3 dp4", "Ffff": "mad", "Ff": "mov frc round_ne round_ni round_pi round_z",
    "Fuff": "movc", "Iff": "eq ne lt ge", "If": "ftoi f32tof16", "Ip": "ftou", "Fi": "itof", "Fu": "utof f16tof32",
    "Iii": "iadd imin imax ieq ine ilt ige", "Iiii": "imad", "Ii": "ineg", "IIii": "imul",
    "Iuu": "umin umax ult uge and or xor ishl ishr ushr", "Iuuu": "umad", "IIuu": "umul uaddc usubb", "IIun": "udiv",
    "Iu": "not bfrev countbits firstbit_hi firstbit_lo firstbit_shi", "Iwwu": "ubfe ibfe", "Iwwuu": "bfi",
    "IIuuu": "swapc",
}
APPROXIMATE = {"Fff": "div", "Ff": "rcp exp", "Fp": "sqrt rsq log", "FFf": "sincos"}
WILD = {"Iuuu": "msad"}
DOUBLES = {"Ddd": "dadd dmul ddiv dmin dmax", "Dddd": "dfma", "Dd": "drcp dmov", "Dudd": "dmovc",
           "Idd": "deq dne dlt dge", "Id": "dtof dtoi dtou", "Du": "ftod itod utod"}


def opcodes(table: dict[str, str]) -> list[tuple[str, str]]:
    return [(name, roles) for roles, names in table.items() for name in names.split()]


def source(p: Program, role: str, lines: list[str], spare: str) -> str:
    """Adds to `lines` whatever the operand needs first, which may use the register `spare`."""
    real = role in "fp"
    register = p.random.choice(FLOATS if real else INTEGERS)
    form = p.random.randrange(8)
    text = f"{register}.{p.swizzle()}"
    if form == 0:
        text = literal([p.float_word() if real else p.integer_word() for _ in range(4)])
    elif form == 1:
        text = f"cb0[{p.random.randrange(4) + (0 if real else 4)}].{p.swizzle()}"
    elif form == 2:
        lines.append(f"and {spare}.x, {p.random.choice(INTEGERS)}.y, l({15 if p.wild else 3})")
        text = f"{p.random.choice(('cb0', 'icb'))}[{spare}.x + {0 if real else 4}].{p.swizzle()}"
    if role in "nw" and not p.wild:
        lines.append(f"umax {spare}.xyzw, {text}, l(1, 1, 1, 1)" if role == "n" else
                     f"and {spare}.xyzw, {text}, l(15, 15, 15, 15)")
        return f"{spare}.xyzw"
    if role == "p" and not p.wild:
        return f"|{register}.{p.swizzle()}|"
    modifiers = ("{}", "{}", "-{}", "|{}|", "-|{}|") if real else ("{}", "-{}") if role == "i" else ("{}",)
    return text if form == 0 else p.random.choice(modifiers).format(text)


def instruction(p: Program, name: str, roles: str, results: list[str]) -> list[str]:
    lines: list[str] = []
    sources = [source(p, role, lines, spare) for role, spare in zip(roles[len(results):], SPARE)]
    saturates = roles[0] == "F" and roles[1] not in "iu" and p.random.random() < 0.25
    return [*lines, f"{name}{'_sat' if saturates else ''} {', '.join(results + sources)}"]


def operation(p: Program, name: str, roles: str, tolerance: float | None) -> Probe:
    """The results often overwrite the sources. A second result is mixed into the first."""
    first, second = p.random.sample(FLOATS if roles[0] == "F" else INTEGERS, 2)
    mask = p.mask()
    results = [f"{first}.{mask}", f"{second}.{p.mask() if p.wild else mask}"][:sum(role.isupper() for role in roles)]
    if len(results) == 2 and name != "swapc" and p.random.random() < 0.3:
        results[p.random.randrange(2)] = "null"
    lines = instruction(p, name, roles, results)
    if len(results) == 1:
        lines.append(f"mov r0.xyzw, {first}.xyzw")
    elif roles[0] == "F":
        lines.append(f"mad r0.xyzw, {first}.xyzw, l(3.0, 3.0, 3.0, 3.0), {second}.xyzw")
    else:
        lines.append(f"imad r0.xyzw, {first}.xyzw, l(3, 3, 3, 3), {second}.xyzw")
    return Probe(lines, tolerance if roles[0] == "F" else None)


def double_operation(p: Program, name: str, roles: str) -> Probe:
    result = p.random.choice(("xy", "zw", "xyzw") if roles[0] == "D" else ("x", "w", "xz", "yz"))
    sources = [p.random.choice(("{}", "-{}", "|{}|")).format(
        f"{p.random.choice(FLOATS)}.{p.random.choice(('xyzw', 'xyxy', 'zwxy', 'zwzw'))}")
        if role == "d" else f"r3.{p.swizzle()}" for role in roles[1:]]
    return Probe([f"{name} r1.{result}, {', '.join(sources)}", "mov r0.xyzw, r1.xyzw"])


def condition(p: Program, lines: list[str]) -> str:
    """Returns the suffix and the operand of a test that parts the threads."""
    lines.append(f"and r6.x, {p.random.choice(INTEGERS)}.{p.random.choice('xyzw')}, l({p.random.choice((1, 2, 3, 6))})")
    return f"{p.random.choice(('_z', '_nz'))} r6.x"


def switch(p: Program, depth: int, lines: list[str]) -> None:
    values = p.random.sample(range(8), 4)
    labels = [[f"case l({values[0]})", f"case l({values[1]})"], [f"case l({values[2]})"], [f"case l({values[3]})"]]
    lines += [f"and r6.x, r3.{p.random.choice('xyzw')}, l(7)", "switch r6.x"]
    for label in labels + [["default"]] * p.random.randrange(2):
        lines += [*label, *block(p, depth + 1, False), "break"]
    lines.append("endswitch")


def block(p: Program, depth: int, in_loop: bool) -> list[str]:
    """Statements that stir the integers and x0. A loop counts its turns in the component of r5 for its depth."""
    lines: list[str] = []
    for _ in range(p.random.randint(1, 3) if depth else 5):
        kind = p.random.randrange(8 if depth < 3 else 4)
        if kind == 0 and in_loop:
            lines.append(p.random.choice(("breakc", "continuec")) + condition(p, lines))
        elif kind == 1:
            lines += ["and r6.xy, r4.xyxx, l(3, 3, 0, 0)", f"mov x0[r6.x + 0].{p.mask()}, r3.{p.swizzle()}",
                      f"iadd r4.{p.mask()}, r4.xyzw, x0[r6.y + 0].{p.swizzle()}"]
        elif kind < 4:
            name = p.random.choice(("iadd", "xor", "imad"))
            target = p.random.choice(INTEGERS)
            lines += instruction(p, name, "Iiii" if name == "imad" else "Iuu", [f"{target}.{p.mask()}"])
        elif kind < 6:
            lines.append("if" + condition(p, lines))
            lines += block(p, depth + 1, in_loop)
            lines += ["else", *block(p, depth + 1, in_loop), "endif"] if kind == 5 else ["endif"]
        elif kind == 6:
            turns = f"r5.{'xyz'[depth]}"
            lines += [f"and {turns}, r3.x, l(3)", "loop", f"breakc_z {turns}", f"iadd {turns}, {turns}, l(-1)",
                      *block(p, depth + 1, True), "endloop"]
        else:
            switch(p, depth, lines)
    return lines


def flow(p: Program) -> Probe:
    clear = [f"mov x0[{i}].xyzw, r4.{p.swizzle()}" for i in range(4)]
    return Probe([*clear, *block(p, 0, False), "imad r0.xyzw, r3.xyzw, l(3, 3, 3, 3), r4.xyzw"])


def add_operations(p: Program) -> None:
    p.probes += [operation(p, name, roles, 0) for name, roles in opcodes(EXACT)]
    p.probes += [operation(p, name, roles, 0.004 if name == "sincos" else 2e-6) for name, roles in opcodes(APPROXIMATE)]
    if p.wild:
        p.probes += [operation(p, name, roles, None) for name, roles in opcodes(WILD)]
        p.probes += [double_operation(p, name, roles) for name, roles in opcodes(DOUBLES)]


def add_flow(p: Program) -> None:
    p.probes += [flow(p) for _ in range(6)]
