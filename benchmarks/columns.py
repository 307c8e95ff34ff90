"""The design of the 200 columns of a tower, in each code: python benchmarks/columns.py"""

import time
from typing import get_args

from models import tower
from msgspec.structs import replace

import portique as p
from portique.analysis.threads import one_blas_thread
from portique.design.codes import code_for
from portique.design.columns.design_columns import design_columns
from portique.model.design_settings import CodeName

TARGET = 4.0  # s of processor time


def main() -> None:
    one_blas_thread()  # as the program does
    plain = tower(4, 8)
    patterned = replace(plain, cases={**plain.cases, "L": replace(plain.cases["L"], pattern=True)})
    for title, model in (("every span loaded", plain), ("live load patterned", patterned)):
        results = p.analyse(model)
        for name in (name for name in get_args(CodeName) if name != "working-stress"):  # which has no columns
            start = time.process_time()
            columns, _ = design_columns(results, code_for(p.DesignSettings(code=name)))
            seconds = time.process_time() - start
            passed, details = sum(column.passed for column in columns), len({column.detail for column in columns})
            found = f"{passed} of {len(columns)} stacks pass, with {details} details"
            print(f"{title}, {name}: {seconds:.2f} s (target {TARGET:g} s); {found}")


if __name__ == "__main__":
    main()
