"""claripy's StridedInterval behind a pipe. It needs `pip install claripy==9.2.213`.

    alphagamma laws --command 'python3 strided_interval.py 32'
"""
import json, logging, operator, sys
from claripy.backends.backend_vsa.strided_interval import StridedInterval as SI

logging.disable()
BITS = int(sys.argv[1])
METHODS = {"join": SI.union, "meet": SI.intersection, "widen": SI.widen}
OPERATIONS = {
    "add": SI.add, "sub": SI.sub, "mul": SI.mul, "neg": SI.neg, "udiv": SI.udiv, "sdiv": SI.sdiv,
    "urem": operator.mod, "and": SI.bitwise_and, "or": SI.bitwise_or, "xor": SI.bitwise_xor,
    "not": SI.bitwise_not, "shl": SI.lshift, "lshr": SI.rshift_logical, "ashr": SI.rshift_arithmetic,
}

def read(a):  # [low, high, stride], or null for the empty set
    return SI(bits=BITS, lower_bound=a[0], upper_bound=a[1], stride=a[2]) if a else SI.empty(BITS)

def answer(name, *arguments):
    if name == "describe": return {"values": f"u{BITS}", "methods": ["meet", "widen"], "operations": list(OPERATIONS)}
    if name == "singleton": return [arguments[0], arguments[0], 0]
    if name == "contains":
        (low, high, stride), v = arguments[0] or (0, 0, 0), arguments[1]
        offset = (v - low) % 2**BITS
        return bool(arguments[0]) and offset <= (high - low) % 2**BITS and (offset % stride if stride else offset) == 0
    result = (METHODS | OPERATIONS)[name](*map(read, arguments))
    return None if result.is_empty else [result.lower_bound, result.upper_bound, result.stride]

for line in sys.stdin:
    try: print(json.dumps(answer(*json.loads(line))), flush=True)
    except Exception as error: print(json.dumps({"error": repr(error)}), flush=True)
