/* The body of a bfs_arithmetic. arithmetic.c includes it once for each kind of number, having defined:
 *
 *     NUMBER, REAL          the type, and that of its parts
 *     PARTS                 1 if it is real, 2 if it is complex
 *     NAME(x)               x with a suffix for the type
 *     GEMM, LAPACK(x)       those routines for the type
 *     SCALAR(x)             a NUMBER as the BLAS takes it: by value if it is real, and otherwise by address.
 */

static void NAME(scatter)(int count, const void *from, const int32_t *places, void *to) {
  const NUMBER *restrict source = from;
  NUMBER *restrict target = to;
  for (int i = 0; i < count; i++)
    target[places[i]] += source[i];
}

static void NAME(gather)(int count, const void *from, const int32_t *places, void *to) {
  for (int i = 0; i < count; i++)
    ((NUMBER *)to)[i] = ((const NUMBER *)from)[places[i]];
}

static void NAME(add_selected)(const bfs_selection *s, double factor, const double *from, bfsens_index split,
                               void *to) {
  REAL *restrict target = to;
  for (int i = 0; i < s->count; i++)
    for (int part = 0; part < PARTS; part++)
      target[PARTS * s->to[i] + part] += (REAL)(factor * s->weights[i] * from[part * split + s->from[i]]);
}

static void NAME(take_whole)(const bfs_layout *layout, const int32_t *places, const double *whole, void *to) {
  REAL *restrict target = to;
  for (bfsens_index i = 0; i < layout->size; i++)
    for (int part = 0; part < PARTS && layout->index[i] >= 0; part++)
      target[PARTS * places[layout->index[i]] + part] +=
          (REAL)(layout->weight[i] * whole[part * layout->size + i]);
}

static void NAME(give_whole)(const bfs_layout *layout, const int32_t *places, const void *from,
                             double *whole) {
  const REAL *restrict source = from;
  for (bfsens_index i = 0; i < layout->size; i++)
    for (int part = 0; part < PARTS; part++)
      whole[part * layout->size + i] =
          layout->index[i] < 0 ? 0 : layout->weight[i] * source[PARTS * places[layout->index[i]] + part];
}

static bool NAME(invert)(int n, void *matrix, int *pivots, void *work) {
  return LAPACK(getrf)(LAPACK_COL_MAJOR, n, n, matrix, n, pivots) == 0 &&
         LAPACK(getri)(LAPACK_COL_MAJOR, n, matrix, n, pivots, work, BFS_INVERSION_COLUMNS * n) == 0;
}

static void NAME(multiply)(double factor, bfs_block_view a, bfs_block_view b, double kept, bfs_block_view c) {
  const NUMBER alpha = (REAL)factor;
  const NUMBER beta = (REAL)kept;
  GEMM(CblasColMajor, CblasNoTrans, CblasNoTrans, c.rows, c.columns, a.columns, SCALAR(alpha),
       (void *)a.numbers, a.stride, (void *)b.numbers, b.stride, SCALAR(beta), (void *)c.numbers, c.stride);
}

/* The products with a block take four columns at a time, as real vectors of `height` parts, and run on to the
 * end of a register. A complex block needs two real products. */
typedef REAL NAME(lanes) BFS_LANES(REAL);
#define LANES (BFS_VECTOR_BYTES / (int)sizeof(REAL))
#define LANES_AT(address) (*(const NAME(lanes) *)(address))

/* sums[part] = the sum over j of column j times that part of x[j]. */
BFS_VECTORIZED static void NAME(combine_columns)(const REAL *restrict a, int height, int columns,
                                                 bool is_backward, const REAL *restrict x, int room,
                                                 REAL *restrict sums) {
  const ptrdiff_t ahead = (is_backward ? -BYTES_AHEAD : BYTES_AHEAD) / (ptrdiff_t)sizeof(REAL);
  for (int done = 0; done < columns; done += 4) {
    const int j = is_backward ? (columns - 1) / 4 * 4 - done : done;
    const REAL *four = a + (ptrdiff_t)j * height;
    for (int i = 0; i < height; i += LANES) {
      __builtin_prefetch(four + ahead + 4 * i);
      __builtin_prefetch(four + ahead + 4 * i + 2 * LANES);
      for (int part = 0; part < PARTS; part++) {
        const REAL *weights = x + PARTS * j + part;
        *(NAME(lanes) *)(sums + part * room + i) +=
            (LANES_AT(four + i) * weights[0] + LANES_AT(four + height + i) * weights[PARTS]) +
            (LANES_AT(four + 2 * height + i) * weights[2 * PARTS] +
             LANES_AT(four + 3 * height + i) * weights[3 * PARTS]);
      }
    }
  }
}

