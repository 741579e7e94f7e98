"""The page's edits. Each says what it changes from, so that only a true clash is refused."""

from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from bedset.core.errors import Conflict, InvalidInput
from bedset.core.top_edits import TopEdit


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class ParameterEdit(_Strict):
    """``value`` and ``was`` are the key's JSON in the table for this place; None is unset."""

    key: str
    value: Any = None
    was: Any = None
    well: str = ""
    zone: str = ""
    facies: str = ""

    @property
    def place(self) -> dict[str, str]:
        """Empty for the whole field."""
        named = {"well": self.well, "zone": self.zone, "facies": self.facies}
        return {kind: name for kind, name in named.items() if name}


class PickEdit(_Strict):
    """A depth of None is no top. ``is_repeated`` says that the well has two of this name."""

    well: str
    top: str
    md_m: float | None
    was_md_m: float | None = None
    is_repeated: bool = False

    @property
    def correction(self) -> TopEdit:
        from_md_m = self.was_md_m if self.is_repeated else None
        return TopEdit(self.top, self.md_m, remove=self.md_m is None, from_md_m=from_md_m)


class Edits(_Strict):
    """``overwrite`` saves them even over what someone else has changed."""

    study: str = ""
    parameters: list[ParameterEdit] = []
    tops: list[PickEdit] = []
    overwrite: bool = False

    def refuse(self, clashes: list[str]) -> None:
        if clashes and not self.overwrite:
            said = " ".join(clashes)
            raise Conflict(f"Nothing was saved, as the study has changed. {said}", "overwrite")


def edits_in(body: Any) -> Edits:
    try:
        return Edits.model_validate(body)
    except ValidationError as error:
        first = error.errors(include_input=False)[0]
        key = ".".join(map(str, first["loc"]))
        raise InvalidInput(f"'{key or 'The request'}': {first['msg']}.", key) from None
