//! The shards in four Python readers, without the package.

use crate::program::{Desk, blocks, ends_with};

/// Follows the snippet, which leaves `duck`.
const CHECK: &str = r#"
import csv, pandas as pd, polars as pl, pyarrow.csv
dtypes = {"int64": "Int64", "bool": "bool", "text": "string", "list": "string"}
rows = list(csv.DictReader(open("expected.csv")))
big = int(rows[-1]["index"]) >= 2**64
tables = {
    "duck": duck.pl().to_dicts(),
    "polar": pl.concat(pl.read_csv(shard, schema=duck.pl().schema) for shard in shards).to_dicts(),
    "panda": pd.concat(pd.read_csv(shard, dtype={name: dtypes[kind] for name, kind in types.items()}) for shard in shards).to_dict("records"),
}
for reader, table in tables.items():
    assert len(table) == len(rows), reader
    for got, row in zip(table, rows):
        assert list(got) == list(row), reader
        for name, text in row.items():
            want = text if name in ("l", "m", "g", "a", "h", "gray_type") or big and "index" in name else json.loads(text or "null")
            assert got[name] == want and type(got[name]) == type(want), (reader, name, got[name], want)
assert sum(pyarrow.csv.read_csv(shard).num_rows for shard in shards) == len(rows)
print(len(rows))
"#;

#[test]
#[ignore = "needs Python with duckdb, polars, pandas and pyarrow"]
fn duckdb_polars_and_pandas_read_the_same_rows_and_types() {
    let jobs = [
        ("--modulus 8 --length 14 --gamma 3 --range 12340000..12380000", 15_000),
        ("--modulus 4 --length 12 --gamma 1+2u --range 2000000..2040000", 15_000),
        ("--modulus 4 --length 96 --gamma 3 --sample 50 --with dual_index,lcd", 20),
        ("--modulus 4 --length 6 --gamma 3 --where 'log_size<=4' --with gray_type,d_lee", 2),
    ];
    for (job, shard_rows) in jobs {
        let desk = Desk::new();
        desk.ok(&format!("run {job} --shard-rows {shard_rows} --out codes"));
        assert!(desk.shards("codes").len() >= 3);
        let expected = desk.ok(&format!("list {job}"));
        desk.write("expected.csv", &expected);
        desk.write("read.py", blocks("docs/format.md", "python").pop().unwrap() + CHECK);
        let (count, _) = ends_with(0, &mut desk.shell("${PYTHON:-python3} read.py"));
        assert_eq!(count.trim().parse(), Ok(expected.lines().count() - 1));
    }
}

#[test]
#[ignore = "needs Python with duckdb"]
fn the_recipe_takes_long_rows_and_no_rows_and_refuses_a_wrong_shard() {
    let recipe = blocks("docs/format.md", "python").pop().unwrap() + "print(len(duck.fetchall()), duck.columns[0])";
    for (job, expected) in [
        ("--modulus 1073741824 --length 1024 --gamma 3 --range 0..2 --with hamming_weights", "2 index"),
        ("--modulus 4 --length 7 --gamma 1 --where 'd_lee>99' --shard-rows 300", "0 index"),
    ] {
        let desk = Desk::new();
        desk.ok(&format!("run {job} --out codes"));
        desk.write("read.py", &recipe);
        assert_eq!(ends_with(0, &mut desk.shell("${PYTHON:-python3} read.py")).0.trim(), expected);
        let cut = "truncate --size -1 codes/part-000000.*; ${PYTHON:-python3} read.py";
        assert!(ends_with(1, &mut desk.shell(cut)).1.contains("is truncated"));
    }

    let desk = Desk::new();
    desk.write("read.py", &recipe);
    desk.ok("run --modulus 4 --length 7 --gamma 3 --shard-rows 600 --out other");
    for source in ["other/part-000001.csv.zst", "codes/part-000000.csv.zst"] {
        let run = "rm -rf codes; constacyclic run --modulus 4 --length 7 --gamma 1 --shard-rows 600 --out codes";
        let swap = format!("{run}; cp {source} codes/part-000001.csv.zst; ${{PYTHON:-python3}} read.py");
        assert!(ends_with(1, &mut desk.shell(&swap)).1.contains("part-000001.csv.zst is truncated, misplaced"));
    }
}
