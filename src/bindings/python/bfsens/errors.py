"""An exception for each status. Its text is the library's message, with the cause and the remedy."""

from typing import ClassVar

from .enums import Status


class BfsensWarning(UserWarning):
    """A result may not mean what you think."""


class Error(Exception):
    """The base of every failure that the library reports."""

    status: ClassVar[Status]


class ArgumentError(Error, ValueError):
    """A value, a name or a combination of objects is not valid."""

    status = Status.ERROR_ARGUMENT


class OutOfMemoryError(Error, MemoryError):
    """Memory ran out."""

    status = Status.ERROR_MEMORY


class FileError(Error, OSError):
    """A file could not be read or written."""

    status = Status.ERROR_FILE


class FormatError(Error, ValueError):
    """A file, a mesh or a formula is malformed or not supported."""

    status = Status.ERROR_FORMAT


class ConvergenceError(Error):
    """An iteration did not converge."""

    status = Status.ERROR_CONVERGENCE


class SingularError(Error):
    """The problem is singular or degenerate."""

    status = Status.ERROR_SINGULAR


class NotFoundError(Error, LookupError):
    """The flow has no such point, mode or threshold."""

    status = Status.ERROR_NOT_FOUND


class CancelledError(Error):
    """The call was stopped. Raise it in a callback to stop one."""

    status = Status.ERROR_CANCELLED


class CallbackError(Error):
    """One of your callbacks gave a result that is wrong or cannot be used."""

    status = Status.ERROR_CALLBACK


BY_STATUS: dict[int, type[Error]] = {error.status: error for error in Error.__subclasses__()}
