"""Checks a solve statement against its model."""

from __future__ import annotations

from ....base.diagnostics import Location, Problem, Unsupported, did_you_mean
from ....engine.data.symbols import CONTINUOUS_TYPES, Equation, Model, Parameter, Set, Variable
from ....engine.program import expressions as ex
from ....engine.program import options
from ....engine.program.statements import Definition, If, Solve, Statement
from ...syntax import nodes
from ..names import Names
from .scenarios import read_scenarios

_RELATIONS = ("=", "<>", "<", "<=", ">", ">=", "not", "and", "or", "xor", "imp", "eqv")


def read_solve(node: nodes.Solve, names: Names) -> Solve:
    name, *words = node.words
    model = names.find_kind(Model, name.text, name.at, 241)
    model_type, objective, is_maximizing, scenarios = None, None, False, None
    for word, following in zip(words[::2], [*words[1::2], None], strict=False):
        if following is None or not word.key.startswith(("us", "min", "max", "scenario")):
            hint = "write: solve m using nlp minimizing z;"
            raise Problem(f"unexpected '{word.text}' in a solve statement", word.at, 240, hint)
        if word.key == "scenario":
            scenarios = read_scenarios(following, names)
        elif word.key.startswith("us"):
            model_type = _model_type(following)
        else:
            objective, is_maximizing = (
                names.find_kind(Variable, following.text, following.at),
                word.key.startswith("max"),
            )
            names.require_dimension(objective, 0, following.at)
            if objective.type != "free":
                hint = f"declare it as a free variable; bound it with {objective.name}.lo if need be"
                raise Problem(f"the objective variable '{objective.name}' is not free", following.at, 246, hint)
    if model_type is None:
        raise Problem("the solve statement names no model type", node.at, 242, "add: using nlp")
    if (objective is None) != (model_type in options.SQUARE_TYPES):
        need = "has no objective" if objective else "needs 'minimizing' or 'maximizing' and a variable"
        raise Problem(f"a model of type {model_type.upper()} {need}", node.at, 243)
    return Solve(model, model_type, objective, is_maximizing, node.at, scenarios)


def read_load_handle(node: nodes.Command, names: Names) -> Statement:
    """`execute_loadHandle m` collects the solve that `m.handle` names."""
    match node.items:
        case [(nodes.Reference(name, (), ()) as item, None)]:
            handle = ex.Reference(names.find_kind(Model, name, item.at, 241), "handle", ())
            return If([(ex.Query("loadhandle", (handle,), node.at), [])], [], node.at)
    raise Unsupported("execute_loadHandle with anything but a model's name", node.at)


def _model_type(word: nodes.Word) -> str:
    if word.key in options.UNSUPPORTED_TYPES:
        raise Unsupported(f"models of type {word.text.upper()}", word.at)
    if word.key not in options.MODEL_TYPES:
        raise Problem(f"unknown model type '{word.text}'", word.at, 242, did_you_mean(word.text, options.MODEL_TYPES))
    return word.key


def check_model(solve: Solve, definitions: dict[Equation, Definition], names: Names, is_thorough: bool) -> None:
    """Marks what the solve gives values to. Earlier errors leave gaps, so then no more is checked."""
    model, at = solve.model, solve.at
    variables = dict.fromkeys(model.partners.values())
    for equation in model.equations:
        equation.has_values = True
        definition = definitions.get(equation)
        if definition is None:
            if is_thorough:
                names.complain(
                    f"equation '{equation.name}' is declared, but never defined", at, 71, "define it with '..'"
                )
            continue
        for part in ex.walk(definition.left, definition.right, *definition.domain.expressions()):
            if type(part) is ex.Unknown:
                variables[part.variable] = None
            elif is_thorough and (part.endogenous or (type(part) is ex.Reference and not part.symbol.has_values)):
                _check_part(part, solve, definition, names)
    for variable in variables:
        variable.has_values = True
    for limit in model.limits.values() if is_thorough else ():
        names.require_values(limit, at, 66)
    for equation, variable in model.partners.items() if solve.type in options.PAIRED_TYPES else ():
        variable.domain = equation.domain if variable.domain is None else variable.domain
        if variable.dimension != equation.dimension:
            names.complain(f"'{equation.name}' and its paired variable '{variable.name}' differ in dimension", at, 70)
    if is_thorough:
        _check_variables(solve, list(variables), names)


def _check_part(part: ex.Expression, solve: Solve, definition: Definition, names: Names) -> None:
    name = definition.equation.name
    if isinstance(part, ex.Reference) and isinstance(part.symbol, Set | Parameter):
        symbol = part.symbol.base if isinstance(part.symbol, Set) else part.symbol
        if not symbol.has_values and not names.switch("implicitassign", solve.at):
            symbol.has_values = True
            hint = "give it data, or assign to it before the solve"
            names.complain(f"'{symbol.name}' has no values, but equation '{name}' uses it", solve.at, 66, hint)
    elif part.endogenous and (found := _excess(part, solve.type, definition.at)):
        what, code, place = found
        quality = "linear" if solve.type in options.LINEAR_TYPES else "smooth" if solve.type == "nlp" else "quadratic"
        better = "DNLP" if solve.type == "nlp" else "MINLP" if solve.type in options.DISCRETE_TYPES else "NLP or DNLP"
        hint = f"the solve at {solve.at.file_and_line} asks for {solve.type.upper()}; solve it as {better}"
        names.complain(f"equation '{name}' is not {quality}: it has {what}", place, code, hint)


def _excess(part: ex.Expression, model_type: str, at: Location) -> tuple[str, int, Location] | None:
    """What this operation on variables has that the model type does not allow, with GAMS's number for it."""
    is_linear, is_smooth = model_type in options.LINEAR_TYPES, model_type == "nlp"
    if not (is_linear or is_smooth or model_type.endswith("qcp")):
        return None
    if isinstance(part, ex.Factors) and not is_smooth:
        varying = [place for place, operand in enumerate(part.operands) if operand.endogenous]
        for place in varying:
            if part.operators[place] == "/":
                return "a division by a variable", 55, part.places[place]
        return ("a product of variables", 56, part.places[varying[1]]) if is_linear and varying[1:] else None
    if isinstance(part, ex.Call):
        name = part.function.name
        has_no_kink = part.function.smooth or (name == "ifthen" and not part.operands[0].endogenous)
        is_allowed = has_no_kink if is_smooth else not is_linear and name in ("sqr", "power", "**", "poly")
        code = 57 if name in _RELATIONS else 256 if not is_linear else 54 if name == "**" else 51
        return None if is_allowed else (f"a variable under '{name}'", code, part.at)
    if isinstance(part, ex.Reduction) and part.operation not in (("sum",) if is_linear else ("sum", "prod")):
        return f"a variable under '{part.operation}'", 59, at
    return None


def _check_variables(solve: Solve, variables: list[Variable], names: Names) -> None:
    if not solve.model.has_values:
        names.complain(f"model '{solve.model.name}' lists no equations", solve.at, 141, "write: model m / all /;")
    elif solve.objective and solve.objective not in variables:
        names.complain(
            f"the objective variable '{solve.objective.name}' is in none of the model's equations", solve.at, 245
        )
    if solve.type not in (*options.DISCRETE_TYPES, *options.RELAXED_TYPES):
        for variable in variables:
            if variable.type not in CONTINUOUS_TYPES:
                message = (
                    f"the {variable.type} variable '{variable.name}' cannot be in a model of type {solve.type.upper()}"
                )
                names.complain(message, solve.at, 65, "solve it as MIP or MINLP, or relax it with RMIP or RMINLP")
