"""Formats and lints the contracts and regenerates the stubs; with --check, changes nothing."""

import filecmp
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from google.rpc import status_pb2

ROOT = Path(__file__).parent.parent
STAGED = ROOT / "build/googleapis"
STUBS = ROOT / "shared/bedset/v1"
TOOLS = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}


def run(*command: str | Path) -> None:
    if subprocess.run(command, cwd=ROOT, env=TOOLS, check=False).returncode:
        sys.exit(f"Failed: {' '.join(map(str, command[:3]))}")


def stage_google_contracts() -> None:
    installed = Path(status_pb2.__file__).parent.parent
    for name in ("api/annotations", "api/client", "api/field_behavior", "api/http",
                 "api/launch_stage", "rpc/status", "longrunning/operations_proto"):  # fmt: skip
        target = STAGED / "google" / f"{name.removesuffix('_proto')}.proto"
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(installed / f"{name}.proto", target)


def generate(into: Path) -> Path:
    contracts = sorted((ROOT / "proto").rglob("*.proto"))
    services = [path for path in contracts if "\nservice " in path.read_text()]
    protoc = (sys.executable, "-m", "grpc_tools.protoc", f"-I{ROOT / 'proto'}", f"-I{STAGED}")
    run(*protoc, f"--python_out={into}", f"--mypy_out=quiet:{into}", *contracts)
    run(*protoc, f"--grpc_python_out={into}", f"--mypy_grpc_out=quiet,only_sync:{into}", *services)
    stubs = into / "bedset/v1"
    (stubs / "__init__.py").write_text('"""Stubs generated from proto/ by `make stubs`."""\n')
    return stubs


def main() -> None:
    check = "--check" in sys.argv
    stage_google_contracts()
    run("buf", "format", "proto", *(("--diff", "--exit-code") if check else ("--write",)))
    run("buf", "lint", "proto")
    with tempfile.TemporaryDirectory() as folder:
        fresh = generate(Path(folder))
        names = {path.name for path in (*fresh.iterdir(), *STUBS.glob("*.py*"))}
        _, changed, absent = filecmp.cmpfiles(fresh, STUBS, names, shallow=False)
        for name in (*changed, *absent):
            if check:
                sys.exit(f"{name} is out of date. Run `make stubs`.")
            if (fresh / name).exists():
                shutil.copyfile(fresh / name, STUBS / name)
            else:
                (STUBS / name).unlink()


if __name__ == "__main__":
    main()
