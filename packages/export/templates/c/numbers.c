#include "numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

ncf_complex ncf_root(unsigned long long turn, size_t turns) {
  const double angle = -2 * acos(-1.0) * (double)(turn % turns) / (double)turns;
  return (ncf_complex){(ncf_real)cos(angle), (ncf_real)sin(angle)};
}

size_t ncf_power_of_two(size_t least) {
  size_t power = 1;
  while (power < least) power *= 2;
  return power;
}

struct ncf_allocation {
  ncf_pool next;
  void *memory;
  ncf_fft *fft;
  /* What the memory was loaded from, if anything. */
  const ncf_table *table;
};

static bool grow(ncf_pool *pool) {
  const ncf_pool entry = malloc(sizeof *entry);
  if (!entry) return false;
  *entry = (struct ncf_allocation){.next = *pool};
  *pool = entry;
  return true;
}

void *ncf_allocate(ncf_pool *pool, size_t count, size_t size) {
  if (!grow(pool)) return NULL;
  return (*pool)->memory = calloc(count > 0 ? count : 1, size);
}

ncf_fft *ncf_allocate_fft(ncf_pool *pool, size_t size) {
  if (!grow(pool)) return NULL;
  return (*pool)->fft = ncf_fft_create(size);
}

void ncf_free(ncf_pool pool) {
  while (pool) {
    const ncf_pool next = pool->next;
    if (pool->fft) ncf_fft_destroy(pool->fft);
    free(pool->memory);
    free(pool);
    pool = next;
  }
}

static ncf_real number_at(const ncf_table *table, size_t i) {
  return (ncf_real)(table->values ? table->values[i] : table->integers[i] * table->scales[i / (2 * table->rows)]);
}

bool ncf_load(ncf_pool *pool, const ncf_table *table, ncf_matrix *matrix) {
  *matrix = (ncf_matrix){0, 0, NULL};
  if (!table) return true;
  ncf_pool entry = *pool;
  while (entry && entry->table != table) entry = entry->next;
  if (!entry) {
    const size_t count = table->rows * table->columns;
    ncf_complex *data = ncf_allocate(pool, count, sizeof *data);
    if (!data) return false;
    for (size_t i = 0; i < count; i++) data[i] = (ncf_complex){number_at(table, 2 * i), number_at(table, 2 * i + 1)};
    entry = *pool;
    entry->table = table;
  }
  *matrix = (ncf_matrix){table->rows, table->columns, entry->memory};
  return true;
}

void ncf_multiply_add(const ncf_matrix *a, const ncf_complex *x, ncf_complex *out) {
  for (size_t column = 0; column < a->columns; column++) {
    const ncf_complex *values = a->data + column * a->rows, weight = x[column];
    for (size_t row = 0; row < a->rows; row++) out[row] = ncf_add(out[row], ncf_mul(values[row], weight));
  }
}

void ncf_multiply_adjoint(const ncf_matrix *a, const ncf_complex *x, ncf_complex *out) {
  for (size_t column = 0; column < a->columns; column++) {
    const ncf_complex *values = a->data + column * a->rows;
    ncf_complex sum = {0, 0};
    for (size_t row = 0; row < a->rows; row++) sum = ncf_add(sum, ncf_mul(ncf_conj(values[row]), x[row]));
    out[column] = sum;
  }
}

bool ncf_transform_init(ncf_pool *pool, size_t size, size_t count, ncf_transform *transform) {
  size_t *bins = ncf_allocate(pool, count, sizeof *bins);
  ncf_fft *fft = ncf_allocate_fft(pool, size);
  if (!bins || !fft) return false;
  for (size_t i = 0; i < count; i++) bins[i] = (size_t)(ncf_the_design.carriers[i] + (long)size) % size;
  *transform = (ncf_transform){size, count, bins, (ncf_real)(1 / sqrt((double)size)), fft};
  return true;
}

void ncf_modulate(const ncf_transform *transform, const ncf_complex *points, ncf_complex *samples) {
  memset(samples, 0, transform->size * sizeof *samples);
  /* The inverse transform is the forward one with the bins mirrored. */
  for (size_t i = 0; i < transform->count; i++) {
    const size_t bin = transform->bins[i];
    samples[bin > 0 ? transform->size - bin : 0] = ncf_scale(points[i], transform->scale);
  }
  ncf_fft_forward(transform->fft, samples);
}

void ncf_demodulate(const ncf_transform *transform, ncf_complex *samples, ncf_complex *points) {
  ncf_fft_forward(transform->fft, samples);
  for (size_t i = 0; i < transform->count; i++) points[i] = ncf_scale(samples[transform->bins[i]], transform->scale);
}
