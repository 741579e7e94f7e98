"""Formats and lints the contracts and generates what follows from them; --check only looks."""

import filecmp
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from bedset.contracts import imported_files
from scripts.library_reference import write_library_reference
from scripts.options import write_options
from scripts.reference import write_reference

ROOT = Path(__file__).parent.parent
STAGED = ROOT / "build/googleapis"
STUBS = ROOT / "shared/bedset/v1"
RELEASED = ROOT / "proto/released.binpb"
REFERENCE = ROOT / "docs/reference"
TOOLS = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}


def run(*command: str | Path) -> None:
    if subprocess.run(command, cwd=ROOT, env=TOOLS, check=False).returncode:
        sys.exit(f"Failed: {' '.join(map(str, command[:3]))}")


def stage_google_contracts() -> None:
    for name, source in imported_files().items():
        (STAGED / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, STAGED / name)


def generate(into: Path) -> dict[Path, Path]:
    """Write the stubs and the reference pages. Returns each fresh folder by its committed one."""
    contracts = sorted((ROOT / "proto").rglob("*.proto"))
    services = [path for path in contracts if "\nservice " in path.read_text(encoding="utf-8")]
    protoc = (sys.executable, "-m", "grpc_tools.protoc", f"-I{ROOT / 'proto'}", f"-I{STAGED}")
    run(*protoc, f"--python_out={into}", f"--mypy_out=quiet:{into}", *contracts)
    run(*protoc, f"--grpc_python_out={into}", f"--mypy_grpc_out=quiet,only_sync:{into}", *services)
    run(*protoc, f"--descriptor_set_out={into / 'all'}", "--include_source_info", *contracts)
    stubs, pages = into / "bedset/v1", into / "reference"
    (stubs / "__init__.py").write_text('"""Stubs generated from proto/ by `make stubs`."""\n')
    pages.mkdir()
    write_reference((into / "all").read_bytes(), pages)
    write_library_reference(pages / "library.md")
    write_options((into / "all").read_bytes(), stubs / "options.py")
    return {STUBS: stubs, REFERENCE: pages}


def update(committed: Path, fresh: Path, check: bool) -> None:
    names = {path.name for path in (*fresh.iterdir(), *committed.glob("*.*"))}
    _, changed, absent = filecmp.cmpfiles(fresh, committed, names, shallow=False)
    for name in (*changed, *absent):
        if check:
            sys.exit(f"{name} is out of date. Run `make stubs`.")
        if (fresh / name).exists():
            shutil.copyfile(fresh / name, committed / name)
        else:
            (committed / name).unlink()


def main() -> None:
    check = "--check" in sys.argv
    stage_google_contracts()
    run("buf", "format", "proto", *(("--diff", "--exit-code") if check else ("--write",)))
    run("buf", "lint", "proto")
    if "--release" in sys.argv:
        run("buf", "build", "proto", "--exclude-source-info", "--output", RELEASED)
    if check:
        run("buf", "breaking", "proto", "--exclude-imports", "--against", RELEASED)
    with tempfile.TemporaryDirectory() as folder:
        for committed, fresh in generate(Path(folder)).items():
            update(committed, fresh, check)


if __name__ == "__main__":
    main()
