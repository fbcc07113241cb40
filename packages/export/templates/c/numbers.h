/* Complex numbers, matrices and the OFDM transform, and the memory that they live in. */
#ifndef NCF_NUMBERS_H
#define NCF_NUMBERS_H

#include <stdbool.h>

#include "design.h"
#include "fft.h"

static inline ncf_complex ncf_add(ncf_complex a, ncf_complex b) { return (ncf_complex){a.re + b.re, a.im + b.im}; }
static inline ncf_complex ncf_sub(ncf_complex a, ncf_complex b) { return (ncf_complex){a.re - b.re, a.im - b.im}; }
static inline ncf_complex ncf_scale(ncf_complex a, ncf_real by) { return (ncf_complex){a.re * by, a.im * by}; }
static inline ncf_complex ncf_conj(ncf_complex a) { return (ncf_complex){a.re, -a.im}; }
static inline ncf_real ncf_dot(ncf_complex a, ncf_complex b) { return a.re * b.re + a.im * b.im; }
static inline ncf_complex ncf_mul(ncf_complex a, ncf_complex b) {
  return (ncf_complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* exp(-2 pi j turn / turns) */
ncf_complex ncf_root(unsigned long long turn, size_t turns);
/* The least that is no smaller. */
size_t ncf_power_of_two(size_t least);

/* All that one transmitter has allocated. An empty one is NULL. What takes a pool gives NULL or false if it fails. */
typedef struct ncf_allocation *ncf_pool;

/* Filled with zeros. */
void *ncf_allocate(ncf_pool *pool, size_t count, size_t size);
ncf_fft *ncf_allocate_fft(ncf_pool *pool, size_t size);
void ncf_free(ncf_pool pool);

typedef struct {
  size_t rows, columns;
  const ncf_complex *data;
} ncf_matrix;

/* A table that is loaded twice is held once. NULL gives a matrix with no columns. */
bool ncf_load(ncf_pool *pool, const ncf_table *table, ncf_matrix *matrix);
/* out += A x */
void ncf_multiply_add(const ncf_matrix *a, const ncf_complex *x, ncf_complex *out);
/* out = A^H x */
void ncf_multiply_adjoint(const ncf_matrix *a, const ncf_complex *x, ncf_complex *out);

/* The unitary transform between the design's first `count` carriers and `size` samples. */
typedef struct {
  size_t size, count;
  size_t *bins;
  ncf_real scale;
  ncf_fft *fft;
} ncf_transform;

bool ncf_transform_init(ncf_pool *pool, size_t size, size_t count, ncf_transform *transform);
void ncf_modulate(const ncf_transform *transform, const ncf_complex *points, ncf_complex *samples);
/* It overwrites the samples. */
void ncf_demodulate(const ncf_transform *transform, ncf_complex *samples, ncf_complex *points);

#endif
