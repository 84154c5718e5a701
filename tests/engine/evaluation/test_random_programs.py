"""The evaluator, on every one of its paths, against a naive one that visits each tuple in turn.

Each random part of a program is a pair: its GAMS text, and a function that gives its meaning.
"""

import math
import random
from functools import partial, reduce
from itertools import product

import pytest
from support import gams

import gamspy_lite
from gamspy_lite.base.arithmetic.functions import FUNCTIONS
from gamspy_lite.base.arithmetic.values import EPS, NA, UNDF, DomainError, is_eps
from gamspy_lite.engine.data import records
from gamspy_lite.engine.evaluation import candidates, iteration, joins

LABELS = {"i": ["a", "b", "c", "d"], "j": ["x", "y", "z"]}
INDICES = {"i": "i", "i2": "i", "i3": "i", "j": "j", "j2": "j"}
PARAMETERS = {"n": "", "p": "i", "q": "ij", "r": "ji", "t": "iij", "full": "j"}
SETS = {"s": "i", "ij": "ij", "ii": "ii"}
DOMAINS = PARAMETERS | SETS
REDUCTIONS = {"sum": ("+", 0.0), "prod": ("*", 1.0), "smin": ("min", math.inf), "smax": ("max", -math.inf)}
PATHS = {
    "usual": {},
    "dense frames": {(iteration, "FEW_TUPLES"): -1, (records, "_HANDFUL"): 0},
    "sparse frames in pieces": {
        (iteration, "FEW_TUPLES"): -1,
        (candidates, "SMALL_PRODUCT"): 0,
        (candidates, "FEW_ROWS"): 0,
        (joins, "PIECE"): 5,
        (records, "_MERGE_COST"): 0,
        (records, "_HANDFUL"): 0,
    },
    "few rows": {(iteration, "FEW_TUPLES"): -1, (candidates, "SMALL_PRODUCT"): 0, (candidates, "FEW_ROWS"): 16},
    "one by one": {(iteration, "FEW_TUPLES"): 10**9},
    "sparse searches": {(iteration, "FEW_TUPLES"): 10**9, (iteration, "_factors"): lambda domain: None},
}


def apply(name, *operands):
    try:
        return FUNCTIONS[name].scalar(*operands)
    except DomainError:
        return UNDF


