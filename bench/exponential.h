/* Unit exponential draws, for the baselines in C. */
#include <math.h>
#include <stdint.h>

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
