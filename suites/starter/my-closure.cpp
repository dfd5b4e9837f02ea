// The bulb's own Eddington factor, pushed a little towards free streaming.
#include "bulbcheck.h"

namespace {
double push = 0; // 0 is the paper's two-moment closure
}

void describe_closure(bulbcheck_about *about) { bulbcheck_parameter(about, "push", &push, 0, 0.5); }

// For a closure of f alone, define double eddington_factor(double f) instead. bulbcheck.h has every form.
double geometric_eddington_factor(const bulbcheck_geometry *at) {
  const double mu = at->cos_theta_max;
  const double bulb = (1 + mu + mu * mu) / 3;
  return bulb + push * (1 - bulb);
}
