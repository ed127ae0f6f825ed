"""A compiler for phonological grammars.

>>> grammar = Grammar.parse('''
... use ipa
... inventory a d t
... rule devoicing: [-sonorant] -> [-voice] / _ #
... ''')
>>> grammar.compile().apply("datad")
'datat'
>>> grammar.check().rule("devoicing").isl
2
"""

from . import _native
from ._derivations import Derivation, Derivations, Step
from ._errors import (
    DataError,
    Error,
    FileError,
    GrammarError,
    LimitError,
    NotInClassError,
    PhoncWarning,
    UnknownNameError,
    WordError,
)
from ._grammar import Grammar
from ._learning import Learned, learn
from ._machine import Machine
from ._messages import Fix, Message
from ._phonology import Phonology
from ._results import Comparison, Conflict, Export, Interaction, Order, Tests, UnderlyingForms
from ._verdicts import UNKNOWN, Evidence, Explanation, Report, Tier, Unknown, Verdict

__version__ = _native.VERSION

__all__ = [
    "UNKNOWN",
    "Comparison",
    "Conflict",
    "DataError",
    "Derivation",
    "Derivations",
    "Error",
    "Evidence",
    "Explanation",
    "Export",
    "FileError",
    "Fix",
    "Grammar",
    "GrammarError",
    "Interaction",
    "Learned",
    "LimitError",
    "Machine",
    "Message",
    "NotInClassError",
    "Order",
    "PhoncWarning",
    "Phonology",
    "Report",
    "Step",
    "Tests",
    "Tier",
    "UnderlyingForms",
    "Unknown",
    "UnknownNameError",
    "Verdict",
    "WordError",
    "learn",
]

# Tracebacks and pickles then use the public names.
for _name in __all__:
    if _name != "UNKNOWN":
        globals()[_name].__module__ = __name__
