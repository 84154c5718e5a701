"""Turns statements into closures, once, so that a loop pays for no dispatch."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import assert_never

import numpy as np

from ..base.arithmetic.values import plain
from ..base.diagnostics import Fatal
from ..base.lazy import once
from ..engine.evaluation.assignments import AssignmentRunner
from ..engine.evaluation.frames import Frame
from ..engine.evaluation.rearranging import rearrange
from ..engine.program import statements as st
from ..engine.program.effects import may_change
from .commands import Commands
from .environment import EXECUTION, Environment
from .putting import Putting
from .reports.displays import Displays, Shown
from .solving.statement import Solving

Step = Callable[[], object]


class Stop(Exception):
    """`abort.noError` ends the program without an error."""


class _Break(Exception):
    def __init__(self, levels: int) -> None:
        self.levels = levels


class _Continue(Exception):
    pass


class Interpreter:
    def __init__(self, environment: Environment) -> None:
        self._environment = environment
        self._state = environment.state
        self._scalars = environment.scalars
        self.displays = Displays(environment.vectors, environment.options)
        self.commands = Commands(environment)
        self.putting = Putting(environment, self.commands)
        self.solving = Solving(environment)
        self.shown: list[Shown] = []
        """What each display showed, if the run keeps solutions."""

    def run(self, statements: list[st.Statement]) -> None:
        try:
            with np.errstate(all="ignore"):
                for statement in statements:
                    self._step(statement, is_repeated=False)()
            self.solving.grid.finish()
        except Stop:
            pass
        finally:
            self.putting.close_all()

    def _block(self, statements: list[st.Statement], is_repeated: bool) -> Step:
        steps = [self._step(statement, is_repeated) for statement in statements]
        if len(steps) == 1:
            return steps[0]

        def block() -> None:
            for step in steps:
                step()

        return block

    def _step(self, statement: st.Statement, is_repeated: bool) -> Step:
        environment = self._environment
        match statement:
            case st.Assignment():
                return AssignmentRunner(statement, environment.vectors, self._scalars).prepare(is_repeated)
            case st.StateAssignment():
                value = self._scalars.value(statement.value)
                return lambda: self._state.assign(statement.name, value())
            case st.If():
                return self._if(statement, is_repeated)
            case st.Loop():
                passes = self._scalars.iteration(statement.domain).in_turn(partial(may_change, statement.body))
                return self._looping(passes, statement.body)
            case st.While():
                condition = self._scalars.value(statement.condition)
                return self._limited(lambda: iter(condition, 0), statement.body)
            case st.Repeat():
                return self._limited(partial(_until, self._scalars.value(statement.condition)), statement.body)
            case st.For():
                return self._limited(self._counting(statement), statement.body)
            case st.Break():
                return partial(_throw, partial(_Break, statement.levels))
            case st.Continue():
                return partial(_throw, _Continue)
            case st.Solve():
                return partial(self.solving.carry_out, statement)
            case st.Forbid():
                return partial(self._forbid, statement)
            case st.Display():
                return partial(self._display, statement)
            case st.Abort():
                return partial(self._abort, statement)
            case st.SetOption():
                return partial(environment.set_option, statement.name, statement.value)
            case st.SetDisplayFormat():
                return partial(self.displays.formats.__setitem__, statement.symbol, statement)
            case st.Clear():
                return statement.symbol.clear
            case st.Project() | st.Match() | st.Permute() | st.Shuffle():
                return partial(rearrange, statement, self._state)
            case st.Put():
                return self.putting.prepare(statement)
            case st.Execute():
                return partial(self.commands.execute, statement)
            case st.Transfer():
                return partial(self._transfer, statement)
        assert_never(statement)

    def _prepared_when_needed(self, statements: list[st.Statement], is_repeated: bool) -> Callable[[], Step]:
        """Much of a large program never runs."""
        return once(self._block, statements, is_repeated)

    def _if(self, statement: st.If, is_repeated: bool) -> Step:
        prepared = partial(self._prepared_when_needed, is_repeated=is_repeated)
        branches = [(self._scalars.value(test), prepared(body)) for test, body in statement.branches]
        otherwise = prepared(statement.otherwise)

        def choose() -> object:
            for test, body in branches:
                if test():
                    return body()()
            return otherwise()()

        return choose

    def _limited(self, passes: Callable[[], Iterable[object]], statements: list[st.Statement]) -> Step:
        options = self._environment.options
        return self._looping(lambda: islice(passes(), int(min(options["forlim"], 2**62))), statements)

    def _looping(self, passes: Callable[[], Iterable[object]], statements: list[st.Statement]) -> Step:
        body = self._prepared_when_needed(statements, is_repeated=True)

        def loop() -> None:
            for _ in passes():
                try:
                    body()()
                except _Continue:
                    continue
                except _Break as jump:
                    if jump.levels > 1:
                        raise _Break(jump.levels - 1) from None
                    break

        return loop

    def _counting(self, loop: st.For) -> Callable[[], Iterator[None]]:
        bounds = [self._scalars.value(part) for part in (loop.first, loop.last, loop.step)]
        counter, key = loop.counter.symbol.records(), self._scalars.key(loop.counter.arguments)

        def passes() -> Iterator[None]:
            first, last, step = (plain(bound()) for bound in bounds)
            if not step > 0 or first - first != 0 or last != last:
                self._state.fail("a for statement needs a finite start, an end and a positive step", loop.at)
                return
            sign, count = -1.0 if loop.is_descending else 1.0, 0
            while count * step <= sign * (last - first) + 1e-10 * step:
                counter.set(key(), first + sign * count * step)
                yield
                count += 1

        return passes

    def _forbid(self, statement: st.Forbid) -> None:
        vectors = self._environment.vectors
        offenders, _ = vectors.expand(statement.domain, Frame())
        if offenders.size:
            vectors.fail(statement.message, statement.at, offenders, 0, offenders.size)

    def _transfer(self, statement: st.Transfer) -> None:
        self.commands.transfer(statement)
        self._state.symbols.admit_new_labels()

    def _display(self, statement: st.Display | st.Abort) -> None:
        self._environment.listing.section(EXECUTION)
        self._environment.listing.write(self.displays.lines(statement.items, statement.at))
        if self._environment.settings.keeps_solutions:
            self.shown += self.displays.shown(statement.items, statement.at, len(self.solving.records))

    def _abort(self, statement: st.Abort) -> None:
        self._display(statement)
        reason = next((f": {item}" for item in statement.items if isinstance(item, str)), "")
        if statement.is_error:
            raise Fatal(f"the program aborted{reason}", statement.at)
        self._environment.say_once(f"the program stopped{reason}", statement.at)
        raise Stop


def _throw(exception: Callable[[], Exception]) -> None:
    raise exception()


def _until(condition: Callable[[], float]) -> Iterator[None]:
    yield
    while not condition():
        yield
