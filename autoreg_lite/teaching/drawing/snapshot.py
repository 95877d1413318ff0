"""The whole state of some matplotlib objects, kept so that it can be compared or put back.

It follows every attribute, whatever its name, so it needs no list of what a drawing can change.
"""

from collections.abc import Hashable, Iterable, Iterator
from enum import Enum
from functools import partial
from itertools import count
from typing import Any

import numpy as np
from matplotlib.axis import Axis
from matplotlib.backend_bases import FigureCanvasBase, RendererBase

_PLAIN = (str, int, float, bytes, type(None), np.generic, np.ufunc, Enum)
_DEEPEST = 12


class Snapshot:
    """All that can be reached from `roots`, without going into objects of the `opaque` types."""

    def __init__(self, roots: Iterable[Any], opaque: tuple[type, ...] = ()) -> None:
        self._opaque = (*opaque, FigureCanvasBase, RendererBase)
        self._known: dict[int, Any] = {}
        self._containers: list[tuple[Any, Any]] = []
        self._arrays: list[tuple[Any, bytes]] = []
        waiting = list(roots)
        while waiting:
            thing = waiting.pop()
            if isinstance(thing, _PLAIN) or id(thing) in self._known:
                continue
            self._known[id(thing)] = thing
            if isinstance(thing, dict | list | set):
                self._containers.append((thing, thing.copy()))
                waiting.extend(thing.values() if isinstance(thing, dict) else thing)
            elif isinstance(thing, tuple):
                waiting.extend(thing)
            elif isinstance(thing, np.ndarray):
                if thing.flags.writeable and thing.dtype != object:
                    self._arrays.append((thing, np.asarray(thing).tobytes()))
            elif self._is_open(thing):
                waiting.append(vars(thing))

    def restore(self) -> None:
        for container, saved in self._containers:
            if not _equal(container, saved):
                container.clear()
                (container.extend if isinstance(container, list) else container.update)(saved)
        for array, saved in self._changed_arrays():
            np.asarray(array).flat[:] = np.frombuffer(saved, array.dtype)

    def changes(self) -> Hashable | None:
        """A key that is equal only for equal changes, or None if they cannot be told apart."""
        found: list[Hashable] = [(id(a), a.tobytes()) for a, _ in self._changed_arrays()]
        try:
            for container, saved in self._containers:
                if _equal(container, saved):
                    continue
                if isinstance(container, dict):
                    new = {k: v for k, v in container.items() if v is not saved.get(k, saved)}
                    found.append((id(container), tuple(container), self._key(new, 0)))
                else:
                    found.append((id(container), self._key(list(container), 0)))
        except TypeError:
            return None
        return tuple(found)

    def _changed_arrays(self) -> Iterator[tuple[Any, bytes]]:
        return (pair for pair in self._arrays if np.asarray(pair[0]).tobytes() != pair[1])

    def _is_open(self, thing: Any) -> bool:
        ours = type(thing).__module__.startswith("matplotlib.") and hasattr(thing, "__dict__")
        return ours and not isinstance(thing, self._opaque)

    def _key(self, thing: Any, depth: int) -> Any:
        if isinstance(thing, _PLAIN):
            return type(thing), thing
        if id(thing) in self._known:
            return id(thing)
        if depth < _DEEPEST:
            if isinstance(thing, dict):
                return tuple((name, self._key(x, depth + 1)) for name, x in thing.items())
            if isinstance(thing, list | tuple):
                return tuple(self._key(x, depth + 1) for x in thing)
            if isinstance(thing, np.ndarray) and thing.dtype != object:
                return thing.shape, thing.dtype, thing.tobytes()
            if self._is_open(thing):
                return type(thing), self._key(vars(thing), depth + 1)
            if (parts := _defining_parts(thing)) is not None:
                return type(thing), self._key(parts, depth + 1)
        raise TypeError  # such as a function, which could do something else next time


def _defining_parts(thing: Any) -> Any:
    """What fixes the behaviour of the few closed objects that everyday axes hold."""
    if type(thing).__module__ == "matplotlib.scale":  # a scale's transform, less its users
        return {k: v for k, v in vars(thing).items() if k not in ("_parents", "_invalid")}
    if isinstance(thing, partial) and thing.func is getattr(Axis, "_format_with_dict", None):
        return thing.args  # the labels given to set_xticks
    if isinstance(thing, count):  # it numbers an axis's categories
        return repr(thing)
    return None


def _equal(first: Any, second: Any) -> bool:
    try:
        return bool(first == second)
    except ValueError:  # two different arrays were compared
        return False
