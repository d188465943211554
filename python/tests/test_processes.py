"""Forks, signals and slow rows. Each case has a process of its own, since its failure is a hang."""

import os
import signal
import subprocess
import sys
import textwrap

import pytest

START = """
import multiprocessing, os, signal, sys, threading, time
import polars as pl
import pyarrow as pa
from constacyclic import Family

# The distances of codes 0 to 2 are found at once. That of code 3 takes years.
hard = Family(8, 199, 1, base_ring=True)
"""


def run(script, threads=2):
    """The exit status and the output. The time limit only keeps a broken test from hanging."""
    process = subprocess.Popen(
        [sys.executable, "-c", START + textwrap.dedent(script)],
        stdout=subprocess.PIPE,
        text=True,
        env={**os.environ, "RAYON_NUM_THREADS": str(threads)},
        start_new_session=True,
    )
    try:
        output = process.communicate(timeout=120)[0]
    except subprocess.TimeoutExpired:
        os.killpg(process.pid, signal.SIGKILL)
        raise
    return process.returncode, output.strip()


def test_forked_workers_can_do_everything():
    script = """
    family = Family(4, 14, "1+2u")
    code, rows = family[123456], family.rows(columns="d_lee", stop=50)

    def work(index):
        fresh = Family(4, 6, 1)
        table = pa.table(rows).to_pylist()
        return fresh.count(self_dual=True), family[index].d_lee, code.dual().index, table, family[index]

    def nested(index):
        work(index)
        if (child := os.fork()) == 0:
            work(index)
            os._exit(0)
        return os.waitpid(child, 0)[1]

    expected = [work(index) for index in range(1000, 1004)]
    # Its threads are at work in the family while the workers are forked.
    busy = pa.RecordBatchReader.from_stream(family.rows(columns="d_lee", sample=10**6))
    busy.read_next_batch()
    with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
        print(pool.map(work, range(1000, 1004), chunksize=1) == expected, pool.map(nested, [7]))
    """
    assert run(script) == (0, "True [0]")


def test_a_reader_that_was_begun_before_a_fork_raises():
    script = """
    reader = pa.RecordBatchReader.from_stream(Family(4, 96, 3).rows())
    reader.read_next_batch()

    def go_on():
        try:
            reader.read_all()
        except OSError as error:
            return "before a fork" in str(error)

    with multiprocessing.get_context("fork").Pool(1) as pool:
        print(pool.apply(go_on), reader.read_next_batch().num_rows > 0)
    """
    assert run(script) == (0, "True True")


@pytest.mark.parametrize(
    "call",
    [
        "hard[3].d_lee",
        "hard[3].lightest_word()",
        "hard.best()",
        "hard.count_by('d_lee')",
        "pa.table(hard.rows(columns='d_lee'))",
        "pl.DataFrame(hard.rows(columns='d_lee'))",
    ],
)
@pytest.mark.parametrize("exception", ["KeyboardInterrupt()", "TimeoutError('late')", "SystemExit(7)"])
def test_the_exception_of_a_signal_handler_reaches_the_caller(call, exception):
    script = f"""
    exception = {exception}

    def handler(number, frame):
        raise exception

    # The readers import modules on first use, and an import would swallow a TimeoutError, which is an OSError.
    pa.table(hard.rows(columns="d_lee", stop=1))
    pl.DataFrame(hard.rows(columns="d_lee", stop=1))

    signal.signal(signal.SIGTERM, handler)
    # Another thread sends it, so the call must have released the interpreter's lock.
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGTERM)).start()
    try:
        {call}
    except type(exception) as caught:
        print(caught is exception)
    finally:
        print(hard[1].d_lee, sys.gettrace())
    """
    assert run(script) == (0, "True\n2 None")


def test_an_exception_with_a_nul_passes_through_a_reader():
    script = """
    def handler(number, frame):
        raise RuntimeError("a\\0b")

    pa.table(hard.rows(columns="d_lee", stop=1))
    signal.signal(signal.SIGALRM, handler)
    signal.setitimer(signal.ITIMER_REAL, 0.3)
    try:
        pa.table(hard.rows(columns="d_lee"))
    except RuntimeError as caught:
        print(len(str(caught)))
    """
    assert run(script) == (0, "3")


def test_an_interrupted_call_leaves_its_folder_ready_to_be_resumed(tmp_path):
    script = f"""
    os.chdir({str(tmp_path)!r})

    def interrupt_once_there_is(path):
        while not os.path.exists(path):
            time.sleep(0.01)
        os.kill(os.getpid(), signal.SIGINT)

    def interrupted(call, path):
        threading.Thread(target=interrupt_once_there_is, args=[path]).start()
        try:
            call()
        except KeyboardInterrupt:
            return sorted(os.listdir(os.path.dirname(path)))

    signal.signal(signal.SIGINT, signal.default_int_handler)
    write = lambda: hard.write("codes", columns="d_lee", stop=4, shard_rows=2)
    print(interrupted(write, "codes/part-000000.csv.zst"))
    print("best-n199-1-of-1.json" in interrupted(lambda: hard.best(out="search"), "search/"))
    """
    # On several threads, the first shard might get its final name only after the hard code.
    assert run(script, threads=1) == (0, "['manifest.json', 'part-000000.csv.zst']\nTrue")


def test_the_command_leaves_an_ignored_signal_ignored(tmp_path):
    script = f"""
    import subprocess
    os.chdir({str(tmp_path)!r})
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    search = "-m constacyclic best --modulus 8 --length 199 --gamma 1 --base-ring --out s --quiet"
    process, state = subprocess.Popen([sys.executable, *search.split()]), "s/best-n199-1-of-1.json"
    # A search that has stopped saves once more, and no more than that.
    for _ in range(4):
        while not os.path.exists(state) and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        os.remove(state)
    process.terminate()
    print(process.wait())
    """
    assert run(script) == (0, "1")


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_rows_that_are_ready_do_not_wait_for_slow_ones(threads):
    script = """
    reader = pa.RecordBatchReader.from_stream(hard.rows(columns="d_lee"))
    distances = []
    while len(distances) < 3:
        distances += reader.read_next_batch()["d_lee"].to_pylist()
    # Nor do other streams and calls wait for this one.
    print(distances, pa.table(Family(4, 7, 1).rows(columns="d_lee")).num_rows, hard[2].d_lee)
    """
    assert run(script, threads) == (0, "[1, 2, 4] 1183 4")
