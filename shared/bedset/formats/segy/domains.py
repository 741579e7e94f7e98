"""Whether a SEG-Y file's vertical axis is time or depth."""

import re
from typing import Literal

from bedset.formats.options import SegyOptions
from bedset.formats.reports import Report, stem

Axis = Literal["time", "depth"]

_LENGTHS, _TIMES = "m|met(?:er|re)s?|ft|feet", "ms|msec|us|milliseconds?"
_INTERVAL = r"(samp\w* ?(interval|rate|int|incr\w*|step)|sampling)\W{{1,20}}[\d.]+ ?({})\b(?! ?/)"
# From the surest down: a stated domain, the axis' range or its unit, and the processing's name.
# Templates have "time/depth" and "ms/m", which say neither.
_STATEMENTS: tuple[dict[str, str], ...] = (
    {
        axis: rf"(domain|vertical axis|z[ -]?axis|data type)\W{{1,20}}{words}\b(?! ?/)"
        rf"|(?<![/\w]){words}[ -]domain"
        for axis, words in (("time", "(time|twt)"), ("depth", "(depth|tvd(ss)?)"))
    },
    {
        axis: rf"(?<![/\w]){words} min ?:|(z|vertical|sample) units?\W{{1,20}}({units})\b(?! ?/)"
        rf"|({words} (step|incr\w*|sampling)|(first|last) sample)"
        rf"\W{{1,20}}[\d.]+ ?({units})\b(?! ?/)"
        for axis, words, units in (
            ("time", "time", _TIMES),
            ("depth", "depth", _LENGTHS),
        )
    },
    {"depth": _INTERVAL.format(_LENGTHS)},
    {
        "time": r"(converted|stretched|scaled|back) to time|depth[ -]to[ -]time",
        "depth": r"depth[ -]converted|(converted|stretched) to depth|time[ -]to[ -]depth",
    },
)
_MIGRATED_IN_DEPTH = re.compile(r"(?<![a-z])(a?psdm|presdm|depth migrat)")


def axis_of(text: str, options: SegyOptions, report: Report) -> Axis:
    """The user's word, else the text header's, else the file name's, else time."""
    if options.axis:
        return "depth" if options.axis == "depth" else "time"
    text, name = text.lower(), stem(report.name).lower()
    is_migrated_in_depth = _MIGRATED_IN_DEPTH.search(f"{name} {text}")
    for statements in _STATEMENTS:
        stated = [axis for axis, pattern in statements.items() if re.search(pattern, text)]
        if stated == ["depth"]:
            report.info("The text header says that the vertical axis is depth.")
            return "depth"
        if stated == ["time"]:
            return "time"
    # An interval in time may be that at which the data were recorded, so it comes last.
    if re.search(_INTERVAL.format(_TIMES), text) and not is_migrated_in_depth:
        return "time"
    words = re.split(r"[\W_]+", name)
    if "depth" in words:
        report.warn("By its name, the axis was taken as depth. If it is time, give 'segy.axis'.")
        return "depth"
    if is_migrated_in_depth and not {"time", "twt"} & set(words):
        message = "The data were migrated in depth, but nothing gives the axis, which was taken as"
        report.warn(f"{message} time. If it is depth, give 'segy.axis'.")
    return "time"
