/* The box-like rule: flavours share the crossing's small side, and the other side keeps the lepton number. */
#include <math.h>
#include "bulbcheck.h"

#define RAYS 200

static double strength = 1; /* 1 shares the small side equally */

void describe_closure(bulbcheck_about *about) { bulbcheck_parameter(about, "strength", &strength, 0, 1.3); }

static double cosine(int i) { return (2.0 * i + 1) / RAYS - 1; }

/* Adds a flavour, rebuilt as exp(Z v) with an approximate Z. */
static void add_rays(double *rays, double sign, double N, double F) {
  double f = N > 0 ? F / N : 0, Z = f * (3 - f * f) / (1.003 - f * f), total = 0;
  for (int i = 0; i < RAYS; i++) total += exp(Z * cosine(i));
  for (int i = 0; i < RAYS; i++) rays[i] += sign * N * (exp(Z * cosine(i)) / total);
}

/* N[0] is the neutrinos and N[1] the antineutrinos, with e first. late comes as a copy of start. */
void mix_flavours(const bulbcheck_state *start, bulbcheck_state *late) {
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
        late->F[h][k] += gain * cosine(i);
      }
  }
}
