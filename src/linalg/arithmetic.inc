/* The body of a bfs_arithmetic. arithmetic.c includes it once for each kind of number, having defined:
 *
 *     NUMBER          the type
 *     PARTS           1 if it is real, 2 if it is complex
 *     NAME(x)         x with a suffix for the type
 *     BLAS(x), LAPACK(x)   the routine x for the type
 *     SCALAR(x)       a NUMBER as the BLAS takes it: by value if it is real, and otherwise by address. */

static void NAME(scatter)(int count, const void *from, const int32_t *places, int shift, void *to) {
  const NUMBER *restrict source = from;
  NUMBER *restrict target = to;
  for (int i = 0; i < count; i++)
    target[places[i] - shift] += source[i];
}

static void NAME(gather)(int count, const void *from, const int32_t *places, void *to) {
  for (int i = 0; i < count; i++)
    ((NUMBER *)to)[i] = ((const NUMBER *)from)[places[i]];
}

static void NAME(add_number)(double real, double imaginary, void *to) {
  REAL *parts = to;
  parts[0] += (REAL)real;
  if (PARTS == 2)
    parts[PARTS - 1] += (REAL)imaginary;
}

static double complex NAME(number)(const void *from) {
  return *(const NUMBER *)from;
}

static void NAME(add_selected)(const bfs_selection *s, double factor, const double *from, bfsens_index split,
                               int shift, void *to) {
  for (int i = 0; i < s->count; i++) {
    const double weight = factor * s->weights[i];
    const double *value = from + s->from[i];
    NAME(add_number)
    (weight * *value, PARTS == 2 ? weight * value[split] : 0, (NUMBER *)to + (s->to[i] - shift));
  }
}

static bool NAME(factor)(int n, void *d, int *pivots) {
  return LAPACK(getrf)(LAPACK_COL_MAJOR, n, n, d, n, pivots) == 0;
}

static void NAME(solve)(bool transpose, int n, int columns, const void *d, const int *pivots, void *x) {
  LAPACK(getrs)(LAPACK_COL_MAJOR, transpose ? 'T' : 'N', n, columns, d, n, pivots, x, n);
}

static void NAME(subtract_product)(int rows, int columns, int inner, const void *b, const void *x, void *s) {
  const NUMBER one = 1;
  const NUMBER minus_one = -1;
  BLAS(gemm)
  (CblasColMajor, CblasNoTrans, CblasNoTrans, rows, columns, inner, SCALAR(minus_one), b, rows, x, inner,
   SCALAR(one), s, rows);
}

static void NAME(subtract_image)(bool transpose, int rows, int columns, const void *a, const void *x,
                                 void *y) {
  const NUMBER one = 1;
  const NUMBER minus_one = -1;
  BLAS(gemv)
  (CblasColMajor, transpose ? CblasTrans : CblasNoTrans, rows, columns, SCALAR(minus_one), a, rows, x, 1,
   SCALAR(one), y, 1);
}

static const bfs_arithmetic NAME(arithmetic) = {.size = sizeof(NUMBER),
                                                .scatter = NAME(scatter),
                                                .gather = NAME(gather),
                                                .add_selected = NAME(add_selected),
                                                .add_number = NAME(add_number),
                                                .number = NAME(number),
                                                .factor = NAME(factor),
                                                .solve = NAME(solve),
                                                .subtract_product = NAME(subtract_product),
                                                .subtract_image = NAME(subtract_image)};

#undef NUMBER
#undef REAL
#undef PREFIX
