/* The box-like rule on the sphere, with the usual rate: the geometric mean of the crossing's two sides. */
#include <math.h>
#include "bulbcheck.h"

#define HALF 400
#define RAYS (2 * HALF)
#define RATE_PER_DENSITY 1.9255e-22 /* sqrt2 GF / hbar, in cm3/s */

static double strength = 1; /* 1 shares the small side equally */
static double v[RAYS][3];   /* directions along a spiral over one hemisphere, and their opposites */

void describe_closure(bulbcheck_about *about) {
  bulbcheck_parameter(about, "strength", &strength, 0, 1.3);
  for (int i = 0; i < RAYS; i++) {
    double sign = i < HALF ? 1 : -1, z = (i % HALF + 0.5) / HALF, azimuth = 2.39996323 * (i % HALF);
    v[i][0] = sign * sqrt(1 - z * z) * cos(azimuth);
    v[i][1] = sign * sqrt(1 - z * z) * sin(azimuth);
    v[i][2] = sign * z;
  }
}

static double dot(const double a[3], const double b[3]) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

/* Adds a flavour, rebuilt as exp(Z . v) with an approximate Z. */
static void add_rays(double *rays, double sign, double N, const double F[3]) {
  if (N <= 0) return;
  double square = dot(F, F) / (N * N), shape[RAYS], total = 0;
  for (int i = 0; i < RAYS; i++) total += shape[i] = exp((3 - square) / (1.003 - square) * dot(F, v[i]) / N);
  for (int i = 0; i < RAYS; i++) rays[i] += sign * N * (shape[i] / total);
}

/* N[0] is the neutrinos and N[1] the antineutrinos, with e first. late comes as a copy of start. */
void mix_flavours_3d_with_rate(const bulbcheck_state_3d *start, bulbcheck_state_3d *late, double *rate) {
  double excess[2][RAYS] = {{0}}, side[2] = {0, 0};
  for (int h = 0; h < 2; h++)
    for (int k = 0; k < 2; k++) add_rays(excess[h], k ? -1 : 1, start->N[h][k], start->F[h][k]);
  for (int i = 0; i < RAYS; i++) side[excess[0][i] > excess[1][i]] += fabs(excess[0][i] - excess[1][i]);
  for (int i = 0; i < RAYS; i++) {
    double share = fmin(side[0], side[1]) / fmax(side[excess[0][i] > excess[1][i]], 1e-300);
    for (int h = 0; h < 2; h++)
      for (int k = 0; k < start->flavours; k++) {
        double gain = strength * share * excess[h][i] * (k ? 1 : 1 - start->flavours) / start->flavours;
        late->N[h][k] += gain;
        for (int axis = 0; axis < 3; axis++) late->F[h][k][axis] += gain * v[i][axis];
      }
  }
  *rate = RATE_PER_DENSITY * sqrt(side[0] * side[1]);
}
