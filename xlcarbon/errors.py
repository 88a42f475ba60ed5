"""The base of every error that a user can cause and mend."""


class XlcarbonError(Exception):
    """Bad input or usage. The message names the cause and the place, and is shown without a traceback."""
