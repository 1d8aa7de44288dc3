"""What the operations that may work in tiles share."""

from flashgeo._tiles.choice import tiles_pay
from flashgeo.dataset import load

from ..._model.codec import encode
from ..._model.dataset import Dataset
from ..._model.operation import Request


def tile_imports(
    dataset: Dataset, request: Request, module: str = "_tiles.operations"
) -> tuple[str, ...]:
    """The module, if the board may load it. A request does not say whether boxes are used."""
    if request.workspace or tiles_pay(load(encode(dataset), check=False)._pages, None):
        return (module,)
    return ()
