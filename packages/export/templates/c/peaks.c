/* Keeps the part of what clipping cuts off that lies on the data, and takes it away in the amount that fits best. */
#include <math.h>
#include <string.h>

#include "forms.h"

struct ncf_peaks {
  const ncf_peaks_design *design;
  ncf_transform transform;
  ncf_complex *envelope, *excess, *change, *correction;
};

ncf_peaks *ncf_peaks_create(ncf_pool *pool, const ncf_peaks_design *design) {
  const size_t size = design->size, count = ncf_the_design.point_count;
  ncf_peaks *peaks = ncf_allocate(pool, 1, sizeof *peaks);
  ncf_complex *memory = ncf_allocate(pool, 3 * size + count, sizeof *memory);
  if (!peaks || !memory || !ncf_transform_init(pool, size, count, &peaks->transform)) return NULL;
  peaks->design = design;
  peaks->envelope = memory;
  peaks->excess = memory + size;
  peaks->change = memory + 2 * size;
  peaks->correction = memory + 3 * size;
  return peaks;
}

/* Fills `excess`, and says whether there is any. */
static bool cut_off(ncf_peaks *peaks) {
  bool has_excess = false;
  for (size_t i = 0; i < peaks->design->size; i++) {
    const double power = ncf_dot(peaks->envelope[i], peaks->envelope[i]);
    const bool is_peak = power > peaks->design->threshold;
    const double share = is_peak ? 1 - sqrt(peaks->design->ceiling / power) : 0;
    peaks->excess[i] = ncf_scale(peaks->envelope[i], (ncf_real)share);
    has_excess = has_excess || is_peak;
  }
  return has_excess;
}

/* By least squares over the samples that were cut. */
static ncf_real best_amount(const ncf_peaks *peaks) {
  ncf_real fit = 0, energy = 0;
  for (size_t i = 0; i < peaks->design->size; i++) {
    if (peaks->excess[i].re == 0 && peaks->excess[i].im == 0) continue;
    fit += ncf_dot(peaks->excess[i], peaks->change[i]);
    energy += ncf_dot(peaks->change[i], peaks->change[i]);
  }
  return energy > 0 ? fit / energy : 0;
}

static void take_away(const ncf_complex *values, ncf_real amount, size_t count, ncf_complex *from) {
  for (size_t i = 0; i < count; i++) from[i] = ncf_sub(from[i], ncf_scale(values[i], amount));
}

void ncf_peaks_reduce(ncf_peaks *peaks, ncf_complex *points) {
  const ncf_peaks_design *design = peaks->design;
  ncf_modulate(&peaks->transform, points, peaks->envelope);
  for (size_t pass = 0; pass < design->passes && cut_off(peaks); pass++) {
    memcpy(peaks->change, peaks->excess, design->size * sizeof *peaks->change);
    ncf_demodulate(&peaks->transform, peaks->change, peaks->correction);
    for (size_t i = 0; i < design->pilot_count; i++) peaks->correction[design->pilots[i]] = (ncf_complex){0, 0};
    ncf_modulate(&peaks->transform, peaks->correction, peaks->change);
    const ncf_real amount = best_amount(peaks);
    take_away(peaks->correction, amount, peaks->transform.count, points);
    take_away(peaks->change, amount, design->size, peaks->envelope);
  }
}
