"""Plans with RSOME, and prints its optimum as JSON: with_rsome.py CASE SOLVER.

RSOME has no interface to HiGHS but SciPy's older copy, so its counterpart is handed over here.
"""

import json
import runpy
import sys
import tomllib
from pathlib import Path
from typing import Any

import highspy
import numpy
from rsome.lp import Solution

MODEL = Path(__file__).parents[2] / "tests" / "cli" / "rsome_model.py"


class Highs:
    @staticmethod
    def solve(formula: Any, *_: object) -> Any:
        highs = highspy.Highs()
        for option, value in (
            ("output_flag", False),
            ("solver", sys.argv[2]),
            ("run_crossover", "off"),
        ):
            highs.setOptionValue(option, value)
        matrix, columns = formula.linear.tocsr(), len(formula.lb)
        highs.addVars(columns, formula.lb, formula.ub)
        highs.changeColsCost(columns, numpy.arange(columns), numpy.ravel(formula.obj))
        lower = numpy.where(formula.sense == 1, formula.const, -numpy.inf)
        highs.addRows(
            len(lower), lower, formula.const, matrix.nnz, matrix.indptr, matrix.indices, matrix.data
        )
        highs.run()
        values = numpy.array(highs.getSolution().col_value)
        return Solution("HiGHS", highs.getObjectiveValue(), values, 0, highs.getRunTime())


if __name__ == "__main__":
    case = tomllib.loads(Path(sys.argv[1]).read_text())
    print(json.dumps({"objective": runpy.run_path(str(MODEL))["rule_optimum"](case, Highs)}))
