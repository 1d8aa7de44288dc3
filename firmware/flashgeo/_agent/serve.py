"""Answer one request from the host, with a checksum each way."""

import sys
from binascii import crc32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_last = [-1, b""]
_vm: "Any" = __import__("micropython") if sys.implementation.name == "micropython" else None


def _fg(number: int, crc: int, request: bytes, blob: bytes = b"") -> None:
    """Evaluate a request, which may name `blob`. A repeated one gets the old reply again."""
    if crc32(blob, crc32(request, number)) != crc:
        return
    if number != _last[0]:
        scope: dict[str, Any] = globals()
        scope["blob"] = blob
        try:
            reply: Any = number, eval(request, scope), None
        except Exception as error:
            if _vm:  # the request may have left the heap locked
                _vm.heap_lock()
                while _vm.heap_unlock():
                    pass
            reply = number, None, (type(error).__name__, str(error))
        _last[:] = number, repr(reply).encode()
    text: Any = _last[1]
    print("\n=fg", crc32(text), text.decode())