class RandomProgram:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.data = {name: {} for name in DOMAINS}
        self.specials = [("eps", EPS), ("na", NA), ("inf", math.inf)] if seed % 2 else []
        self.text = "$onEmpty\nsets i /a, b, c, d/, j /x, y, z/; alias (i, i2, i3), (j, j2);\n"
        self.text += "".join(map(self.declaration, DOMAINS))
        for _ in range(8):
            text, run = self.statement([], 2)
            self.text += text + "\n"
            run({})

    def declaration(self, name):
        entries = []
        for key in product(*(LABELS[over] for over in DOMAINS[name])):
            if name in ("full", "n") or self.random.random() < 0.4:
                text, value = self.random.choice([(str(n), float(n)) for n in (-2, -1, 1, 2, 3, 4)] + self.specials)
                self.data[name][key] = 1.0 if name in SETS else value
                entries.append(".".join(key) + ("" if name in SETS else f" {text}"))
        domain = f"({','.join(DOMAINS[name])})" if DOMAINS[name] else ""
        return f"{'set' if name in SETS else 'parameter'} {name}{domain} / {', '.join(entries)} /;\n"

    def argument(self, over, scope):
        labels, choices = LABELS[over], [index for index in scope if INDICES[index] == over]
        if not choices or self.random.random() < 0.1:
            label = self.random.choice(labels)
            return f"'{label}'", lambda at: label
        index = self.random.choice(choices)
        sign = self.random.choice([""] * 14 + ["+", "-", "++", "--"])
        if not sign:
            return index, lambda at: at[index]

        def shifted(at):
            position = labels.index(at[index]) + (1 if "+" in sign else -1)
            return labels[position % len(labels)] if len(sign) == 2 or 0 <= position < len(labels) else None

        return f"{index}{sign}1", shifted

    def place(self, name, scope):
        arguments = [self.argument(over, scope) for over in DOMAINS[name]]
        text = f"{name}({','.join(text for text, _ in arguments)})" if arguments else name
        return text, lambda at: tuple(label(at) for _, label in arguments)

    def reference(self, names, scope):
        name = self.random.choice(list(names))
        text, key = self.place(name, scope)
        return text, lambda at: self.data[name].get(key(at), 0.0)

    def condition(self, scope, depth):
        kind = self.random.choice(
            ["set", "set", "value", "compare", "and", "or", "xor", "not", "same"] if depth else ["set"]
        )
        if kind == "set" or (kind == "same" and not scope):
            return self.reference(SETS, scope)
        if kind == "value":
            return self.value(scope, depth - 1)
        if kind == "same":
            (left, one), (right, other) = (self.argument("i", scope) for _ in range(2))
            return f"sameas({left},{right})", lambda at: float(one(at) == other(at) is not None)
        if kind == "not":
            text, test = self.condition(scope, depth - 1)
            return f"(not {text})", lambda at: apply("not", test(at))
        if kind == "compare":
            return self.operation(["<", "<=", ">", ">=", "=", "<>"], self.value(scope, depth - 1), self.value(scope, 0))
        return self.operation([kind], self.condition(scope, depth - 1), self.condition(scope, depth - 1))

    def operation(self, names, left, right):
        name = self.random.choice(names)
        text = f"{name}({left[0]}, {right[0]})" if name in ("min", "max") else f"({left[0]} {name} {right[0]})"
        if name == "*" and ("/" in text or "**" in text):
            # A bare product would not be evaluated where one of its factors is zero.
            text = f"(({left[0]} + 0) * ({right[0]} + 0))"
        if name == "and":  # Of a condition: there a zero decides.
            return text, lambda at: left[1](at) and right[1](at) and apply(name, left[1](at), right[1](at))
        return text, lambda at: apply(name, left[1](at), right[1](at))

    def value(self, scope, depth):
        leaves = ["reference"] * 5 + ["number", "ord", "card"]
        kind = self.random.choice(
            ["operation"] * 4 + ["dollar", "reduce", "reduce", "product", "matrix", "abs", "reference"]
            if depth
            else leaves
        )
        if kind == "operation":
            names = ["+", "-", "*", "*", "*", "/", "**", "min", "max"]
            return self.operation(names, self.value(scope, depth - 1), self.value(scope, self.random.randrange(depth)))
        if kind == "product":
            return self.operation("**/", *(self.reference(["p", "q", "r", "t"], scope) for _ in range(2)))
        if (
            kind == "matrix"
            and len(rows := [index for index in scope if INDICES[index] == "i"]) > 0
            and "j2" not in scope
        ):
            first, last, q, r = rows[0], rows[-1], self.data["q"], self.data["r"]

            def terms(at):
                return (apply("*", q.get((at[first], j), 0.0), r.get((j, at[last]), 0.0)) for j in LABELS["j"])

            return f"sum(j2, q({first},j2)*r(j2,{last}))", lambda at: reduce(partial(apply, "+"), terms(at), 0.0)
        if kind == "dollar":
            (text, value), (guard, test) = self.value(scope, depth - 1), self.condition(scope, depth - 1)
            return f"({text}$({guard}))", lambda at: value(at) if test(at) else 0.0
        if kind == "abs":
            text, value = self.value(scope, depth - 1)
            return f"abs({text})", lambda at: apply("abs", value(at))
        if kind == "reduce" and len(scope) < 4:
            return self.reduction(scope, depth)
        if kind == "ord" and scope:
            index = self.random.choice(scope)
            return f"ord({index})", lambda at: LABELS[INDICES[index]].index(at[index]) + 1.0
        if kind == "card":
            name = self.random.choice(["s", "ij", "q"])
            return f"card({name})", lambda at: float(len(self.data[name]))
        if kind == "number":
            number = self.random.randrange(3)
            return str(number), lambda at: float(number)
        return self.reference(PARAMETERS, scope)

    def domain(self, scope, depth):
        """Its text, its new indices, and a generator of their bindings."""
        free = [index for index in INDICES if index not in scope]
        new = self.random.sample(free, min(self.random.choice([1, 1, 2]), len(free)))
        text, within = f"({','.join(new)})", None
        for name in self.random.sample(list(SETS), 2):
            old = [self.random.choice(scope)] if scope and len(new) < len(SETS[name]) else []
            if "".join(INDICES[index] for index in old + new) == SETS[name]:
                text, within = f"{name}({','.join(old + new)})", (name, old + new)
        guard, test = self.condition(scope + new, depth) if self.random.random() < 0.6 else ("", lambda at: 1)

        def bindings(at):
            members = set(self.data[within[0]]) if within else None
            for labels in product(*(LABELS[INDICES[index]] for index in new)):
                inner = at | dict(zip(new, labels, strict=True))
                if (not within or tuple(inner[index] for index in within[1]) in members) and test(inner):
                    yield inner

        return text + (f"$({guard})" if guard else ""), new, bindings

    def reduction(self, scope, depth):
        name = self.random.choice(["sum", "sum", *REDUCTIONS])
        function, neutral = REDUCTIONS[name]
        over, new, bindings = self.domain(scope, depth - 1)
        text, body = self.value(scope + new, depth - 1)
        return (
            f"{name}({over}, {text})",
            lambda at: reduce(lambda total, inner: apply(function, total, body(inner)), bindings(at), neutral),
        )

    def statement(self, scope, depth):
        if not depth or self.random.random() < 0.6:
            return self.assignment(scope)
        over, new, bindings = self.domain(scope, 1)
        body = [self.statement(scope + new, depth - 1) for _ in range(2)]

        def run(at):
            for inner in bindings(at):
                for _, step in body:
                    step(inner)

        return f"loop({over}, {' '.join(text for text, _ in body)});", run

    def assignment(self, scope):
        name = self.random.choice([name for name in DOMAINS if name != "full"])
        target, key = self.place(name, list(INDICES))
        written = [word.rstrip("+-1") for word in target.partition("(")[2].rstrip(")").split(",")]
        new = [index for index in dict.fromkeys(written) if index in INDICES and index not in scope]
        guard, test = self.condition(scope + new, 2) if self.random.random() < 0.5 else ("", lambda at: 1)
        text, value = (self.condition if name in SETS else self.value)(scope + new, self.random.randint(1, 3))
        is_sparse = self.random.random() < 0.15

        def run(at):
            tuples = product(*(LABELS[INDICES[index]] for index in new))
            frames = [at | dict(zip(new, labels, strict=True)) for labels in tuples]
            for labels, result in [(key(inner), value(inner)) for inner in frames if test(inner)]:
                if None not in labels and result:
                    self.data[name][labels] = 1.0 if name in SETS else result
                elif not is_sparse:
                    self.data[name].pop(labels, None)

        return f"{target}{f'$({guard})' if guard else ''} {'$=' if is_sparse else '='} {text};", run


def outcome(text):
    try:
        return gams(text)
    except gamspy_lite.ExecutionError as error:
        return error.result


def check(seed):
    program = RandomProgram(seed)
    result = outcome(program.text)
    for name, domain in DOMAINS.items():
        wanted = {key: 0.0 if is_eps(value) else value for key, value in program.data[name].items()}
        if not domain:
            assert result[name] == pytest.approx(wanted.get((), 0.0), rel=1e-12, nan_ok=True), program.text
            continue
        found = {
            key if len(domain) > 1 else (key,): 1.0 if name in SETS else value for key, value in result[name].items()
        }
        assert found == pytest.approx(wanted, rel=1e-12, nan_ok=True), f"{name} in\n{program.text}"


@pytest.mark.parametrize("path", PATHS)
def test_agrees_with_a_naive_evaluator(path, monkeypatch):
    for (module, name), value in PATHS[path].items():
        monkeypatch.setattr(module, name, value)
    for seed in range(60 if "sparse" in path else 12):
        check(seed + 1000 * len(path))
