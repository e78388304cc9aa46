"""Sound domains behind a pipe: `subjects.py DOMAIN [BUG]`. A bug replaces one rule."""
import json, math, os, sys, time

DOMAIN, BUG = (sys.argv + [""])[1:3]
INF = math.inf


def intervals(bits):
    """Signed words. An element is [low, high], or null."""
    MIN, MAX = -2 ** (bits - 1), 2 ** (bits - 1) - 1
    TOP = [MIN, MAX]
    make = lambda low, high: [low, high] if low <= high else None
    fit = lambda *ends: [min(ends), max(ends)] if MIN <= min(ends) and max(ends) <= MAX else TOP
    strict = lambda f: lambda *all: None if None in all else f(*all)
    join = lambda a, b: a and b and [min(a[0], b[0]), max(a[1], b[1])] or a or b
    meet = strict(lambda a, b: make(max(a[0], b[0]), min(a[1], b[1])))
    quotient = lambda x, y: abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)

    def mul(a, b):
        ends = [x * y for x in a for y in b]
        if BUG == "mul-corner" and max(ends) == MAX + 1 and min(ends) >= MIN: return [min(ends), MAX]
        if BUG == "dies" and a[0] < -2 ** 40 and b[1] > 0: os._exit(3)
        return fit(*ends)

    def sdiv(a, b):
        if BUG == "sdiv-least" and a[0] == MIN and b == [-1, -1] and a[1] > MIN: return [-a[1], MAX]
        parts = [p for p in (meet(b, [MIN, -1]), meet(b, [1, MAX])) if p]
        return fit(*(quotient(x, y) for x in a for p in parts for y in p)) if parts else None

    def shift(f):
        def shifted(a, b):
            b = meet(b, [0, bits - 1 - (BUG == "shift-by-63")])
            return b and fit(*(f(x, y) for x in a for y in b))
        return strict(shifted)

    def less(gap):
        def refined(a, b):
            if not (a and b): return [None, None]
            more = BUG == "less-at-31" and gap and b[1] == 2 ** 31
            return [make(a[0], min(a[1], b[1] - gap - more)), make(max(b[0], a[0] + gap), b[1])]
        return refined

    def widen(a, b):
        if not (a and b): return a or b
        if BUG == "widen-is-join": return join(a, b)
        ceiling = MAX + (BUG == "threshold-outside")
        return [a[0] if a[0] <= b[0] else MIN, a[1] if a[1] >= b[1] else ceiling]

    def add(a, b):
        if BUG == "hangs" and a[0] > 2 ** 33 and b[0] < 0: time.sleep(600)
        if BUG == "add-in-32" and 0 <= a[0] + b[0] < 2 ** 32 <= a[1] + b[1] < 2 ** 33: return [0, 2 ** 32 - 1]
        return fit(a[0] + b[0], a[1] + b[1])

    def leq(a, b):
        if BUG == "leq-ignores-high" and a and b: return b[0] <= a[0]
        return not a or bool(b) and b[0] <= a[0] and a[1] <= b[1]

    def absolute(a):
        if a[0] == MIN and BUG != "abs-least": return TOP
        return [0 if a[0] <= 0 <= a[1] else min(map(abs, a)), min(MAX, max(map(abs, a)))]

    wrap = lambda n: (n - MIN) % 2 ** bits + MIN
    return {"values": f"i{bits}", "operations": [{"name": "double", "arity": 1}]}, {
        "singleton": lambda v: [v, v], "join": join, "contains": lambda a, v: bool(a) and a[0] <= v <= a[1],
        "top": lambda: TOP, "bottom": lambda: None, "leq": leq, "meet": meet, "widen": widen,
        "narrow": strict(lambda a, b: make(b[0] if a[0] == MIN else a[0], b[1] - (BUG == "narrow-short") if a[1] == MAX else a[1])),
        "valid": lambda a: not a or MIN <= a[0] <= a[1] <= MAX,
        "add": strict(add), "sub": strict(lambda a, b: fit(a[0] - b[1], a[1] - b[0])), "mul": strict(mul),
        "neg": strict(lambda a: fit(-a[0], -a[1])), "abs": strict(absolute), "not": strict(lambda a: [~a[1], ~a[0]]),
        "sdiv": strict(sdiv), "shl": shift(lambda x, y: x << y), "ashr": shift(lambda x, y: x >> y),
        "smin": strict(lambda a, b: list(map(min, a, b))), "smax": strict(lambda a, b: list(map(max, a, b))),
        "assume-slt": less(1), "assume-sle": less(0), "assume-eq": lambda a, b: [meet(a, b)] * 2,
        "double": strict(lambda a: fit(2 * a[0], 2 * a[1] - (BUG == "own" and a[1] > 100))),
        "concrete": lambda name, x: wrap(2 * x),
    }


