#include "nonlinear/span.h"

#include <math.h>

void bfs_wave_at(bfs_wave wave, double z, double factors[2]) {
  factors[0] = wave.sinuous ? sin(wave.beta * z) : cos(wave.beta * z);
  factors[1] = wave.sinuous ? -cos(wave.beta * z) : sin(wave.beta * z);
}

int bfs_fourier_find(const bfs_fourier *span, double beta, bool sinuous) {
  for (int j = 0; j < span->count; j++)
    if (span->waves[j].sinuous == sinuous && fabs(span->waves[j].beta - beta) <= 1e-12 * beta)
      return j;
  return -1;
}

void bfs_series_plane(const bfsens_space *space, const bfs_fourier *span, const double *series, double z,
                      double *state) {
  bfs_clear(space->size, state);
  for (int j = 0; j < span->count; j++) {
    double factors[2];
    bfs_wave_at(span->waves[j], z, factors);
    bfs_add_wave(space, factors[0], factors[1], series + j * space->size, state);
  }
}

void bfs_series_add_plane(const bfsens_space *space, const bfs_fourier *span, int plane, const double *state,
                          double *series) {
  for (int j = 0; j < span->count; j++) {
    const double weight = bfs_wave_weight(span, j);
    double factors[2];
    bfs_wave_at(span->waves[j], bfs_fourier_z(span, plane), factors);
    bfs_add_wave(space, weight * factors[0], weight * factors[1], state, series + j * space->size);
  }
}

void bfs_series_transfer(const bfsens_space *space, const bfs_fourier *from, const double *series,
                         const bfs_fourier *to, double *result) {
  for (int j = 0; j < from->count; j++) {
    const int place = bfs_fourier_find(to, from->waves[j].beta, from->waves[j].sinuous);
    if (place >= 0)
      bfs_copy(space->size, series + j * space->size, result + place * space->size);
  }
}

double bfs_series_speed(const bfsens_space *space, const bfs_fourier *span, const double *series) {
  double speeds[BFS_MAX_WAVES];
  for (int j = 0; j < span->count; j++)
    speeds[j] = bfs_largest(bfs_offset(space, BFS_P), series + j * space->size);
  return bfs_largest(span->count, speeds);
}
