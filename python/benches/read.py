"""`read` beside DuckDB's own reading of the shards with the same casts. Run it with the wheel installed."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable

import constacyclic
import duckdb
import pyarrow as pa

JOB = "run --modulus 8 --length 14 --gamma 3 --range 20000000..24000000 --shard-rows 1000000 --quiet --out"
ROUNDS = 5


def seconds(stream: Callable[[], object]) -> float:
    start = time.perf_counter()
    rows = sum(batch.num_rows for batch in pa.RecordBatchReader.from_stream(stream()))
    assert rows == 4_000_000
    return time.perf_counter() - start


with tempfile.TemporaryDirectory() as folder:
    subprocess.run([sys.executable, "-m", "constacyclic", *JOB.split(), folder], check=True)
    casts = ", ".join(f"{name}::INT[] AS {name}" for name in "lmgah")
    query = f"SELECT * REPLACE ({casts}) FROM read_csv('{folder}/part-*.csv.zst')"
    rounds = [(seconds(lambda: constacyclic.read(folder)), seconds(lambda: duckdb.sql(query))) for _ in range(ROUNDS)]
    ours, theirs = (statistics.median(times) for times in zip(*rounds, strict=True))
    print(f"`read` is {theirs / ours:.1f} times as fast as DuckDB: {ours:.2f} s against {theirs:.2f} s.")
