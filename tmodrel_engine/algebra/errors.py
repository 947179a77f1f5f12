"""The exceptions that the engine raises on purpose."""


class InputError(ValueError):
    """The input is malformed, or fails a mathematical condition that the message names."""


class LimitError(InputError):
    """The input is well formed, but exceeds a documented limit on size."""


class UndecidedError(Exception):
    """The question is valid, but no proved method of the engine covers it."""


class CheckError(ArithmeticError):
    """A result failed the engine's own exact check, and was withheld. This is a bug."""


def excerpt(value: object, width: int = 60) -> str:
    """Quote a user's value in a message, shortened if it is long."""
    if isinstance(value, int) and value.bit_length() > 3 * width:
        return f"an integer of {value.bit_length()} bits"
    text = repr(value)
    return text if len(text) <= width else text[: width - 3] + "..."
