/*
 * A filter from points on standard input to samples on standard output, both as pairs of little-endian doubles.
 * With --check FILE, it compares its samples with those in that file. Leave this file out of a program of your own.
 */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

#include "transmitter.h"

enum { FAILED = 1, BAD_INPUT = 2, PAIR_BYTES = 16 };

/* Against the largest sample, or 1 if that is more. */
static const double TOLERANCE = sizeof(ncf_real) < sizeof(double) ? 1e-5 : 1e-9;

typedef struct {
  /* The samples to expect, or NULL to write them. */
  FILE *expected;
  unsigned char *bytes;
  unsigned long long count;
  double worst, largest;
  bool is_longer;
} output;

static double decode(const unsigned char *bytes) {
  uint64_t bits = 0;
  double value;
  for (int i = 0; i < 8; i++) bits |= (uint64_t)bytes[i] << 8 * i;
  memcpy(&value, &bits, sizeof value);
  return value;
}

static void encode(double value, unsigned char *bytes) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  for (int i = 0; i < 8; i++) bytes[i] = (unsigned char)(bits >> 8 * i);
}

static int fail(int status, const char *message) {
  fprintf(stderr, "%s\n", message);
  return status;
}

static void compare(output *out, const ncf_complex *samples, size_t count) {
  const size_t known = fread(out->bytes, PAIR_BYTES, count, out->expected);
  for (size_t i = 0; i < known; i++) {
    const double re = decode(out->bytes + PAIR_BYTES * i), im = decode(out->bytes + PAIR_BYTES * i + 8);
    const double error = hypot(samples[i].re - re, samples[i].im - im);
    out->worst = isnan(error) ? HUGE_VAL : fmax(out->worst, error);
    out->largest = fmax(out->largest, hypot(re, im));
  }
  out->count += known;
  out->is_longer = out->is_longer || known < count;
}

/* Says whether it could. */
static bool send_on(output *out, const ncf_complex *samples, size_t count) {
  if (out->expected) {
    compare(out, samples, count);
    return true;
  }
  for (size_t i = 0; i < count; i++) {
    encode(samples[i].re, out->bytes + PAIR_BYTES * i);
    encode(samples[i].im, out->bytes + PAIR_BYTES * i + 8);
  }
  return fwrite(out->bytes, PAIR_BYTES, count, stdout) == count && fflush(stdout) == 0;
}

static int verdict(const output *out) {
  if (out->is_longer || fgetc(out->expected) != EOF) return fail(FAILED, "FAIL: the numbers of samples differ.");
  const bool passes = out->count > 0 && out->worst <= TOLERANCE * fmax(1, out->largest);
  printf("%s: %llu samples differ by at most %.1e.\n", passes ? "PASS" : "FAIL", out->count, out->worst);
  return passes ? 0 : FAILED;
}

static int transmit(ncf_transmitter *tx, ncf_complex *points, ncf_complex *samples, output *out) {
  const size_t symbol_bytes = PAIR_BYTES * ncf_points();
  size_t got;
  while ((got = fread(out->bytes, 1, symbol_bytes, stdin)) == symbol_bytes) {
    for (size_t i = 0; i < ncf_points(); i++) {
      const unsigned char *pair = out->bytes + PAIR_BYTES * i;
      points[i] = (ncf_complex){(ncf_real)decode(pair), (ncf_real)decode(pair + 8)};
    }
    if (!send_on(out, samples, ncf_push(tx, points, samples))) return fail(FAILED, "Cannot write the samples.");
  }
  if (!send_on(out, samples, ncf_flush(tx, samples))) return fail(FAILED, "Cannot write the samples.");
  if (ferror(stdin)) return fail(FAILED, "Cannot read the points.");
  if (got > 0) {
    fprintf(stderr, "The last %zu bytes were not sent: a symbol takes %zu points, as cf64_le.\n", got, ncf_points());
    return BAD_INPUT;
  }
  return out->expected ? verdict(out) : 0;
}

int main(int argc, char **argv) {
  const bool checks = argc == 3 && strcmp(argv[1], "--check") == 0;
  if (argc > 1 && !checks) return fail(BAD_INPUT, "Usage: transmitter [--check SAMPLES] < POINTS [> SAMPLES]");
#ifdef _WIN32
  _setmode(_fileno(stdin), _O_BINARY);
  _setmode(_fileno(stdout), _O_BINARY);
#endif
  output out = {.expected = checks ? fopen(argv[2], "rb") : NULL};
  if (checks && !out.expected) {
    perror(argv[2]);
    return BAD_INPUT;
  }
  ncf_transmitter *tx = ncf_create();
  ncf_complex *points = malloc(ncf_points() * sizeof *points);
  ncf_complex *samples = malloc(ncf_max_samples() * sizeof *samples);
  /* A symbol has no more points than samples. */
  out.bytes = malloc(ncf_max_samples() * PAIR_BYTES);
  const bool is_ready = tx && points && samples && out.bytes;
  const int status = is_ready ? transmit(tx, points, samples, &out) : fail(FAILED, "There is not enough memory.");
  if (checks) fclose(out.expected);
  free(out.bytes);
  free(samples);
  free(points);
  ncf_destroy(tx);
  return status;
}
