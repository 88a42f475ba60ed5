"""How large a formula and what it makes may be. Past a limit the cell is unchecked."""

# Excel allows 8,192 characters as displayed; the stored form, with its prefixes, is longer.
MAX_FORMULA_LENGTH = 32_767
# Brackets, calls and signs inside one another. Excel allows 64 levels of calls.
MAX_NESTING = 100
# Values in one array. Four whole columns fit.
MAX_ARRAY_SIZE = 4_200_000
# Excel's own limit on text, past which it gives an error.
MAX_TEXT_LENGTH = 32_767
# LAMBDA calls inside one another, and in all for one cell.
MAX_LAMBDA_DEPTH = 1_000
MAX_LAMBDA_CALLS = 1_000_000
# One search by regular expression.
MAX_REGEX_SECONDS = 1
