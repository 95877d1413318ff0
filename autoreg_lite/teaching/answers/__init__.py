"""The checks behind the lessons' exercises, one module per lesson. Spoilers within.

Learners' own copies call these by name, so a name and its question never change.
"""

from typing import Any

from ..exercises import Exercise, Verdict
from . import exact_solution, start_here

EXERCISES: dict[str, Exercise] = {
    name: exercise for lesson in (start_here, exact_solution) for name, exercise in lesson.EXERCISES.items()
}


def check(name: str, answer: Any) -> Verdict:
    """Judge the answer to one of the course's exercises. None counts as not yet answered."""
    if name not in EXERCISES:
        raise ValueError(f"There is no exercise called {name!r}. Put back the name the cell had.")
    return EXERCISES[name].check(answer)
