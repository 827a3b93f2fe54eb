/* Fourier series in z. A series holds one state for each wave, one after another.
 *
 * In a varicose wave u, v and p go with cos(beta z), and w with sin(beta z). A sinuous wave is the same a
 * quarter of a wavelength on, with sin and -cos, so both obey the same A(beta). */
#ifndef BFS_NONLINEAR_SPAN_H
#define BFS_NONLINEAR_SPAN_H

#include "flow/equations.h"

enum { BFS_MAX_HARMONICS = 32, BFS_MAX_WAVES = 4 * BFS_MAX_HARMONICS + 2 };

typedef struct bfs_wave {
  double beta;
  bool sinuous;
  bfsens_parity parity;
} bfs_wave;

/* The waves of a series, and the planes on which its products are taken. These are the middles of equal parts
 * of `length`: a whole period, or half of one if every product is even in z. */
typedef struct bfs_fourier {
  int count, planes;
  double length;
  bfs_wave waves[BFS_MAX_WAVES];
} bfs_fourier;

static inline double bfs_fourier_z(const bfs_fourier *span, int plane) {
  return (plane + 0.5) * span->length / span->planes;
}

/* What multiplies u, v and p at z, and what multiplies w. */
void bfs_wave_at(bfs_wave wave, double z, double factors[2]);

/* What turns the sum over the planes of a function times a wave into the function's coefficient. */
static inline double bfs_wave_weight(const bfs_fourier *span, int wave) {
  return (span->waves[wave].beta > 0 ? 2.0 : 1.0) / span->planes;
}

static inline bfs_harmonic bfs_wave_harmonic(bfs_wave wave, double complex shift) {
  return (bfs_harmonic){wave.beta, wave.parity, shift, wave.sinuous && wave.beta == 0};
}

/* The place of a wave in a span, or -1. */
int bfs_fourier_find(const bfs_fourier *span, double beta, bool sinuous);

/* Sums a series on one plane. */
void bfs_series_plane(const bfsens_space *space, const bfs_fourier *span, const double *series, double z,
                      double *state);

/* Adds the share of the state on one of the span's planes to a series. */
void bfs_series_add_plane(const bfsens_space *space, const bfs_fourier *span, int plane, const double *state,
                          double *series);

/* Copies the waves that two spans share. */
void bfs_series_transfer(const bfsens_space *space, const bfs_fourier *from, const double *series,
                         const bfs_fourier *to, double *result);

/* The largest velocity of any wave; NaN if any is. */
double bfs_series_speed(const bfsens_space *space, const bfs_fourier *span, const double *series);

#endif
