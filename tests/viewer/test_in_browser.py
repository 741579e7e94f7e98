"""The page in Chromium, against real services behind the real gateway.

The tests are in ``browser/``, a file a view. They are gathered here so that one worker runs them
all, in order, on one field.
"""

import hashlib
from types import SimpleNamespace

import pytest

from bedset.client import Client
from tests.support.browser import CHROMIUM, FLAGS
from tests.support.certificates import write_certificates
from tests.support.gateway import Gateway
from tests.support.processes import BIN, Processes, needed
from tests.support.viewing import Tab, Viewer, write_small_field

pytest.register_assert_rewrite("tests.viewer.browser")

from tests.viewer.browser import correlation, field, saving, seismic, sharing, well  # noqa: E402

TestField, TestWell, TestCorrelation = field.Field, well.Well, correlation.Correlation
TestSeismic, TestSharing, TestSaving = seismic.Seismic, sharing.Sharing, saving.Saving


@pytest.fixture(scope="module")
def browser():
    needed(CHROMIUM and (BIN / "envoy").exists(), "Chromium and Envoy")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    """A deployment with its own viewer, and a laptop's viewer of a study file on it."""
    folder = tmp_path_factory.mktemp("viewer")
    tls, tokens = write_certificates(folder / "tls"), folder / "tokens.toml"
    tokens.write_text(
        "".join(
            f'[{role}]\nsha256 = "{hashlib.sha256(role.encode()).hexdigest()}"\n'
            f'roles = ["*:{role}"]\n'
            for role in ("reader", "writer")
        )
    )
    files = {"TLS_CERT": "tls.crt", "TLS_KEY": "tls.key", "TLS_CLIENT_CA": "ca.crt"}
    secured = {f"BEDSET_{name}": str(tls / file) for name, file in files.items()}
    with Processes(folder) as processes:
        services = processes.serve(**secured, BEDSET_TOKENS_FILE=str(tokens))
        study = write_small_field(folder / "data")
        peers = {"BEDSET_PEERS": services.address(), "BEDSET_PEERS_NAME": "bedset-internal"}
        shared = processes.serve("viewer", **secured, **peers)
        servers = (
            "ingest",
            "conditioning",
            "facies",
            "petrophysics",
            "mapping",
            "seismic",
            "study",
        )
        replicas = dict.fromkeys(servers, (services.address(),)) | {"viewer": [shared.address()]}
        endpoint = f"localhost:{Gateway(processes, tls, replicas).port}"
        way_in = {"BEDSET_ENDPOINT": endpoint, "BEDSET_CA": str(tls / "ca.crt")}
        way_in["BEDSET_TOKEN"] = "writer"
        with Client(endpoint, token="writer", ca=tls / "ca.crt", progress=False) as client:
            yield SimpleNamespace(
                study=study,
                client=client,
                field=client.field("small"),
                shared=shared,
                shared_address=f"https://{endpoint}/viewer/",
                tls=tls,
                viewer=Viewer(processes, study, **way_in),
                start_viewer=lambda port: Viewer(processes, study, port=port, **way_in),
            )


@pytest.fixture(scope="module")
def context(browser):
    size = {"width": 1366, "height": 768}
    with browser.new_context(viewport=size, ignore_https_errors=True) as context:
        context.set_default_timeout(120_000)
        yield context


@pytest.fixture(scope="module")
def owners_tab(context, site):
    tab = Tab(context, site.viewer.address)
    tab.page.goto(site.viewer.links()[-1])
    tab.settled()
    return tab


@pytest.fixture
def tab(owners_tab):
    """A page with no edits. It must log nothing, and ask no other server."""
    yield owners_tab
    faults = owners_tab.reset()
    assert not faults
