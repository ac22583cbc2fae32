"""Plays runs in Python processes of this package's own, for `workers=`.

multiprocessing would run the caller's script again in each process, or fork it with its threads, and cannot send a
notebook's functions. These workers start as plain programs, in the same way on every system, and get the methods
from cloudpickle. Each has one run at a time, so it is known which run a dead worker was playing.
"""

import os
import pickle
import secrets
import selectors
import signal
import socket
import subprocess
import sys
from collections import Counter
from collections.abc import Generator, Mapping, Sequence
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, suppress

from .methods import Method, Outcome, is_watched
from .shipping import packed
from .tasks import RunTask

# Seconds between looks at whether a worker lives. Its socket does not tell, since a child of its own may hold it.
POLL_INTERVAL = 0.1
# Seconds that an idle worker gets for its exit handlers.
EXIT_GRACE = 10

# Ctrl-C reaches the workers too, and the caller alone reports it. The caller's path is where its modules are.
PROGRAM = """
import signal, sys
if signal.getsignal(signal.SIGINT) is signal.default_int_handler: signal.signal(signal.SIGINT, signal.SIG_DFL)
sys.path[:] = sys.argv[1:]
from adm_client.worker import serve
serve()
"""
ADDRESS_VARIABLE = "ADM_WORKER_ADDRESS"


class Worker:
    def __init__(self) -> None:
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._listener.settimeout(POLL_INTERVAL)
        self._secret = secrets.token_hex(16)
        environment = {**os.environ, ADDRESS_VARIABLE: f"{self._listener.getsockname()[1]} {self._secret}"}
        command = [sys.executable, "-c", PROGRAM, *map(str, sys.path)]
        self.process = subprocess.Popen(command, env=environment, stdin=subprocess.DEVNULL)
        self.connection = socket.socket()
        self.task: RunTask | None = None
        self.played: Counter[str] = Counter()
        self._is_dismissed = False

    def connect(self) -> None:
        """Nothing is sent to a program, or unpickled from it, until it has shown the secret."""
        while self.process.poll() is None:
            with suppress(OSError):
                self.connection.close()
                self.connection = self._listener.accept()[0]
                self.connection.settimeout(EXIT_GRACE)
                if secrets.compare_digest(self.connection.recv(len(self._secret)), self._secret.encode()):
                    self.connection.settimeout(None)
                    self.connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    return
        raise self._death()

    def send(self, message: object) -> None:
        # If the worker has died, `receive` tells of it.
        with suppress(OSError):
            self.connection.sendall(pickle.dumps(message))

    def receive(self, is_readable: bool) -> Outcome | BaseException:
        if is_readable:
            with suppress(EOFError, OSError, pickle.UnpicklingError), self.connection.makefile("rb") as reader:
                answer: Outcome | BaseException = pickle.load(reader)
                return answer
        return self._death()

    def dismiss(self) -> None:
        self.send(None)
        self.task, self._is_dismissed = None, True

    def stop(self) -> None:
        self._wait_or_kill(EXIT_GRACE if self._is_dismissed else 0)
        self._listener.close()
        self.connection.close()

    def _wait_or_kill(self, seconds: float) -> int:
        try:
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(seconds)
        finally:
            self.process.kill()
        return self.process.wait()

    def _death(self) -> BaseException:
        code = self._wait_or_kill(EXIT_GRACE)
        if code == -signal.SIGINT:
            return KeyboardInterrupt()
        how = f"by signal {-code}" if code < 0 else f"with exit code {code}"
        if self.task is None:
            return BrokenProcessPool(f"A worker died {how} as it started. It ran {sys.executable}.")
        return BrokenProcessPool(
            f"A worker died {how} while it played {self.task.method!r} in {self.task.label}. The runs that have ended "
            "are kept. A solver may have crashed or run out of memory: start such a solver in a process of its own."
        )


class WorkerPool:
    """The processes start at once, so that they load their libraries while the caller prepares the runs."""

    def __init__(self, methods: Mapping[str, Method], count: int) -> None:
        if ADDRESS_VARIABLE in os.environ:
            raise RuntimeError('A worker imported a module that starts workers. Use if __name__ == "__main__": there.')
        # By identity, since a contest's token plays its method under another name.
        self._packed = {id(method): packed(name, method) for name, method in methods.items()}
        self._workers = [Worker() for _ in range(count)]

    def close(self) -> None:
        with ExitStack() as stack:
            for worker in self._workers:
                stack.callback(worker.stop)

    def outcomes(
        self, methods: Mapping[str, Method], tasks: Sequence[RunTask]
    ) -> Generator[tuple[RunTask, Outcome], None, None]:
        """After an error, the other workers end the runs that they have begun, and then it is raised."""
        pending = iter(enumerate(tasks))
        errors: list[Exception] = []
        workers = self._workers[: len(tasks)]
        by_name = {name: self._packed.get(id(method)) or packed(name, method) for name, method in methods.items()}
        last_tasks = {task.method: index for index, task in enumerate(tasks)}

        def assign(worker: Worker) -> None:
            index, task = next(pending, (0, None))
            if task is None or errors:
                selector.unregister(worker.connection)
                worker.dismiss()
                return
            earlier = worker.played[task.method]
            worker.task, worker.played[task.method] = task, earlier + 1
            worker.send((index, is_watched(earlier, is_last=index == last_tasks[task.method])))

        with selectors.DefaultSelector() as selector:
            for worker in workers:
                worker.connect()
                selector.register(worker.connection, selectors.EVENT_READ, worker)
                worker.send((by_name, tasks, sys.argv))
                assign(worker)
            while busy := [(worker, worker.task) for worker in workers if worker.task is not None]:
                dead = {worker for worker, _ in busy if worker.process.poll() is not None}
                readable = {key.data for key, _ in selector.select(POLL_INTERVAL)}
                for worker, task in busy:
                    if worker not in readable | dead:
                        continue
                    answer = worker.receive(worker in readable)
                    if isinstance(answer, Exception):
                        errors.append(answer)
                    elif isinstance(answer, BaseException):
                        raise answer
                    assign(worker)
                    if isinstance(answer, Outcome):
                        yield task, answer
        if errors:
            raise errors[0]
