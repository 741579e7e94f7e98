"""Notes as messages."""

from bedset.core.notes import Note, Severity
from bedset.v1 import calls_pb2 as pb

_SEVERITIES = {
    Severity.INFO: pb.SEVERITY_INFO,
    Severity.REPAIR: pb.SEVERITY_REPAIR,
    Severity.WARNING: pb.SEVERITY_WARNING,
}
_FROM_NUMBER = {number: severity for severity, number in _SEVERITIES.items()}


def note_message(note: Note) -> pb.Note:
    return pb.Note(severity=_SEVERITIES[note.severity], place=note.place, message=note.message)


def note_of(message: pb.Note) -> Note:
    return Note(message.message, _FROM_NUMBER.get(message.severity, Severity.INFO), message.place)
