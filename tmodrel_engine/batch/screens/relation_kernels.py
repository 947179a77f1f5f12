"""The compiled test of whether the images of some points stay independent in residue fields."""

from ...arrays import Array, Logarithms
from ...arrays.kernels import add_multiple, cancelling, copy, plus_product
from ...compilation import compiled


@compiled
def independent(
    field: Logarithms,
    twists: Array,
    leads: Array,
    terms: Array,
    residues: Array,
    lengths: Array,
    rows: Array,
    pivots: Array,
    verdicts: Array,
) -> None:
    """For each case, whether the phi_t^k(P_i) with k < lengths[i] are independent over F_q.

    residues[case, place] has a coefficient for each row (i, j, k) of `terms`, that of tau^k in
    entry (i, j) of phi_t, and then the coordinates of the points. A vector has the coordinates
    of a point at every place, and each of those has `degree` coordinates over F_q. `rows` has
    room for all the vectors and two more, and `pivots` for each coordinate over F_q.
    """
    places, words, degree = residues.shape[1], rows.shape[1], len(twists)
    dimension = words // places
    for case in range(len(residues)):
        for position in range(len(pivots)):
            pivots[position] = -1
        kept, free = 0, True
        point, image = len(rows) - 1, len(rows) - 2
        for number in range(len(lengths)):
            for k in range(lengths[number]):
                for place in range(places):
                    start = place * dimension
                    for j in range(dimension):
                        given = residues[case, place, len(terms) + number * dimension + j]
                        rows[image, start + j] = field.zero if k else given
                    for term in range(len(terms) if k else 0):
                        i = start + terms[term, 0]
                        twisted = twists[terms[term, 2], rows[point, start + terms[term, 1]]]
                        a = residues[case, place, term]
                        rows[image, i] = plus_product(field, rows[image, i], a, twisted)
                point, image = image, point
                copy(rows[kept], rows[point], words - 1)

                lead = 0
                while lead < words:
                    entry = rows[kept, lead]
                    if entry == field.zero:
                        lead += 1
                        continue
                    position = lead * degree + leads[entry, 0]
                    old = pivots[position]
                    if old < 0:
                        pivots[position] = kept
                        break
                    scale = cancelling(field, leads[entry, 1], leads[rows[old, lead], 1])
                    add_multiple(field, rows[kept, lead:], scale, rows[old, lead:], words - lead)
                kept += 1
                free = lead < words
                if not free:
                    break
            if not free:
                break
        verdicts[case] = free
