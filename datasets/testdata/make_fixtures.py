"""Writes the binary fixtures beside this file, with NumPy, pandas, pyarrow and openpyxl."""

import datetime
import decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

HERE = Path(__file__).parent


def arrays() -> None:
    cube = np.arange(-4, 20).reshape(2, 4, 3)
    np.save(HERE / "plain.npy", cube.astype(float))
    np.save(HERE / "fortran.npy", np.asfortranarray(cube.astype(float)))
    for name, kind in {
        "int64": "<i8",
        "int8": "i1",
        "big_int32": ">i4",
        "half": "<f2",
        "big_single": ">f4",
    }.items():
        np.save(HERE / f"{name}.npy", cube.astype(kind))
    np.savez_compressed(
        HERE / "labelled.npz",
        X=cube,
        y=np.array(["año", "b"]),
        t=np.array([0, 0.5, 2, 3]),
    )
    np.savez(HERE / "ragged.npz", short=cube[0, :2], long=cube[1])


def tables() -> None:
    frame = pd.DataFrame(
        {
            "id": ["a", "a", "a", "b", "b"],
            "label": pd.Categorical(["Zoë"] * 3 + ["Bo"] * 2),
            "date": pd.to_datetime(
                ["2021-03-04", "2021-03-05", "2021-03-14"]
                + ["2021-03-04", "2021-03-06"]
            ),
            "x": np.array([0.5, 1.125, -2, 3, 4], dtype="float32"),
            "y": [1000, -2500, 3, 4, 12],
        },
        index=[7, 3, 9, 1, 20],
    )
    frame.to_parquet(HERE / "pandas.parquet", row_group_size=2)
    with pd.ExcelWriter(HERE / "pandas.xlsx") as book:
        pd.DataFrame({"About": ["Made in 2021"]}).to_excel(
            book, sheet_name="Cover", index=False
        )
        frame.to_excel(book, sheet_name="Data", startrow=2, startcol=1)
    table = pa.table(
        {
            "when": pa.array(
                [datetime.datetime(2021, 3, 4, 6), datetime.datetime(2021, 3, 5)]
            ),
            "price": pa.array([decimal.Decimal("-1.25"), decimal.Decimal("10.10")]),
            "count": pa.array([4_000_000_000, 1], pa.uint32()),
            "half": pa.array(np.array([0.5, -3], dtype="float16")),
            "gappy": pa.array([None, 2.0]),
            "tags": pa.array([[1, 2], []]),
        }
    )
    pq.write_table(
        table,
        HERE / "types.parquet",
        compression="zstd",
        use_deprecated_int96_timestamps=True,
    )


def parquet_lists() -> None:
    """Writes a small file for each way in which lists are stored, and for each that is no path."""
    x: list[list[float]] = [[0.0, 1, 3], [0, 2]]
    y: list[list[float]] = [[0.0, 2, 7], [1, 5]]
    points = [list(zip(*pair, strict=True)) for pair in zip(x, y, strict=True)]
    steps = [[0, 500, 2000], [0, 1500]]
    floats = pa.float64()
    files: dict[str, dict[str, object]] = {
        "large": {
            "id": ["a", "b"],
            "x": pa.array(x, pa.large_list(pa.float32())),
            "t": pa.array(steps, pa.list_(pa.duration("ms"))),
            "tags": [["new"], []],
        },
        "fixed": {"v": pa.array([[1, 2], [3, 5]], pa.list_(floats, 2))},
        "points_first": {"p": pa.array(points, pa.list_(pa.list_(floats, 2)))},
        "channels_first": {"p": [list(pair) for pair in zip(x, y, strict=True)]},
        "square": {"p": [[x[0], y[0]], [y[0], x[0]]]},
        "structs": {
            "weight": [0.5, 2.5],
            "track": [[{"x": a, "y": b} for a, b in path] for path in points],
        },
        "struct_of_lists": {
            "track": [{"x": a, "y": b} for a, b in zip(x, y, strict=True)],
            "when": pa.array(steps, pa.list_(pa.timestamp("s"))),
        },
        "gaps": {"x": [[1.0, None], [], None, [4]], "y": [[2.0, 3], [], None, None]},
        "unequal": {"x": x, "y": [[0.0, 2, 7], [1]]},
        "ragged": {"p": [*points, [[1.0, 2], [3]]]},
        "carried": {"a": [0.5, 1.5], "b": [2.5, 4], "vector": [[0.1, 0.2], [3, 4]]},
        "signatures": {"S(1)": [1.0], "S(2)": [2.0], "x": x[:1], "y": y[:1]},
    }
    for name, columns in files.items():
        pq.write_table(
            pa.table(columns),
            HERE / "parquet" / f"{name}.parquet",
            row_group_size=3,
            write_statistics=False,
        )


def parquet_periods() -> None:
    """Writes the periods that hold 17 May 2021, 13:14:15, with pandas' metadata and with Arrow's alone."""
    frequencies = [
        "Y",
        "Y-JUN",
        "Q",
        "Q-JAN",
        "M",
        "W",
        "W-THU",
        "B",
        "D",
        "h",
        "15min",
        "s",
        "ms",
    ]
    frame = pd.DataFrame(
        {name: [pd.Period("2021-05-17 13:14:15", name)] for name in frequencies}
    )
    frame["lap"] = pd.to_timedelta([1500], unit="ms")
    table = pa.Table.from_pandas(frame.set_index("M"))
    folder = HERE / "parquet"
    pq.write_table(table.replace_schema_metadata(), folder / "periods_arrow.parquet")
    with pq.ParquetWriter(
        folder / "periods_pandas.parquet", table.schema, store_schema=False
    ) as writer:
        writer.write_table(table)
        writer.add_key_value_metadata(table.schema.metadata)


if __name__ == "__main__":
    arrays()
    tables()
    parquet_lists()
    parquet_periods()
