/* The baseline for exact finite-time ruin: plain simulation of the earthquake model with premium 2, unit Poisson arrivals,
 * threshold 1, run 2, unit exponential ordinary claims and horizon 10. Takes the number of paths, the reserve, and the shape of
 * Lomax severe claims of scale 6, or 0 for exponential ones of mean 4. Prints the seconds that the paths took, and the ruins. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "exponential.h"

int main(int count, char **arguments) {
  if (count < 4) return 2;
  long paths = atol(arguments[1]), ruins = 0;
  double reserve = atof(arguments[2]), shape = atof(arguments[3]);
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (long path = 0; path < paths; path++) {
    int level = 0;
    for (double wait = exponential(), time = wait, paid = 0; time <= 10; wait = exponential(), time += wait) {
      level = wait >= 1 ? level + 1 : 0;
      if (level < 2) {
        paid += exponential();
      } else {
        paid += shape > 0 ? 6 * expm1(exponential() / shape) : 4 * exponential();
        level = 0;
      }
      if (paid > reserve + 2 * time) {
        ruins++;
        break;
      }
    }
  }
  clock_gettime(CLOCK_MONOTONIC, &end);
  printf("%f %ld\n", end.tv_sec - start.tv_sec + (end.tv_nsec - start.tv_nsec) / 1e9, ruins);
}
