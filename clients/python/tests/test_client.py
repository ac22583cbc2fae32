import json
import pickle
import re
import ssl
import subprocess
import threading
from collections.abc import Iterator
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import adm_client as adm
import pytest
from adm_client.client import Client


class Scripted(BaseHTTPRequestHandler):
    """Answers as `script` says, and then with 200. Under /old/STATUS it redirects."""

    protocol_version = "HTTP/1.1"
    script: list[object]
    seen: list[tuple[int, bytes]]

    def answer(self) -> None:
        self.seen.append((self.client_address[1], self.rfile.read(int(self.headers.get("Content-Length", 0)))))
        moved = re.fullmatch(r"/old/(\d+)(/.*)", self.path)
        step = int(moved[1]) if moved else self.script.pop(0) if self.script else 200
        self.close_connection = step in ("lose", "cut")
        if step == "lose":
            return
        body = json.dumps({"code": "some-code", "detail": "The cause."}).encode()
        self.send_response(step if isinstance(step, int) else 200)
        self.send_header("Content-Type", "text/html" if step in (403, 405, 502) else "application/problem+json")
        self.send_header("Content-Length", str(len(body) + (step == "cut")))
        if step == 503:
            self.send_header("Retry-After", "0")
        if moved:
            self.send_header("Location", moved[2])
        self.end_headers()
        self.wfile.write(body)

    do_PUT = do_GET = do_DELETE = answer

    def log_message(self, *_: object) -> None:
        pass


@pytest.fixture
def url() -> Iterator[str]:
    Scripted.script, Scripted.seen = [], []
    with ThreadingHTTPServer(("127.0.0.1", 0), Scripted) as mock:
        threading.Thread(target=mock.serve_forever, args=[0.01]).start()
        yield f"http://127.0.0.1:{mock.server_port}"
        mock.shutdown()


def test_requests_share_one_connection(url: str) -> None:
    for _ in range(3):
        Client.at(url).call("GET", "/")
    assert len({port for port, _ in Scripted.seen}) == 1


@pytest.mark.parametrize("is_quick", [True, False])
def test_a_lost_cut_or_turned_away_request_is_sent_again_unchanged(url: str, is_quick: bool) -> None:
    Scripted.script += ["lose", "cut", 503, 502]
    assert Client(url, is_quick=is_quick).call("PUT", "/", {"rows": iter([1, 2])}).status_code == 200
    assert [body for _, body in Scripted.seen] == [b'{"rows":[1,2]}'] * 5


def test_a_delete_whose_answer_was_lost_has_succeeded(url: str) -> None:
    Scripted.script += ["lose", 404, 404]
    Client.at(url).call("DELETE", "/")
    with pytest.raises(adm.Refusal):
        Client.at(url).call("DELETE", "/")


def test_a_refusal_is_not_repeated_and_keeps_its_code_across_processes(url: str) -> None:
    Scripted.script += [409]
    with pytest.raises(RuntimeError, match="^The cause.$") as raised:
        Client.at(url).call("PUT", "/")
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (str(copy), copy.status, copy.code, len(Scripted.seen)) == ("The cause.", 409, "some-code", 1)


def test_another_kind_of_server_is_named_as_such(url: str) -> None:
    Scripted.script += [405]
    with pytest.raises(adm.Refusal, match="answered 405 .* Check the URL"):
        Client.at(url).call("GET", "/")


def test_patience_runs_out(url: str) -> None:
    Scripted.script += ["lose"] * 100
    with pytest.raises(adm.Unreachable, match=url):
        Client(url, patience=0.1).call("GET", "/")


def test_a_url_needs_its_scheme() -> None:
    with pytest.raises(ValueError, match="http://"):
        Client.at("localhost:8080")


def test_the_key_stays_out_of_logs() -> None:
    assert "secret" not in repr(Client("http://127.0.0.1", "secret"))


def test_call_and_play_speak_plain_json(server: Client, capsys: pytest.CaptureFixture[str]) -> None:
    def derive(preference: adm.Preference) -> dict[str, object]:
        return {"solutions": [[0.5, 0.5] if preference["iteration"] == 1 else [0.1, 7]]}

    settings = {"ideal": [0, 0], "nadir": [1, 1], "stop": {"maxIterations": 2}}
    session = adm.play(adm.call("POST", "/v1/sessions", settings).json(), derive)
    assert (session["status"], session["best"]["objectives"]) == ("finished", [0.5, 0.5])
    assert capsys.readouterr().out.startswith("warning: ")


@pytest.mark.parametrize("status", [301, 302, 303])
@pytest.mark.parametrize("verb", ["PUT", "DELETE"])
def test_a_redirection_that_would_change_the_request_is_named(url: str, verb: str, status: int) -> None:
    with pytest.raises(adm.Refusal, match="redirects to /v1/suites/a"):
        Client.at(f"{url}/old/{status}").call(verb, "/v1/suites/a")


@pytest.mark.parametrize(("verb", "status", "body"), [("PUT", 307, [1]), ("PUT", 308, [1]), ("GET", 301, None)])
def test_a_redirection_that_keeps_the_request_is_followed(url: str, verb: str, status: int, body: object) -> None:
    assert Client.at(f"{url}/old/{status}").call(verb, "/v1/suites/a", body).url == f"{url}/v1/suites/a"
    assert Scripted.seen[0][1] == Scripted.seen[-1][1]


@pytest.mark.parametrize("step", [403, 502, "lose"])
def test_a_proxy_is_named_without_its_password(url: str, monkeypatch: pytest.MonkeyPatch, step: object) -> None:
    monkeypatch.setenv("http_proxy", url.replace("//", "//me:secret@"))
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    Scripted.script += [step]
    with pytest.raises((adm.Refusal, adm.Unreachable), match=f"proxy {url[7:]} .*no_proxy") as raised:
        Client("http://adm.invalid", patience=0).call("GET", "/")
    assert "secret" not in str(raised.value) and len(Scripted.seen) == 1


def test_the_bundle_of_certificates_holds_on_the_loopback(monkeypatch: pytest.MonkeyPatch) -> None:
    make = "openssl req -x509 -newkey ed25519 -nodes -keyout key.pem -out cert.pem -subj /CN=localhost"
    subprocess.run([*make.split(), "-addext", "subjectAltName=DNS:localhost"], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain("cert.pem", "key.pem")
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", "cert.pem")
    Scripted.script, Scripted.seen = [], []
    with ThreadingHTTPServer(("127.0.0.1", 0), Scripted) as mock:
        mock.socket = context.wrap_socket(mock.socket, server_side=True)
        threading.Thread(target=mock.serve_forever, args=[0.01]).start()
        try:
            assert Client.at(f"https://localhost:{mock.server_port}").call("GET", "/").status_code == 200
        finally:
            mock.shutdown()


def test_a_body_that_is_too_large_gets_its_refusal(server: Client) -> None:
    with pytest.raises(adm.Refusal) as raised:
        server.call("POST", "/v1/sessions", {"label": "x" * 2**26})
    assert raised.value.status == 413
