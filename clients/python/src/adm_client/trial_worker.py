"""Plays a trial's runs as people come, each in a thread of its own."""

import threading
import time
import traceback
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace

from .client import Client, Refusal, Unreachable, log, path_of
from .methods import Method, can_resume
from .run import Run
from .state import fingerprints
from .trial_conversation import RunEnded, TrialConversation
from .trial_turns import Turn, Turns, copy_for_run
from .trial_wire import TrialRunState

# In seconds. A claim waits briefly, since a worker that stops must see the answers to its claims first.
CLAIM_WAIT = 1
# The threads repeat their requests for ever. Only the caller's thread tells of a server that is away, and gives up.
PATIENCE = 1
# How long methods have to leave their loops when the worker stops.
GRACE = 3
# The first runs of each method, such as a preview, are checked for state that runs share.
WATCHED_RUNS = 2

SHARED_STATE = (
    "It changes {}, which the runs of all people share while they overlap. Unless that is only a cache or a log, one "
    "person may get another's solutions. Make what a run needs inside the method."
)


class TrialWorker:
    """A context in which the methods are served. Leaving it gives their runs back."""

    def __init__(
        self,
        client: Client,
        trial: str,
        methods: Mapping[str, Method],
        run_of: Callable[[TrialConversation], Run],
        lease: int,
        is_parallel: bool,
    ) -> None:
        self._client = replace(client, patience=PATIENCE)
        self._trial, self._methods, self._run_of, self._lease = trial, methods, run_of, lease
        self._turns = None if is_parallel else Turns()
        self._stopping = threading.Event()
        self._claimers: list[threading.Thread] = []
        self._players: dict[str, threading.Thread] = {}
        """By the id of their run."""
        self._run_counts = Counter[str]()
        self._told: set[tuple[str, str]] = set()
        self._refusal: Refusal | None = None

    def __enter__(self) -> "TrialWorker":
        self._claimers = [_started(self._claim_runs, name) for name in self._methods]
        _started(self._renew_leases)
        return self

    def __exit__(self, *_error: object) -> None:
        self._stopping.set()
        _join(self._claimers, CLAIM_WAIT + GRACE)
        players = dict(self._players)
        _join([_started(self._give_back, run_id) for run_id in players] + list(players.values()), GRACE)

    def wait_for_methods(self) -> None:
        """Call it after leaving the context. A method that was computing leaves its loop only when it next sends."""
        players = [player for player in list(self._players.values()) if player.is_alive()]
        if players:
            log.warning("The twins wait for a method that is still computing. Ctrl-C gives the result without them.")
        for player in players:
            player.join()

    def check(self) -> None:
        """Raises what keeps the worker from claiming runs."""
        if self._refusal is not None:
            raise self._refusal

    def _claim_runs(self, name: str) -> None:
        path = f"{path_of('trials', self._trial, 'methods', name, 'claim')}?wait={CLAIM_WAIT}&lease={self._lease}"
        while not self._stopping.is_set():
            try:
                response = self._client.call("POST", path)
                if response.status_code == 204:
                    continue
                state: TrialRunState = response.json()
                if self._stopping.is_set():
                    self._give_back(state["id"])
                    return
            except Unreachable:
                continue
            except Refusal as refusal:
                # A person may withdraw while their run is being claimed.
                if refusal.code == "run-not-found":
                    continue
                self._refusal = refusal
                return
            self._run_counts[name] += 1
            is_watched = self._run_counts[name] <= WATCHED_RUNS
            player = threading.Thread(target=self._play, args=(name, state, is_watched), daemon=True)
            self._players[state["id"]] = player
            player.start()

    def _give_back(self, run_id: str) -> None:
        # The run may have been lost already. If the server is away, the lease lapses.
        with suppress(Refusal, Unreachable):
            self._client.call("DELETE", path_of("runs", run_id, "claim"))

    def _renew_leases(self) -> None:
        """A method that computes, or waits for its turn, sends no request itself."""
        while not self._stopping.wait(self._lease / 4):
            for run_id in list(self._players):
                with suppress(Refusal, Unreachable):
                    self._client.call("GET", path_of("runs", run_id))

    def _play(self, name: str, state: TrialRunState, is_watched: bool) -> None:
        method, turn = self._methods[name], Turn(self._turns, state["seed"])
        conversation = TrialConversation(self._client, state, turn, self._stopping, can_resume(method))
        try:
            with turn, suppress(RunEnded):
                before = fingerprints(method, is_copy=False) if is_watched else {}
                self._call(name, conversation)
                after = fingerprints(method, is_copy=False) if is_watched else {}
                if changed := [variable for variable, digest in after.items() if before.get(variable) != digest]:
                    conversation.warn(SHARED_STATE.format(", ".join(changed)))
        except KeyboardInterrupt:
            # Ctrl-C has reached a solver's process before it reached the caller's thread.
            self._give_back(state["id"])
        except Refusal as error:
            # Not the method's fault. The run is offered again once its lease has lapsed.
            self._tell(name, repr(error), f"A run was cut off, and is taken up again in {self._lease} s: {error!r}")
        finally:
            # A worker that stops must still know the run, to give it back.
            if not self._stopping.is_set():
                del self._players[state["id"]]
        for code, message in conversation.warnings.items():
            self._tell(name, code, message)

    def _call(self, name: str, conversation: TrialConversation) -> None:
        try:
            copy_for_run(self._methods[name])(self._run_of(conversation))
            if conversation.completed_iterations == 0:
                raise RuntimeError("The method returned without calling run.send.")
        except RunEnded:
            return
        except (Exception, SystemExit) as error:
            conversation.finish(error)
            # Code after the loop may count on iterations that a person who left never made.
            if conversation.is_cut_off or conversation.state.get("stopReason") == "trial-ended":
                return
            effect = "That task has failed" if "failure" in conversation.state else "The run had ended"
            self._tell(name, repr(error), f"{effect}, and the trial goes on.\n{traceback.format_exc()}")
        else:
            conversation.finish()

    def _tell(self, name: str, subject: str, message: str) -> None:
        """Once for each method and subject."""
        if (name, subject) not in self._told:
            self._told.add((name, subject))
            log.warning("%r: %s", name, message)


def _started(work: Callable[..., None], *arguments: object) -> threading.Thread:
    """A daemon, so that a method that never returns cannot keep the program from ending."""
    thread = threading.Thread(target=work, args=arguments, daemon=True)
    thread.start()
    return thread


def _join(threads: list[threading.Thread], seconds: float) -> None:
    deadline = time.monotonic() + seconds
    for thread in threads:
        thread.join(max(deadline - time.monotonic(), 0))
