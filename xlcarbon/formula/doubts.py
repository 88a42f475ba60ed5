"""Why a calculated result may rightly differ from the saved one. Bits, which pass to the cells downstream."""

from contextvars import ContextVar
from typing import Protocol

VOLATILE = 1
BORROWED = 2
ITERATED = 4
UNDEFINED = 8
LOCALE = 16
SEARCHED = 32
HIDDEN = 64
# Rests on the saved value of an unchecked cell.
ASSUMED = 128
# Rests on a loop that is still being worked out.
PROVISIONAL = 256
STAND_IN = 512

EXCUSES = (
    (VOLATILE, "its result depends on the time, on chance or on the computer"),
    (BORROWED, "it uses a rare function, calculated by the formulas package"),
    (ITERATED, "it is calculated by iteration, whose result depends on where it started"),
    (UNDEFINED, "it uses a name that the workbook does not define"),
    (LOCALE, "it reads or writes text in a way that depends on Excel's language and locale"),
    (SEARCHED, "Excel finds this rate by trial, and stops short of the exact one"),
    (HIDDEN, "it leaves out hidden rows, and the file does not say when or how they were hidden"),
    (STAND_IN, "it asks for the kind of a #VALUE!, which files also store for newer errors such as #SPILL!"),
)


class Listener(Protocol):
    doubts: int


# The calculation under way, if any. Operators and coercion are not handed it, so that they work without one.
LISTENER: ContextVar[Listener | None] = ContextVar("the calculation that hears of doubts", default=None)


def note(doubt: int) -> None:
    """Attach a doubt to the formula being calculated."""
    if listener := LISTENER.get():
        listener.doubts |= doubt
