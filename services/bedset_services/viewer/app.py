"""The viewer's addresses."""

import mimetypes
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from bedset_services.viewer import bridge
from bedset_services.viewer.conventions import conventions
from bedset_services.viewer.guard import Admission
from bedset_services.viewer.replies import Result, reply
from bedset_services.viewer.saving.on_disk import StudyOnDisk
from bedset_services.viewer.studies import Studies

PAGE = Path(__file__).parent / "page"


def viewer(admission: Admission, on_disk: StudyOnDisk | None = None) -> Starlette:
    studies = Studies(on_disk)

    async def call(request: Request) -> Response:
        name = request.path_params["name"]

        def work(body: Any) -> Iterable[Result]:
            return bridge.call(admission.connection(request.headers), name, body)

        return await reply(request, work, is_stream=bridge.is_stream(name))

    async def enter(request: Request) -> Response:
        def work(body: Any) -> Iterable[Result]:
            token = body.get("token") if isinstance(body, dict) else None
            return [{"key": admission.redeem(str(token))}]

        return await reply(request, work)

    async def open_study(request: Request) -> Response:
        def work(body: Any) -> Iterable[Result]:
            return [studies.describe(admission.connection(request.headers), body)]

        return await reply(request, work)

    async def save_study(request: Request) -> Response:
        def work(body: Any) -> Iterable[Result]:
            return studies.save_and_run(admission.connection(request.headers), body)

        return await reply(request, work, is_stream=True)

    # Some systems' own tables call it plain text, which a browser will not run.
    mimetypes.add_type("text/javascript", ".js")
    return Starlette(
        routes=[
            Route("/rpc/{name:path}", call, methods=["POST"]),
            Route("/enter", enter, methods=["POST"]),
            Route("/study/open", open_study, methods=["POST"]),
            Route("/study/save", save_study, methods=["POST"]),
            Route("/conventions.json", lambda request: JSONResponse(conventions())),
            Mount("/", StaticFiles(directory=PAGE, html=True)),
        ]
    )