/* That part of y[j] = column j . x[part]. */
BFS_VECTORIZED static void NAME(dot_columns)(const REAL *restrict a, int height, int columns,
                                             bool is_backward, const REAL *restrict x, int room,
                                             REAL *restrict y) {
  const ptrdiff_t ahead = (is_backward ? -BYTES_AHEAD : BYTES_AHEAD) / (ptrdiff_t)sizeof(REAL);
  for (int done = 0; done < columns; done += 4) {
    const int j = is_backward ? (columns - 1) / 4 * 4 - done : done;
    const REAL *four = a + (ptrdiff_t)j * height;
    NAME(lanes) sums[4 * PARTS] = {{0}};
    for (int i = 0; i < height; i += LANES) {
      __builtin_prefetch(four + ahead + 4 * i);
      __builtin_prefetch(four + ahead + 4 * i + 2 * LANES);
#pragma GCC unroll 8
      for (int k = 0; k < 4 * PARTS; k++)
        sums[k] += LANES_AT(four + k / PARTS * height + i) * LANES_AT(x + k % PARTS * room + i);
    }

#pragma GCC unroll 8
    for (int k = 0; k < 4 * PARTS; k++) {
      REAL sum = 0;
#pragma GCC unroll 8
      for (int lane = 0; lane < LANES; lane++)
        sum += sums[k][lane];
      y[PARTS * j + k] = sum;
    }
  }
}

/* With A = P + i Q: A x = (P + i Q) Re x + i (P + i Q) Im x, and a . x = (p, q) . (Re x, -Im x) + i (p, q) .
 * (Im x, Re x). */
static void NAME(apply)(const bfs_stream *stream, double factor, bfs_block_view a, const void *x, double kept,
                        void *y) {
  const int given = PARTS * (stream->transpose ? a.rows : a.columns);
  const int wanted = PARTS * (stream->transpose ? a.columns : a.rows);
  const int room = PARTS * (a.rows + BFS_OVERRUN);
  REAL *by_row = stream->work;
  REAL *by_column = by_row + PARTS * room;
  REAL *input = stream->transpose ? by_row : by_column;
  REAL *image = stream->transpose ? by_column : by_row;
  memset(by_row, 0, (size_t)(PARTS * (room + a.columns + BFS_OVERRUN)) * sizeof(REAL));
  memcpy(input, x, (size_t)given * sizeof(REAL));

  if (stream->transpose) {
    for (int i = 0; PARTS == 2 && i < given; i += 2) {
      input[room + i] = input[i + 1];
      input[room + i + 1] = input[i];
      input[i + 1] = -input[i + 1];
    }
    NAME(dot_columns)
    ((const REAL *)a.numbers, PARTS * a.rows, a.columns, stream->is_backward, input, room, image);
  } else {
    NAME(combine_columns)
    ((const REAL *)a.numbers, PARTS * a.rows, a.columns, stream->is_backward, input, room, image);
    for (int i = 0; PARTS == 2 && i < wanted; i += 2) {
      image[i] -= image[room + i + 1];
      image[i + 1] += image[room + i];
    }
  }

  REAL *result = y;
  for (int i = 0; i < wanted; i++)
    result[i] = (REAL)factor * image[i] + (kept == 0 ? 0 : (REAL)kept * result[i]);
}

static const bfs_arithmetic NAME(arithmetic) = {.size = sizeof(NUMBER),
                                                .scatter = NAME(scatter),
                                                .gather = NAME(gather),
                                                .add_selected = NAME(add_selected),
                                                .take_whole = NAME(take_whole),
                                                .give_whole = NAME(give_whole),
                                                .invert = NAME(invert),
                                                .multiply = NAME(multiply),
                                                .apply = NAME(apply)};

#undef LANES
#undef LANES_AT
#undef NUMBER
#undef REAL
#undef PREFIX
