"""Expected failures. Each message is one sentence that names the cause and the remedy."""


class FlashgeoError(Exception):
    """A failure that the command reports without a traceback."""

    exit_status = 2


class VerificationError(FlashgeoError):
    """A result is wrong."""

    exit_status = 1


class InputError(FlashgeoError):
    """The input or an option is at fault."""

    exit_status = 2


class DeviceError(FlashgeoError):
    """The board or the link to it failed."""

    exit_status = 3
