"""The line of progress, in a real terminal and a real notebook kernel. Each call is stopped once that line is seen."""

import fcntl
import os
import pty
import select
import signal
import struct
import subprocess
import sys
import termios

import pytest
from jupyter_client.manager import start_new_kernel

# The distance of code 3 takes years.
START = "import pyarrow as pa; from constacyclic import Family; hard = Family(8, 199, 1, base_ring=True)\n"
# The rows come slowly, and the stream itself never learns of the signal.
ABANDONED = """
signals = []
signal.signal(signal.SIGTERM, lambda number, _: signals.append(number))
for batch in pa.RecordBatchReader.from_stream(Family(4, 255, 1).rows(columns="generators")):
    if signals:
        exit(7)
"""
# It only keeps a broken test from hanging.
TIME_LIMIT = 120


def read_some(terminal):
    """Empty once the process has ended."""
    assert select.select([terminal], [], [], TIME_LIMIT)[0]
    try:
        return os.read(terminal, 4096).decode()
    except OSError:
        return ""


@pytest.mark.parametrize(
    "call, words",
    [
        ("hard[3].d_lee", "distance between"),
        ("hard.best()", "so far"),
        ("hard.count_by('d_lee')", "of 64 codes"),
        ("hard.write('codes', columns='d_lee', stop=4)", "of 4 codes"),
        ("pa.table(hard.rows(columns='d_lee'))", "of 64 codes"),
        (ABANDONED, "so far"),
    ],
)
def test_a_terminal_gets_one_line_that_is_cleared(call, words, tmp_path):
    script = f"{START}import signal; signal.signal(signal.SIGTERM, lambda *_: exit(7))\n{call}"
    terminal, its_end = pty.openpty()
    process = subprocess.Popen([sys.executable, "-c", script], stderr=its_end, cwd=tmp_path)
    os.close(its_end)
    try:
        shown = ""
        while words not in shown:
            assert (more := read_some(terminal)), shown
            shown += more
        process.send_signal(signal.SIGTERM)
        while more := read_some(terminal):
            shown += more
        assert process.wait(TIME_LIMIT) == 7
    finally:
        process.kill()
        os.close(terminal)
    *texts, blank, after = shown.split("\r")
    assert "\n" not in shown and (blank.strip(), after) == ("", "")
    assert len(blank) >= max(len(text) for text in texts)


def test_the_line_fits_the_terminal_even_if_stdout_goes_elsewhere():
    terminal, its_end = pty.openpty()
    fcntl.ioctl(its_end, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 20, 0, 0))
    process = subprocess.Popen([sys.executable, "-c", f"{START}hard.best()"], stdout=subprocess.DEVNULL, stderr=its_end)
    os.close(its_end)
    try:
        shown = ""
        while shown.count("\r") < 2:
            assert (more := read_some(terminal)), shown
            shown += more
    finally:
        process.kill()
        process.wait()
        os.close(terminal)
    assert max(len(text) for text in shown.split("\r")) == 19


def test_the_first_exception_wins_over_one_while_the_line_is_cleared():
    script = f"""{START}import sys
class Terminal:
    def isatty(self): return True
    def fileno(self): return 1
    def flush(self): pass
    def write(self, text): exit(7 if text.strip() else 8)
sys.stderr = Terminal()
hard.best()"""
    assert subprocess.run([sys.executable, "-c", script], timeout=TIME_LIMIT).returncode == 7


def test_a_log_gets_nothing():
    script = f"{START}import signal; signal.signal(signal.SIGALRM, lambda *_: exit(7)); signal.alarm(2); hard.best()"
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=TIME_LIMIT)
    assert (ended.returncode, ended.stderr) == (7, b"")


def test_a_notebook_shows_progress_and_can_interrupt():
    manager, client = start_new_kernel(startup_timeout=TIME_LIMIT)

    def next_content(kind):
        while (message := client.get_iopub_msg(timeout=TIME_LIMIT))["msg_type"] != kind:
            pass
        return message["content"]

    try:
        client.execute(f"{START}hard.best()")
        while "so far" not in next_content("stream")["text"]:
            pass
        manager.interrupt_kernel()
        assert next_content("error")["ename"] == "KeyboardInterrupt"
        assert client.get_shell_msg(timeout=TIME_LIMIT)["content"]["status"] == "error"
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
