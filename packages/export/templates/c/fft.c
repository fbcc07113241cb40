/* Radix 2 for powers of two. Any other size is a convolution with a chirp, by Bluestein's method. */
#include "fft.h"

#ifndef NCFLOW_OWN_FFT

#include <stdlib.h>
#include <string.h>

#include "numbers.h"

struct ncf_fft {
  size_t size, padded;
  ncf_complex *roots;
  /* Only where `padded` is not `size`. */
  ncf_complex *chirp, *response, *work;
};

static void reverse_bits(ncf_complex *data, size_t size) {
  for (size_t i = 1, j = 0; i < size; i++) {
    size_t bit = size / 2;
    for (; j & bit; bit /= 2) j ^= bit;
    j ^= bit;
    if (i < j) {
      const ncf_complex kept = data[i];
      data[i] = data[j];
      data[j] = kept;
    }
  }
}

static void radix2(const ncf_fft *fft, ncf_complex *data) {
  reverse_bits(data, fft->padded);
  for (size_t half = 1, stride = fft->padded / 2; half < fft->padded; half *= 2, stride /= 2) {
    for (ncf_complex *low = data; low < data + fft->padded; low += 2 * half) {
      for (size_t i = 0; i < half; i++) {
        const ncf_complex turned = ncf_mul(low[half + i], fft->roots[i * stride]);
        low[half + i] = ncf_sub(low[i], turned);
        low[i] = ncf_add(low[i], turned);
      }
    }
  }
}

/* kn = (k^2 + n^2 - (k - n)^2) / 2 */
static void make_chirp(ncf_fft *fft) {
  for (size_t n = 0; n < fft->size; n++) {
    fft->chirp[n] = ncf_root((unsigned long long)n * n, 2 * fft->size);
    fft->response[n] = ncf_scale(ncf_conj(fft->chirp[n]), 1 / (ncf_real)fft->padded);
    fft->response[(fft->padded - n) % fft->padded] = fft->response[n];
  }
  radix2(fft, fft->response);
}

ncf_fft *ncf_fft_create(size_t size) {
  const int is_power = ncf_power_of_two(size) == size;
  const size_t padded = is_power ? size : ncf_power_of_two(2 * size);
  ncf_fft *fft = calloc(1, sizeof *fft);
  ncf_complex *memory = calloc(is_power ? padded : 4 * padded, sizeof *memory);
  if (!fft || !memory) {
    free(fft);
    free(memory);
    return NULL;
  }
  fft->size = size;
  fft->padded = padded;
  fft->roots = memory;
  for (size_t i = 0; i < padded / 2; i++) fft->roots[i] = ncf_root(i, padded);
  if (!is_power) {
    fft->chirp = memory + padded;
    fft->response = memory + 2 * padded;
    fft->work = memory + 3 * padded;
    make_chirp(fft);
  }
  return fft;
}

void ncf_fft_destroy(ncf_fft *fft) {
  if (fft) free(fft->roots);
  free(fft);
}

void ncf_fft_forward(ncf_fft *fft, ncf_complex *data) {
  if (!fft->chirp) {
    radix2(fft, data);
    return;
  }
  memset(fft->work, 0, fft->padded * sizeof *fft->work);
  for (size_t n = 0; n < fft->size; n++) fft->work[n] = ncf_mul(data[n], fft->chirp[n]);
  radix2(fft, fft->work);
  for (size_t i = 0; i < fft->padded; i++) fft->work[i] = ncf_mul(fft->work[i], fft->response[i]);
  /* A second forward transform is the inverse, mirrored. */
  radix2(fft, fft->work);
  for (size_t k = 0; k < fft->size; k++) data[k] = ncf_mul(fft->work[(fft->padded - k) % fft->padded], fft->chirp[k]);
}

#endif
