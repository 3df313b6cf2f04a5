"""The errors that bad input raises. Their messages are written for the user."""


class CutsetvizError(ValueError):
    """Input that cannot be used; the message names the cause and the place."""


class ImpossibleEvidenceError(CutsetvizError):
    """The findings have probability zero."""


class TooLargeError(CutsetvizError):
    """A job was refused, before its memory was allocated, for exceeding the budget."""


class CancelledError(TooLargeError):
    """A job took longer than the user would wait."""
