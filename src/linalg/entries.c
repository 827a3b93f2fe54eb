#include "linalg/entries.h"

bfsens_status bfs_entries_create(bfs_pool *pool, bfsens_index cell_count, int component_count,
                                 const bfs_incidence *components, bfs_entries **entries) {
  int width = 0;
  for (int c = 0; c < component_count; c++)
    width += components[c].width;
  bfs_entries *made = BFS_NEW(pool, bfs_entries, 1);
  bfsens_index *values = BFS_NEW(pool, bfsens_index, cell_count * width);
  bool *is_constraint = BFS_NEW(pool, bool, width);
  BFS_ALLOCATED(pool);
  made->cells =
      (bfs_cells){.count = cell_count, .width = width, .values = values, .is_constraint = is_constraint};
  made->component_count = component_count;

  bfsens_index offset = 0;
  for (int c = 0; c < component_count; c++) {
    const bfs_incidence nodes = made->components[c] = components[c];
    for (bfsens_index cell = 0; cell < cell_count; cell++)
      for (int i = 0; i < nodes.width; i++)
        values[cell * width + i] = offset + nodes.unknowns[cell * nodes.width + i];
    for (int i = 0; i < nodes.width; i++)
      *is_constraint++ = c == component_count - 1;
    values += nodes.width;
    offset += nodes.count;
  }
  *entries = made;
  return BFSENS_OK;
}

bfsens_status bfs_entries_add_pattern(bfs_pool *pool, bfs_entries *entries, const bfs_sparse *matrix,
                                      int row_component, int column_component) {
  const bfs_incidence rows = entries->components[row_component];
  const bfs_incidence columns = entries->components[column_component];
  const bfsens_index count = matrix->starts[matrix->columns];
  if (count > INT32_MAX)
    return BFS_FAIL(pool->context, BFSENS_ERROR_MEMORY,
                    "A matrix of %lld entries is too large. Use a coarser mesh or a lower order.",
                    (long long)count);

  BFS_SCRATCH(scratch, pool->context);
  bool *is_taken = BFS_NEW(&scratch, bool, count);
  int32_t *places = BFS_RESERVE(pool, int32_t, entries->cells.count * rows.width * columns.width);
  BFS_ALLOCATED(&scratch);
  BFS_ALLOCATED(pool);
  entries->patterns[entries->pattern_count++] = (bfs_cell_places){
      .pattern = matrix->starts, .rows = rows.width, .columns = columns.width, .places = places};

  int32_t *place_of_row = BFS_NEW(&scratch, int32_t, rows.count);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index cell = 0; cell < entries->cells.count; cell++)
    for (int j = 0; j < columns.width; j++) {
      const bfsens_index column = columns.unknowns[cell * columns.width + j];
      for (bfsens_index k = matrix->starts[column]; k < matrix->starts[column + 1]; k++)
        place_of_row[matrix->indices[k]] = (int32_t)k;

      for (int i = 0; i < rows.width; i++) {
        const int32_t place = place_of_row[rows.unknowns[cell * rows.width + i]];
        *places++ = is_taken[place] ? ~place : place;
        is_taken[place] = true;
      }
    }
  return BFSENS_OK;
}

const bfs_cell_places *bfs_entries_of(const bfs_entries *entries, const bfs_sparse *matrix) {
  for (int k = 0; k < entries->pattern_count; k++)
    if (entries->patterns[k].pattern == matrix->starts)
      return &entries->patterns[k];
  return NULL;
}

static const int32_t *places_of(const bfs_cell_places *places, bfsens_index cell) {
  return places->places + cell * places->rows * places->columns;
}

static int32_t stored_at(int32_t place) {
  return place < 0 ? ~place : place;
}

void bfs_cell_places_add(const bfs_cell_places *places, bfsens_index cell, const double *block,
                         bfs_sparse *matrix) {
  const int32_t *place = places_of(places, cell);
  for (int k = 0; k < places->rows * places->columns; k++)
    matrix->values[stored_at(place[k])] += block[k];
}

/* A system, with the places of each term's block and where that block starts in a cell's matrix. */
typedef struct cut_system {
  const bfs_system *system;
  bfsens_index width;
  const bfs_cell_places *places[BFS_MAX_TERMS];
  bfsens_index corners[BFS_MAX_TERMS];
} cut_system;

static void add_block(const bfs_cell_places *places, bfsens_index cell, double coefficient,
                      const double *values, bfsens_index width, double *corner) {
  const int32_t *place = places_of(places, cell);
  const double factors[] = {0, coefficient}; /* rather than a branch, which no processor could predict */
  for (int j = 0; j < places->columns && coefficient != 0; j++, place += places->rows, corner += width)
    for (int i = 0; i < places->rows; i++)
      corner[i] += factors[place[i] >= 0] * values[stored_at(place[i])];
}

static void fill_cell(const void *data, bfsens_index cell, void *workspace, double *matrix) {
  (void)workspace;
  const cut_system *cut = data;
  for (int t = 0; t < cut->system->term_count; t++) {
    const bfs_term *term = &cut->system->terms[t];
    double *corner = matrix + cut->corners[t];
    add_block(cut->places[t], cell, creal(term->coefficient), term->block->values, cut->width, corner);
    if (cut->system->is_complex)
      add_block(cut->places[t], cell, cimag(term->coefficient), term->block->values, cut->width,
                corner + cut->width * cut->width);
  }
}

/* The first place in a cell of the component that starts at this offset of a whole vector. */
static bfsens_index first_place(const bfs_entries *entries, bfsens_index offset) {
  bfsens_index place = 0;
  for (const bfs_incidence *component = entries->components; offset > 0; component++) {
    offset -= component->count;
    place += component->width;
  }
  return place;
}

bfsens_status bfs_entries_cut(bfs_pool *pool, const bfs_entries *entries, const bfs_system *system,
                              bfs_cell_matrices *matrices) {
  *matrices = (bfs_cell_matrices){0};
  cut_system *cut = BFS_NEW(pool, cut_system, 1);
  BFS_ALLOCATED(pool);
  cut->system = system;
  cut->width = entries->cells.width;

  for (int t = 0; t < system->term_count; t++) {
    const bfs_term *term = &system->terms[t];
    cut->places[t] = bfs_entries_of(entries, term->block);
    if (!cut->places[t])
      return BFSENS_OK;
    cut->corners[t] = first_place(entries, term->column) * cut->width + first_place(entries, term->row);
  }
  *matrices = (bfs_cell_matrices){.fill = fill_cell, .data = cut, .is_complex = system->is_complex};
  return BFSENS_OK;
}
