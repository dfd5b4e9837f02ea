/* Kershaw's tensor of the trace, and its response to the part of F that does not go with E. */
#include "bulbcheck.h"

static double response = 1; /* 0 is the built-in kershaw */

void describe_closure(bulbcheck_about *about) { bulbcheck_parameter(about, "response", &response, 0, 1); }

/* bulbcheck.h also has forms for many modes at once, and with the other helicity, sums over groups or the energy. */
void mode_pressure_3d(const bulbcheck_moments_3d *mode, bulbcheck_matrix P[3][3]) {
  double f[3];
  bulbcheck_matrix E = mode->E, skew[3], isotropic = bulbcheck_combine(1.0 / 3, E, 0, E);
  for (int i = 0; i < 3; i++) {
    f[i] = mode->F[i].trace / E.trace;
    skew[i] = bulbcheck_combine(response, mode->F[i], -response * f[i], E);
    isotropic = bulbcheck_combine(1, isotropic, -f[i] / 3, bulbcheck_combine(f[i], E, 2, skew[i]));
  }
  for (int i = 0; i < 3; i++) {
    for (int j = 0; j < 3; j++)
      P[i][j] = bulbcheck_combine(f[i] * f[j], E, 1, bulbcheck_combine(f[i], skew[j], f[j], skew[i]));
    P[i][i] = bulbcheck_combine(1, P[i][i], 1, isotropic);
  }
}
