#include <math.h>

static double gamma_ = 0.7;

void describe_closure(bulbcheck_about *about) { bulbcheck_parameter(about, "gamma", &gamma_, 0, 10); }

void field_energy_density(const bulbcheck_field *field, const bulbcheck_field_mode *modes, bulbcheck_matrix *E) {
  bulbcheck_matrix outer = field->matter;
  double spread = gamma_ * (1 - field->cos_theta_max) / sqrt(12);
  for (int m = 0; m < field->modes; m++) {
    double over = 1 / modes[m].bulb_flux_factor, chi = modes[m].bulb_eddington_factor;
    E[m] = bulbcheck_combine(over * (1 + chi * over * over), modes[m].F, -over * over, modes[m].P);
    outer = bulbcheck_combine(1, outer, modes[m].coupling, E[m]);
  }
  for (int m = 0; m < field->modes; m++) {
    double f = modes[m].bulb_flux_factor;
    bulbcheck_matrix A = bulbcheck_combine(modes[m].omega, field->vacuum_direction, 1, outer);
    bulbcheck_matrix delta = bulbcheck_combine(1, modes[m].P, -modes[m].bulb_eddington_factor / f, modes[m].F);
    E[m] = bulbcheck_combine(1, E[m], -spread / (f * f * sqrt(bulbcheck_dot(A, A))), bulbcheck_cross(A, delta));
  }
}
