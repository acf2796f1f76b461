"""Prints and saves the matrix of systems_test.go in each way that SciPy, pandas and SymPy have."""
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.sparse
import sympy
from sympy.polys.matrices import DomainMatrix

a = np.array([[((7*i*i + 13*j*j + i*j) % 199 - 99) * ((i + j) % 3 != 0) for j in range(1, 31)] for i in range(1, 5)])

for layout in "csr", "csc", "coo":
    for compressed in True, False:
        scipy.sparse.save_npz(f"{layout}-{compressed}", scipy.sparse.coo_matrix(a).asformat(layout), compressed)
scipy.sparse.save_npz("float", scipy.sparse.csr_matrix(a * 1.0))
scipy.sparse.save_npz("in2-bool", scipy.sparse.csr_matrix(a % 2 == 1))
np.savez("savez", a)
np.savez_compressed("savez-compressed", H=np.asfortranarray(a))

numbered, named = pd.DataFrame(a), pd.DataFrame(a, columns=[f"c{j}" for j in range(30)])
m = sympy.Matrix(a)
residues = DomainMatrix.from_Matrix(m).convert_to(sympy.GF(101))
for name, text in {
    "in2-repr": repr(a % 2 == 1), "in2-str": str(a % 2 == 1), "matrix": repr(np.matrix(a)),
    "spaces-numbered": numbered.to_csv(sep=" "), "spaces-named": named.to_csv(sep=" "),
    "frame-numbered": numbered.to_string(), "frame-named": named.to_string(),
    "in2-csv": (named % 2 == 1).to_csv(),
    "sympy-str": str(m), "sympy-repr": repr(m), "thirds-str": str(m / 3), "thirds-srepr": sympy.srepr(m / 3),
    "thirds-pretty": sympy.pretty(m / 3, use_unicode=True, wrap_line=False),
    "ascii": sympy.pretty(m, use_unicode=False, wrap_line=False),
    "mod101-sparse": repr(residues.to_sparse()), "mod101-dense": repr(residues.to_dense()),
}.items():
    Path(name).write_text(text, encoding="utf-8")
