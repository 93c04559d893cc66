/* The baseline for plain simulation: unit exponential claims at rate 1, premium 1.1, reserve 10 and horizon 100.
 * Takes the number of paths. Prints the seconds that they took, the claims and the ruins. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static uint64_t s[4] = {0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9, 0x94d049bb133111eb, 0x2545f4914f6cdd1d};

/* Blackman and Vigna's xoshiro256+, and a logarithm. */
static inline double exponential(void) {
  uint64_t word = s[0] + s[3], shifted = s[1] << 17;
  s[2] ^= s[0];
  s[3] ^= s[1];
  s[1] ^= s[2];
  s[0] ^= s[3];
  s[2] ^= shifted;
  s[3] = (s[3] << 45) | (s[3] >> 19);
  return -log(((word >> 11) + 0.5) * 0x1p-53);
}

int main(int count, char **arguments) {
  long paths = count > 1 ? atol(arguments[1]) : 0, claims = 0, ruins = 0;
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (long path = 0; path < paths; path++) {
    for (double time = exponential(), paid = 0; time <= 100; time += exponential()) {
      claims++;
      paid += exponential();
      if (paid > 10 + 1.1 * time) {
        ruins++;
        break;
      }
    }
  }
  clock_gettime(CLOCK_MONOTONIC, &end);
  printf("%f %ld %ld\n", end.tv_sec - start.tv_sec + (end.tv_nsec - start.tv_nsec) / 1e9, claims, ruins);
}
