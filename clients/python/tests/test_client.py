import json
import pickle
import threading
from collections.abc import Iterator
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import adm_client as adm
import pytest
from adm_client.client import Client


class Scripted(BaseHTTPRequestHandler):
    """Answers as `script` says, and then with 200."""

    protocol_version = "HTTP/1.1"
    script: list[object]
    seen: list[tuple[int, bytes]]

    def answer(self) -> None:
        self.seen.append((self.client_address[1], self.rfile.read(int(self.headers.get("Content-Length", 0)))))
        step = self.script.pop(0) if self.script else 200
        self.close_connection = step in ("lose", "cut")
        if step == "lose":
            return
        body = json.dumps({"code": "some-code", "detail": "The cause."}).encode()
        self.send_response(step if isinstance(step, int) else 200)
        self.send_header("Content-Type", "text/html" if step in (405, 502) else "application/problem+json")
        self.send_header("Content-Length", str(len(body) + (step == "cut")))
        if step == 503:
            self.send_header("Retry-After", "0")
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


def test_a_lost_cut_or_turned_away_request_is_sent_again_unchanged(url: str) -> None:
    Scripted.script += ["lose", "cut", 503, 502]
    assert Client.at(url).call("PUT", "/", {"rows": iter([1, 2])}).status_code == 200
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