def registers():
    """Unsigned bounds with known bits, as in an eBPF verifier: [low, high, ones, unknown]."""
    MAX, HALF = 2 ** 64 - 1, 2 ** 32 - 1
    spread = lambda low, high: 2 ** (low ^ high).bit_length() - 1
    contains = lambda a, v: a[0] <= v <= a[1] and v & ~a[3] == a[2]

    def join(a, b):
        if a[0] > a[1] or b[0] > b[1]: return b if a[0] > a[1] else a
        unknown = a[3] | b[3] | a[2] ^ b[2]
        return [min(a[0], b[0]), max(a[1], b[1]), a[2] & ~unknown, unknown]

    def add(a, b):
        least, greatest = a[2] + b[2], a[2] + a[3] + b[2] + b[3]
        carries = least ^ greatest
        if BUG == "top-carry": carries &= MAX >> 1
        unknown = (carries | a[3] | b[3]) & MAX
        bounds = [a[0] + b[0], a[1] + b[1]] if max(a[0], a[1]) + max(b[0], b[1]) <= MAX else [0, MAX]
        return bounds + [least & MAX & ~unknown, unknown]

    def reduce(a):
        if a[0] > a[1]: return a
        free = spread(a[0], a[1])
        if BUG == "truncated-bounds": free = spread(a[0] & HALF, a[1] & HALF) | ~HALF
        return [a[0], a[1], a[2] | a[0] & a[3] & ~free, a[3] & free]

    def low_halves_less(a, b):
        if BUG != "whole-word" and max(a[1], b[1]) > HALF: return [a, b]
        return [[a[0], min(a[1], max(b[1] - 1, 0))] + a[2:], b]

    return {"values": "u64"}, {
        "singleton": lambda v: [v, v, v, 0], "join": join, "contains": contains, "reduce": reduce, "add": add,
        "assume-ult-32": low_halves_less,
        "zext-32": lambda a: (a[:2] if a[1] <= HALF else [a[0] & HALF if BUG == "low-bound" else 0, HALF]) + [a[2] & HALF, a[3] & HALF],
    }


