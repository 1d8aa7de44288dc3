"""`flashgeo regress`: run cases, verify each, and compare results and RAM with a baseline."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from .._api.board import Board
from .._device.link.session import BoardError
from .._files import check_outputs, write_bytes
from ..errors import FlashgeoError, InputError, VerificationError
from .baseline import Baseline
from .cases import Case, read_cases
from .junit import Verdict, report


def regress(
    cases_file: str,
    baseline_file: str | None,
    record: bool,
    junit_file: str | None,
    connect: Callable[[], Board],
) -> None:
    """Print a line for each case, and raise if any did not pass."""
    cases = read_cases(Path(cases_file))
    path = Path(baseline_file or Path(cases_file).with_suffix(".baseline.json"))
    check_outputs(junit_file, path if record else None, source=cases_file)
    check_outputs(junit_file, source=path)
    if not record and not path.exists():
        raise InputError(f"There is no baseline {path}; make one with --record.")
    baseline = Baseline(path)
    verdicts = []
    with connect() as board:
        board.deploy()
        platform = board._device.platform()
        for case in cases:
            verdicts.append(_judge(case, board, platform, baseline, record))
            print(verdicts[-1], flush=True)
    if junit_file:
        write_bytes(junit_file, report(Path(cases_file).stem, verdicts))
    if errors := [verdict.error for verdict in verdicts if verdict.error]:
        worst = max(errors, key=lambda error: error.exit_status)
        kind = next(base for base in type(worst).__mro__ if FlashgeoError in base.__bases__)
        kept = ", so the baseline is left as it was" if record else ""
        raise kind(f"{len(errors)} of {len(cases)} cases did not pass{kept}; see the list above.")
    if record:
        baseline.save()


def _judge(case: Case, board: Board, platform: str, baseline: Baseline, record: bool) -> Verdict:
    start, remark = time.monotonic(), ""
    failure: FlashgeoError | None = None
    try:
        result = board.run(case.operation, case.source, verify=True, **case.options)
        if record:
            baseline.record(case.name, platform, result)
        else:
            if budget := baseline.outgrown(case.name, platform, result, case.ram_slack):
                remark = (
                    f"It now takes {result.stats['workspace_bytes']:,} bytes where it can, so it "
                    f"was run again within {budget:,}; use --record to adopt that."
                )
                with suppress(InputError):  # it cannot keep to that, and the comparison says so
                    options = case.options | {"workspace": budget}
                    result = board.run(case.operation, case.source, verify=True, **options)
            if faults := baseline.differences(case.name, platform, result, case.ram_slack):
                raise VerificationError(" ".join(faults))
            if not baseline.knows_ram(case.name, platform):
                remark = f"RAM was NOT compared: the baseline has no figure for {platform}."
    except BoardError as error:  # the host found the input sound, so the firmware is at fault
        failure = VerificationError(f"The firmware raised {error.kind} ({error.text}).")
    except FlashgeoError as error:
        failure = error
    return Verdict(case.name, time.monotonic() - start, failure, remark)
