"""`voronoi`: a record is a site and one side of its clipped cell."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from flashgeo._store.format import MAX_COORDINATE

from ..._model.dataset import Dataset
from ..._model.operation import Feature, Job, Operation, Place, Record, Request
from ..._verify.lines import Box, cell_side, crossing
from ..._verify.points.voronoi import check_voronoi


def _box(dataset: Dataset, request: Request) -> Box:
    """The default adds a tenth of the data's longer side all round, as far as the grid reaches."""
    if request.bbox or not len(dataset):
        return request.bbox or (0, 0, 1, 1)
    (x0, y0), (x1, y1) = dataset.xy.min(axis=0).tolist(), dataset.xy.max(axis=0).tolist()
    margin = max(1, max(x1 - x0, y1 - y0) // 10)
    return (
        max(x0 - margin, x1 - MAX_COORDINATE),
        max(y0 - margin, y1 - MAX_COORDINATE),
        min(x1 + margin, MAX_COORDINATE),
        min(y1 + margin, MAX_COORDINATE),
    )


def _job(dataset: Dataset, request: Request) -> Job:
    box = _box(dataset, request)
    imports = ("_voronoi.clip",)
    return Job(
        "voronoi", "clipped_cells", (box,), bool(request.workspace), 6 * len(dataset), imports
    )


def _features(dataset: Dataset, request: Request, records: Sequence[Record]) -> list[Feature]:
    points, box, features = dataset.points, _box(dataset, request), []
    for site, sides in groupby(records, lambda record: record[0]):
        lines = [cell_side(points, box, site, side) for _, side in sides]
        corners = [crossing(a, b) for a, b in pairwise(lines + lines[:1])]
        features.append(Feature("Polygon", corners, [site], {"site": Place(points[site])}))
    return sorted(features, key=lambda cell: cell.indices[0])


def _verify(dataset: Dataset, request: Request, records: Sequence[Record]) -> None:
    check_voronoi(dataset.points, _box(dataset, request), records)


OPERATION = Operation(_job, _features, _verify)
