"""Generates the model of one solve statement, from the data of that moment."""

from __future__ import annotations

from collections.abc import Callable
from itertools import compress

import numpy as np

from ...base.arithmetic.values import Ints, Mask, without_eps
from ...base.diagnostics import Diagnostic
from ...solvers.matching import idle_pairs
from ..data.keys import distinct, no_keys
from ..data.symbols import Equation, Variable
from ..evaluation.frames import Frame
from ..evaluation.scalar import ScalarCompiler
from ..evaluation.state import State
from ..evaluation.vector import VectorEvaluator
from ..program.statements import Definition, Solve
from . import rules
from .body import Block, Body
from .columns import Columns
from .composition import Composer
from .forms import Form, arranged, eps_as_zero, total, without_cancelled_terms
from .generated import GeneratedModel
from .layers import Layering
from .lowering import Lowering
from .scalar_rows import NeedsOrder, ScalarRows


class Generator:
    """Errors go to the evaluator's state, and the model of a generation that had any must not be solved."""

    def __init__(self, solve: Solve, vectors: VectorEvaluator, option: Callable[[str], float]) -> None:
        self._solve = solve
        self._vectors = vectors
        self._symbols = vectors.state.symbols
        self._columns = Columns()
        self._composer = Composer()
        self._rules = own = rules.Rules(solve.type, option)
        # No method, since a circle of references would keep every mention alive while the solver works.
        self._is_held: Callable[[Variable], bool] = lambda each: own.holds(each.type, each is solve.objective)
        self._partners = solve.model.partners if self._rules.has_pairs else {}
        self._lowering = Lowering(vectors, self._columns, self._composer, self._is_held)

    def generate(self, definitions: dict[Equation, Definition]) -> GeneratedModel:
        body = self._lowered([definitions[equation] for equation in self._solve.model.equations])
        self._check_numbers(body)
        body = self._without_empty_rows(body)
        model, column_of = self._assembled(body)
        if not model.instance.layers[-1].linear.values.all():
            # Only now can terms be seen to cancel, as in x(i) - x(j) where i is j. That may empty rows and columns.
            body = self._without_empty_rows(Body(body.blocks, without_cancelled_terms(body.form, column_of)))
            model, _ = self._assembled(body)
        if self._rules.has_pairs and (is_idle := idle_pairs(model.instance)).any():
            model, _ = self._assembled(body.where(~is_idle))
        return model

    def _lowered(self, definitions: list[Definition]) -> Body:
        is_scalar = [not (each.arguments or each.domain.condition) for each in definitions]
        scalars = self._lowered_together(list(compress(definitions, is_scalar)))
        blocks, placed, scalar_rows, size = [], [], [], 0
        one_row = Frame(), no_keys(0, 1)
        for definition, has_one_row in zip(definitions, is_scalar, strict=True):
            if scalars and has_one_row:
                blocks.append(Block(definition, *one_row))
                scalar_rows.append(size)
            else:
                blocks.append(block := self._block(definition))
                left, right = (self._lowering.form(side, block.frame) for side in (definition.left, definition.right))
                placed.append((total([left, right.negated()]), np.arange(size, size + block.frame.size)))
            size += blocks[-1].frame.size
        if scalars:
            placed.append((scalars, np.array(scalar_rows)))
        return Body(blocks, arranged(placed, size))

    def _lowered_together(self, definitions: list[Definition]) -> Form | None:
        """None if there is anything to report, since that needs the place of each equation."""
        if not definitions:
            return None
        vectors = VectorEvaluator(State(self._symbols, _refuse_to_report))
        lowering = Lowering(vectors, self._columns, self._composer, self._is_held)
        try:
            return ScalarRows(lowering, ScalarCompiler(vectors), self._solve.at).form(definitions)
        except NeedsOrder:
            return None

    def _block(self, definition: Definition) -> Block:
        frame, _ = self._vectors.expand(definition.domain, Frame())
        keys, frame, _ = self._vectors.existing_keys(definition.arguments, frame)
        order, _ = distinct(keys)
        return Block(definition, frame.take(order), keys[:, order])

    def _check_numbers(self, body: Body) -> None:
        is_bad = np.zeros(body.form.size, bool)
        for relation, has_it in body.by_relation():
            is_bad |= has_it & rules.undefined_constants(relation, body.form.constant)
        for part in body.form.parts:
            is_bad[part.rows[~np.isfinite(part.weights)]] = True
        for block, rows, _ in body.blocks_with(is_bad):
            if not self._vectors.state.error_count:
                self._fail(block, rows, rules.UNDEFINED_ROW)

    def _without_empty_rows(self, body: Body) -> Body:
        """A row without variables is dropped if it holds, and is an error if it does not."""
        is_varying, constants = body.form.varying(), body.form.constant
        is_kept, is_missed = is_varying.copy(), np.zeros(len(constants), bool)
        for relation, has_it in body.by_relation():
            is_missed |= has_it & self._rules.missed_rows(relation, constants, is_varying)
        for block, span in zip(body.blocks, body.spans, strict=True) if self._partners else ():
            if partner := self._partners.get(block.definition.equation):
                own = span.positions
                is_kept[own] = self._rules.kept_pairs(is_varying[own], _is_fixed(partner, span.keys))
                is_missed[own] = False
        for block, rows, first in body.blocks_with(is_missed):
            self._fail(block, rows, rules.missed_row(block.definition.equation.relation, constants[first]))
        return body.where(is_kept)

    def _fail(self, block: Block, rows: Ints, fault: str) -> None:
        message = f"equation '{block.definition.equation.name}' {fault}"
        self._vectors.fail(message, block.definition.at, block.frame, int(rows[0]), len(rows))

    def _assembled(self, body: Body) -> tuple[GeneratedModel, Ints]:
        """The model, and the column of each mention of a variable."""
        solve, form = self._solve, body.form
        # The objective and an MCP's partners are columns even where no row has them.
        partners = self._mention_partners(body)
        objective = self._columns.mention(solve.objective, no_keys(0, 1)) if solve.objective else np.empty(0, np.intp)
        layering = Layering(form._replace(constant=np.zeros(form.size)), self._composer, self._columns.mention_count)
        is_used = layering.used_mentions
        is_used[objective] = is_used[partners[partners >= 0]] = True
        columns, column_of = self._columns.number(is_used, self._symbols)
        right_sides = 0.0 - eps_as_zero(form.constant)
        instance = self._rules.instance(
            layering.layers(column_of, sum(span.size for span in columns)),
            body.spans,
            right_sides,
            columns,
            int(column_of[objective[0]]) if solve.objective else None,
            solve.is_maximizing,
            rules.Pairs(
                np.append(column_of, -1)[partners] if len(partners) else partners,
                [span.symbol in solve.model.flipped for span in body.spans],
            ),
        )
        return GeneratedModel(instance, body.spans, columns, right_sides, self._symbols), column_of

    def _mention_partners(self, body: Body) -> Ints:
        """For each row of a model with pairs; -1 where it has no partner."""
        mentions = np.full(body.form.size if self._rules.has_pairs else 0, -1)
        for block, span in zip(body.blocks, body.spans, strict=True) if self._partners else ():
            if partner := self._partners.get(block.definition.equation):
                mentions[span.positions] = self._columns.mention(partner, span.keys)
        return mentions


def _refuse_to_report(_: Diagnostic) -> None:
    raise NeedsOrder


def _is_fixed(variable: Variable, keys: Ints) -> Mask:
    lower, upper = (without_eps(variable.records(bound).lookup(keys)) for bound in ("lo", "up"))
    is_fixed: Mask = lower == upper
    return is_fixed
