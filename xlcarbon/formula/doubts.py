"""Why a calculated result may rightly differ from the saved one. Bits, which pass to the cells downstream."""

VOLATILE = 1
BORROWED = 2
ITERATED = 4
UNDEFINED = 8
# Rests on the saved value of an unchecked cell.
ASSUMED = 16
# Rests on a loop that is still being worked out.
PROVISIONAL = 32

EXCUSES = (
    (VOLATILE, "its result depends on the time, on chance or on the computer"),
    (BORROWED, "it uses a rare function, calculated by the formulas package"),
    (ITERATED, "it is calculated by iteration, whose result depends on where it started"),
    (UNDEFINED, "it uses a name that the workbook does not define"),
)
