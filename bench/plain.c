/* The baseline for plain simulation: unit exponential claims at rate 1, premium 1.1, reserve 10 and horizon 100.
 * Takes the number of paths. Prints the seconds that they took, the claims and the ruins. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "exponential.h"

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
