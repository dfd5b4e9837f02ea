#include <math.h>

static double chi(double flux, double number) {
  double f = fmin(1, fabs(flux / number));
  return 1.0 / 3 + 2 * f * f / 15 * (3 - f + 3 * f * f);
}

void mode_pressure(const bulbcheck_moments *mode, bulbcheck_matrix *P) {
  bulbcheck_matrix E = mode->E, F = mode->F;
  double own = 0.5 + 1e-4;
  for (int sign = -1; sign <= 1; sign += 2) {
    bulbcheck_matrix M = bulbcheck_combine(1, E, sign, F);
    own += fmax(0, sqrt(bulbcheck_dot(M, M)) - M.trace) / E.trace;
  }
  double ee = chi(own * F.trace + F.z / 2, own * E.trace + E.z / 2) * (E.trace + E.z) / 2;
  double xx = chi(own * F.trace - F.z / 2, own * E.trace - E.z / 2) * (E.trace - E.z) / 2;
  *P = bulbcheck_combine(chi(F.trace, E.trace), E, 0, E);
  P->trace = ee + xx;
  P->z = ee - xx;
}
