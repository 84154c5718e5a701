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
from .columns import Mentions, numbered
from .composition import Composer
from .forms import arranged, eps_as_zero, total, without_cancelled_terms
from .generated import GeneratedModel
from .layers import Layering
from .lowering import Lowering
from .pieces import Numbers, Piece, PieceCache
from .scalar_rows import NeedsOrder, ScalarRows, gain_by_grouping


class Generator:
    """Errors go to the evaluator's state, and the model of a generation that had any must not be solved."""

    def __init__(
        self, solve: Solve, vectors: VectorEvaluator, option: Callable[[str], float], cache: PieceCache | None = None
    ) -> None:
        self._solve = solve
        self._vectors = vectors
        self._symbols = vectors.state.symbols
        self._rules = rules.Rules(solve.type, option)
        self._partners = solve.model.partners if self._rules.has_pairs else {}
        self._cache = cache or PieceCache()
        self._pieces: list[Piece] = []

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

    def _is_held(self, variable: Variable) -> bool:
        return self._rules.holds(variable.type, variable is self._solve.objective)

    def _lowered(self, definitions: list[Definition]) -> Body:
        is_scalar = [not (each.arguments or each.domain.condition) for each in definitions]
        scalars = self._lowered_together(list(compress(definitions, is_scalar)))
        scalar_blocks = iter(scalars.blocks if scalars else ())
        blocks, placed, scalar_rows, size = [], [], [], 0
        for definition, has_one_row in zip(definitions, is_scalar, strict=True):
            if scalars and has_one_row:
                blocks.append(next(scalar_blocks))
                scalar_rows.append(size)
            else:
                piece = self._added([definition], self._equation_piece)
                blocks += piece.blocks
                placed.append((piece.form, np.arange(size, size + piece.form.size, dtype=np.int32)))
            size += blocks[-1].frame.size
        if scalars:
            placed.append((scalars.form, np.array(scalar_rows, np.int32)))
        return Body(blocks, arranged(placed, size))

    def _lowered_together(self, definitions: list[Definition]) -> Piece | None:
        """None if that gains nothing, or if there is anything to report, which needs the place of each equation."""
        try:
            return self._added(definitions, self._scalar_piece) if gain_by_grouping(definitions) else None
        except NeedsOrder:
            return None

    def _added(self, definitions: list[Definition], lower: Callable[[list[Definition]], Piece]) -> Piece:
        piece = self._cache.piece(self._solve.model, definitions, self._free, self._is_held, lambda: lower(definitions))
        self._pieces.append(piece)
        return piece

    @property
    def _free(self) -> Numbers:
        return self._pieces[-1].end if self._pieces else Numbers()

    def _lowering(self, vectors: VectorEvaluator) -> Lowering:
        return Lowering(vectors, Mentions(self._free.mention), Composer(self._free.intermediate), self._is_held)

    def _scalar_piece(self, definitions: list[Definition]) -> Piece:
        vectors = VectorEvaluator(State(self._symbols, _refuse_to_report))
        lowering, one_row = self._lowering(vectors), (Frame(), no_keys(0, 1))
        form = ScalarRows(lowering, ScalarCompiler(vectors), self._solve.at).form(definitions)
        return Piece([Block(each, *one_row) for each in definitions], form, lowering.mentions, lowering.composer, True)

    def _equation_piece(self, definitions: list[Definition]) -> Piece:
        (definition,), lowering = definitions, self._lowering(self._vectors)
        block = self._block(definition)
        left, right = (lowering.form(side, block.frame) for side in (definition.left, definition.right))
        is_sound = not self._vectors.state.error_count
        return Piece([block], total([left, right.negated()]), lowering.mentions, lowering.composer, is_sound)

    def _block(self, definition: Definition) -> Block:
        frame, _ = self._vectors.expand(definition.domain, Frame())
        keys, frame, _ = self._vectors.existing_keys(definition.arguments, frame)
        order, _ = distinct(keys)
        return Block(definition, frame.take(order), keys.take(order, axis=1))

    def _check_numbers(self, body: Body) -> None:
        is_bad = np.zeros(body.form.size, bool)
        for relation, has_it in () if np.isfinite(body.form.constant).all() else body.by_relation():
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
        for relation, has_it in () if is_varying.all() else body.by_relation():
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
        extra = Mentions(self._free.mention)
        partners = self._mention_partners(body, extra)
        objective = extra.of(solve.objective, no_keys(0, 1)) if solve.objective else np.empty(0, np.intp)
        intermediates = [each for piece in self._pieces for each in piece.composer.intermediates]
        layering = Layering(form._replace(constant=np.zeros(form.size)), intermediates, extra.end)
        is_used = layering.used_mentions
        is_used[objective] = is_used[partners[partners >= 0]] = True
        columns, column_of = numbered([*(piece.mentions for piece in self._pieces), extra], is_used, self._symbols)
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

    def _mention_partners(self, body: Body, mentions: Mentions) -> Ints:
        """For each row of a model with pairs; -1 where it has no partner."""
        numbers = np.full(body.form.size if self._rules.has_pairs else 0, -1)
        for block, span in zip(body.blocks, body.spans, strict=True) if self._partners else ():
            if partner := self._partners.get(block.definition.equation):
                numbers[span.positions] = mentions.of(partner, span.keys)
        return numbers


def _refuse_to_report(_: Diagnostic) -> None:
    raise NeedsOrder


def _is_fixed(variable: Variable, keys: Ints) -> Mask:
    lower, upper = (without_eps(variable.records(bound).lookup(keys)) for bound in ("lo", "up"))
    is_fixed: Mask = lower == upper
    return is_fixed
