"""Polynomials of many answers, as the columns of an `AnswerColumns`."""

import numpy as np

from tmodrel_engine.algebra import FiniteField
from tmodrel_engine.arrays import Array
from tmodrel_engine.batch import degrees_of, polynomial_texts

from .._spaces import Cells, Lists


def polynomial_cells(
    name: str, fq: FiniteField, codes: Array, variable: str, *nesting: Array
) -> dict[str, Cells]:
    """The `polynomial_columns` of rows of codes, in lists of these lengths from the inside out."""
    lengths = degrees_of(codes) + codes.any(axis=1)
    used = codes[np.arange(codes.shape[1]) < lengths[:, None]]
    coefficients: Cells = Lists(lengths, used.astype(np.min_scalar_type(fq.q)))
    texts: Cells = np.array(polynomial_texts(fq, codes, variable), object)
    for sizes in nesting:
        coefficients, texts = Lists(sizes, coefficients), Lists(sizes, texts)
    return {f"{name}_coeffs": coefficients, name: texts}
