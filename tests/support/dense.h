/* Dense answers from LAPACK, to hold the sparse and iterative ones against. Matrices are stored by columns.
 */
#ifndef TESTS_DENSE_H
#define TESTS_DENSE_H

#include "support/check.h"

/* The matrix times x, or its transpose times x. */
double *dense_product(sandbox *box, bfsens_index rows, bfsens_index columns, const double *matrix,
                      bool transpose, const double *x);

/* The ascending mu of T c = mu N c, with T symmetric and N positive definite. */
double *dense_pencil(sandbox *box, bfsens_index n, const double *t, const double *norm);

/* The eigenvalues of lambda M q = -A q that are finite, least stable first. Returns their number. */
bfsens_index dense_modes(sandbox *box, bfsens_index n, const double *a, const double *m,
                         double complex **values);

/* One of bfsens_operator_matrix(), which has this many rows. */
double *dense_export(sandbox *box, const bfsens_operator *op, bfsens_matrix matrix, bfsens_index rows);

/* The tensor, and the norm of a control. */
double *dense_tensor(sandbox *box, bfsens_tensor *tensor);
double *dense_norm(sandbox *box, const bfsens_control *control);

#endif