def wrapped():
    """Arcs of 3-bit words, from the first end upwards to the second."""
    size = lambda a: (a[1] - a[0]) % 8 + 1
    members = lambda a: {(a[0] + i) % 8 for i in range(size(a))}
    alpha = lambda xs: min(([x, y] for x in xs for y in xs if xs <= members([x, y])), key=size)

    def udiv(a, b):
        if BUG == "raises" and b[0] > b[1]: raise ValueError("no order")
        return alpha({x // y for x in members(a) for y in members(b) if y})

    return {"values": "u3"}, {
        "singleton": lambda v: [v, v], "join": lambda a, b: alpha(members(a) | members(b)),
        "contains": lambda a, v: v in members(a), "leq": lambda a, b: members(a) <= members(b), "udiv": udiv,
        "not": lambda a: [0, 7] if BUG == "coarse" else [7 - a[1], 7 - a[0]],
    }


def floats():
    """Which classes a float may be of."""
    def kind(x):
        return "nan" if x != x else ("-" if math.copysign(1, x) < 0 else "+") + ("0" if x == 0 else "inf" if abs(x) == INF else "")

    SAMPLES = {"nan": [math.nan], "+0": [0.0], "+": [5e-324, 0.5, 1.0, sys.float_info.max], "+inf": [INF]}
    SAMPLES |= {"-" + name[1:]: [-x for x in xs] for name, xs in SAMPLES.items() if name != "nan"}
    samples = lambda a: [x for name in a for x in SAMPLES[name]]
    lost = lambda name: {name} if BUG == name else set()
    return {"values": "f64"}, {
        "singleton": lambda v: [kind(float(v))], "join": lambda a, b: sorted({*a, *b}),
        "contains": lambda a, v: kind(float(v)) in a,
        "neg": lambda a: sorted({kind(-x) for x in samples(a)} - lost("-0")),
        "mul": lambda a, b: sorted({kind(x * y) for x in samples(a) for y in samples(b)} - (lost("nan") if "nan" not in a + b else set())),
    }


def zones():
    """Bounds m[i][j] on v[i] - v[j], where v is 0, x and y. Null is no bound, and a null matrix is empty."""
    N = range(3)
    plus = lambda p, q: None if None in (p, q) else p + q
    below = lambda p, q: q is None or p is not None and p <= q
    each = lambda f, a, b: [[f(a[i][j], b[i][j]) for j in N] for i in N]

    def close(m):
        if not m: return None
        m = [row[:] for row in m]
        for k in N:
            for i in N:
                for j in N:
                    if not below(m[i][j], plus(m[i][k], m[k][j])): m[i][j] = m[i][k] + m[k][j]
        return m if all(m[i][i] >= 0 for i in N) else None

    def join(a, b):
        a, b = close(a), close(b)
        return a and b and each(lambda p, q: q if below(p, q) else p, a, b) or a or b

    def widen(a, b):
        result = a and b and each(lambda p, q: p if below(q, p) else None, a, b) or a or b
        return close(result) if BUG == "closes" else result

    def forget(a, v):
        a = close(a)
        return a and [[0 if i == j else None if v + 1 in (i, j) else a[i][j] for j in N] for i in N]

    def bound(a, i, j, c):
        return a and close([[c if (p, q) == (i, j) and not below(a[p][q], c) else a[p][q] for q in N] for p in N])

    def assign(a, v, e):
        a, i, c, j = close(a), v + 1, e[2], {(0, 0): 0, (1, 0): 1, (0, 1): 2}.get(tuple(e[:2]))
        if BUG == "negation" and e[:2] == [0, -1]: j = 2
        if j == i: return a and [[plus(a[p][q], c * ((p == i) - (q == i))) for q in N] for p in N]
        return forget(a, v) if j is None else bound(bound(forget(a, v), i, j, c), j, i, -c)

    def assume(gap):
        pairs = {(1, 0): (1, 0), (0, 1): (2, 0), (-1, 0): (0, 1), (0, -1): (0, 2), (1, -1): (1, 2), (-1, 1): (2, 1)}
        return lambda a, e: bound(a, *pairs[e[0], e[1]], -e[2] - gap) if (e[0], e[1]) in pairs else a

    def leq(a, b):
        a = close(a)
        return not a or bool(b) and all(map(all, each(below, a, b)))

    matrix = lambda v: [[p - q for q in [0] + v] for p in [0] + v]
    return {"values": "int", "variables": 2}, {
        "singleton": matrix, "join": join, "widen": widen, "leq": leq,
        "contains": lambda a, v: bool(a) and all(map(all, each(below, matrix(v), a))),
        "assign": assign, "forget": forget, "assume-sle": assume(0), "assume-slt": assume(1),
    }


about, rules = intervals(int(DOMAIN[1:])) if DOMAIN[1:].isdigit() else globals()[DOMAIN]()
OPTIONAL = ["top", "bottom", "leq", "meet", "widen", "narrow", "reduce", "valid"]
about["methods"] = [name for name in rules if name in OPTIONAL]
stock = [name for name in rules if name not in OPTIONAL + ["singleton", "join", "contains", "concrete", "double"]]
about["operations"] = stock + about.get("operations", [])
rules["describe"] = lambda: about
for line in sys.stdin:
    name, *arguments = json.loads(line)
    try:
        answer = rules[name](*arguments)
    except ValueError as error:
        answer = {"error": str(error)}
    print(json.dumps(answer), flush=True)
