"""Explorers, plots and exercise checks for the lessons, and for your own notebooks."""

from . import diagrams, plots
from .answers import check
from .controls import choice, log_slider, player, slider, toggle
from .exercises import Code, MultipleChoice, Number
from .explorer import Explorer, explore
from .pictures import Picture, picture
from .progress import progress_bar
from .workbench import Workbench

__all__ = [
    "Code",
    "Explorer",
    "MultipleChoice",
    "Number",
    "Picture",
    "Workbench",
    "check",
    "choice",
    "diagrams",
    "explore",
    "log_slider",
    "picture",
    "player",
    "plots",
    "progress_bar",
    "slider",
    "toggle",
]
