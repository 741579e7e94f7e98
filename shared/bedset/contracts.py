"""The .proto files, for a client in another language: `python -m bedset.contracts FOLDER`."""

import shutil
import sys
from importlib.util import find_spec
from pathlib import Path

__all__ = ["write_protos"]

# Google's own google/protobuf files come with every protobuf compiler and loader.
_IMPORTS = (
    *("api/annotations", "api/client", "api/field_behavior", "api/http", "api/launch_stage"),
    *("rpc/status", "longrunning/operations_proto"),
)


def write_protos(folder: str | Path) -> list[Path]:
    """Write Bedset's contracts and those that they import. The folder is their include path."""
    written = []
    for name, source in proto_files().items():
        written.append(target := Path(folder, name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
    return written


def proto_files() -> dict[str, Path]:
    """Each file by the name that imports it: from the wheel, or else from the source tree."""
    if (shipped := Path(__file__).parent / "proto").is_dir():
        return _files_in(shipped)
    return _files_in(Path(__file__).parents[2] / "proto") | imported_files()


def imported_files() -> dict[str, Path]:
    spec = find_spec("google.rpc")
    assert spec and spec.submodule_search_locations
    installed = Path(next(iter(spec.submodule_search_locations))).parent
    return {
        f"google/{name.removesuffix('_proto')}.proto": installed / f"{name}.proto"
        for name in _IMPORTS
    }


def _files_in(folder: Path) -> dict[str, Path]:
    return {path.relative_to(folder).as_posix(): path for path in sorted(folder.rglob("*.proto"))}


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1].startswith("-"):
        sys.exit("Usage: python -m bedset.contracts FOLDER")
    print(*write_protos(sys.argv[1]), sep="\n")
