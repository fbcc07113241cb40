/* A filter on the samples: a short one directly, and a long one by overlap-save. */
#include <string.h>

#include "forms.h"

enum { MOST_DIRECT_TAPS = 32 };

struct ncf_filter {
  ncf_matrix taps;
  size_t advance, to_skip;
  /* The line holds `memory` earlier samples, then the new ones. */
  size_t size, memory;
  ncf_complex *line, *response, *work;
  /* NULL for a short filter. */
  ncf_fft *fft;
};

ncf_filter *ncf_filter_create(ncf_pool *pool, const ncf_filter_design *design, size_t usual_count) {
  const size_t taps = design->taps->rows, size = ncf_power_of_two(usual_count + taps - 1);
  ncf_filter *filter = ncf_allocate(pool, 1, sizeof *filter);
  ncf_complex *memory = ncf_allocate(pool, 3 * size, sizeof *memory);
  if (!filter || !memory || !ncf_load(pool, design->taps, &filter->taps)) return NULL;
  filter->advance = filter->to_skip = design->advance;
  filter->size = size;
  filter->memory = taps - 1;
  filter->line = memory;
  filter->response = memory + size;
  filter->work = memory + 2 * size;
  if (taps <= MOST_DIRECT_TAPS) return filter;
  filter->fft = ncf_allocate_fft(pool, size);
  if (!filter->fft) return NULL;
  for (size_t i = 0; i < taps; i++) filter->response[i] = ncf_scale(filter->taps.data[i], 1 / (ncf_real)size);
  ncf_fft_forward(filter->fft, filter->response);
  return filter;
}

static void convolve_directly(const ncf_filter *filter, size_t count, ncf_complex *out) {
  for (size_t n = 0; n < count; n++) {
    ncf_complex sum = {0, 0};
    for (size_t i = 0; i < filter->taps.rows; i++) {
      sum = ncf_add(sum, ncf_mul(filter->taps.data[i], filter->line[filter->memory + n - i]));
    }
    out[n] = sum;
  }
}

static void convolve_by_fft(const ncf_filter *filter, size_t count, ncf_complex *out) {
  ncf_complex *work = filter->work;
  const size_t filled = filter->memory + count;
  memcpy(work, filter->line, filled * sizeof *work);
  memset(work + filled, 0, (filter->size - filled) * sizeof *work);
  ncf_fft_forward(filter->fft, work);
  for (size_t i = 0; i < filter->size; i++) work[i] = ncf_mul(work[i], filter->response[i]);
  /* A second forward transform is the inverse, mirrored. */
  ncf_fft_forward(filter->fft, work);
  for (size_t n = 0; n < count; n++) out[n] = work[filter->size - filter->memory - n];
}

size_t ncf_filter_push(ncf_filter *filter, ncf_complex *samples, size_t count) {
  const size_t room = filter->size - filter->memory;
  for (size_t done = 0; done < count; done += room) {
    const size_t piece = count - done < room ? count - done : room;
    memcpy(filter->line + filter->memory, samples + done, piece * sizeof *samples);
    (filter->fft ? convolve_by_fft : convolve_directly)(filter, piece, samples + done);
    memmove(filter->line, filter->line + piece, filter->memory * sizeof *samples);
  }
  const size_t skipped = filter->to_skip < count ? filter->to_skip : count;
  filter->to_skip -= skipped;
  memmove(samples, samples + skipped, (count - skipped) * sizeof *samples);
  return count - skipped;
}

size_t ncf_filter_flush(ncf_filter *filter, ncf_complex *samples, size_t count) {
  memset(samples + count, 0, filter->memory * sizeof *samples);
  count = ncf_filter_push(filter, samples, count + filter->memory);
  filter->to_skip = filter->advance;
  return count;
}
