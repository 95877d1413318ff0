"""Models, solvers and analysis for a bursty gene that regulates itself.

The science is Chen Jia and Ramon Grima's *Small protein number effects in stochastic models of
autoregulated bursty gene expression*. Plots and widgets are in `autoreg_lite.teaching`.
"""

from .closed_form import ClosedForm, exact
from .counts import AmbiguousColumnError, LeftOutCellsWarning, read_counts
from .deterministic import fixed_points, rate_equation
from .distances import hellinger, total_variation
from .distribution import Distribution
from .dynamics import time_course
from .fitting import Fit, aic_table, fit
from .gillespie import Trajectory, trajectory
from .lattice import Generator, generator
from .likelihood import log_likelihood
from .limits import effective_rates, fast_switching, slow_switching, unregulated, zero_inflation
from .markov import decimate
from .models import (
    FullModel,
    Grima,
    Kumar,
    Model,
    ModifiedKumar,
    NegativeBinomial,
    as_full,
    as_grima,
    as_kumar,
    as_modified_kumar,
)
from .noise import noise_decomposition, sensitivities
from .peaks import bistability
from .population import Sample, sample
from .presets import PRESETS
from .printed import constants, printed_sum
from .reactions import State
from .scans import scan
from .steady import steady_state
from .timescales import first_passage_time, relaxation_time
from .validation import SizeLimitError

__all__ = [
    "AmbiguousColumnError",
    "ClosedForm",
    "Distribution",
    "Fit",
    "FullModel",
    "Generator",
    "Grima",
    "Kumar",
    "LeftOutCellsWarning",
    "Model",
    "ModifiedKumar",
    "NegativeBinomial",
    "PRESETS",
    "Sample",
    "SizeLimitError",
    "State",
    "Trajectory",
    "aic_table",
    "as_full",
    "as_grima",
    "as_kumar",
    "as_modified_kumar",
    "bistability",
    "constants",
    "decimate",
    "effective_rates",
    "exact",
    "fast_switching",
    "first_passage_time",
    "fit",
    "fixed_points",
    "generator",
    "hellinger",
    "log_likelihood",
    "noise_decomposition",
    "printed_sum",
    "rate_equation",
    "read_counts",
    "relaxation_time",
    "sample",
    "scan",
    "sensitivities",
    "slow_switching",
    "steady_state",
    "time_course",
    "total_variation",
    "trajectory",
    "unregulated",
    "zero_inflation",
]
