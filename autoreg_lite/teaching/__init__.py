"""Explorers, plots and exercise checks for the lessons, and for your own notebooks."""

from . import diagrams, plots
from .answers import check
from .controls import choice, log_slider, player, slider, toggle
from .exercises import Code, MultipleChoice, Number
from .explorer import Explorer, explore
from .pictures import Picture, picture

__all__ = [
    "Code",
    "Explorer",
    "MultipleChoice",
    "Number",
    "Picture",
    "check",
    "choice",
    "diagrams",
    "explore",
    "log_slider",
    "picture",
    "player",
    "plots",
    "slider",
    "toggle",
]
