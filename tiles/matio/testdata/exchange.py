"""Exchanges matrices with NumPy, SciPy and pandas, for python_test.go.

Checks each file in the folder ours/ against the integers of its .want file,
and fills theirs/ with files of its own, each beside such a .want file.
"""
import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

folder = Path(sys.argv[1])


def load_market(path):
    a = scipy.io.mmread(path.open("rb"))
    return a.toarray() if scipy.sparse.issparse(a) else a


loaders = {
    ".mtx": load_market,
    ".npy": np.load,
    ".rows": lambda path: np.loadtxt(path, dtype=np.uint64, ndmin=2),
    ".csv": lambda path: pd.read_csv(path, header=None, dtype=np.uint64).to_numpy(),
    ".coordinate": load_market,
    ".npz": lambda path: scipy.sparse.load_npz(path).toarray(),
    ".brackets": lambda path: np.array(json.loads(path.read_text()), dtype=object),
}
for want in (folder / "ours").glob("*.want"):
    path = want.with_suffix("")
    if loaders[path.suffix](path).tolist() != json.loads(want.read_text()):
        sys.exit(f"{path.name} reads as another matrix")
    print(path.name)


def save(name, a, write):
    path = folder / "theirs" / name
    with open(path, "wb") as file:
        write(file, a)
    Path(f"{path}.want").write_text(json.dumps([[int(x) for x in row] for row in a]))


rng = np.random.default_rng(1)
a = rng.integers(-100, 100, (5, 7)) * rng.integers(0, 2, (5, 7))
square = a[:, :5]

for code in "b1 i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8".split():
    for endian, mark in ("little", "<"), ("big", ">"):
        for version, order in (1, "C"), (2, "F"), (3, "C"):
            save(f"{code}-{endian}-{version}.npy", a.astype(mark + code, order=order),
                 lambda file, x: np.lib.format.write_array(file, x, (version, 0)))

for name, x in {"general": a, "real": a * 1.0, "unsigned": a.astype("u8"),
                "symmetric": square + square.T, "skew": square - square.T}.items():
    save(f"{name}-array.mtx", x, scipy.io.mmwrite)
    save(f"{name}-coordinate.mtx", x, lambda file, x: scipy.io.mmwrite(file, scipy.sparse.coo_matrix(x)))
save("pattern.mtx", (a != 0) * 1, lambda file, x: scipy.io.mmwrite(file, scipy.sparse.coo_matrix(x), field="pattern"))

save("default.txt", a, np.savetxt)
save("header.csv", a, lambda file, x: np.savetxt(file, x, "%d", ",", header="a,b,c,d,e,f,g", comments=""))
for show in str, repr:
    save(f"{show.__name__}.txt", a, lambda file, x: file.write(show(x).encode()))
