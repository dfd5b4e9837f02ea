/* The interface of a closure in C or C++. Define one of the forms at the end. See docs/reference/languages.md. */
#ifndef BULBCHECK_H
#define BULBCHECK_H

/* Nothing is included here, so that a source's own feature macros still come before any system header. */
#ifdef __cplusplus
extern "C" {
#endif

/* The Hermitian matrix (trace + v.sigma) / 2. A Hamiltonian has no trace, and is in 1/km. */
typedef struct {
  double trace, x, y, z;
} bulbcheck_matrix;

/* @structures */

/* Filled by describe_closure, through the functions below. */
typedef struct {
  char name[128], description[256];
  int moments; /* of a closure that gives the matrix E: 1 evolves F alone, and the default is 2 */
  int count;
  struct {
    char name[64];
    double *variable, min, max;
  } parameters[64];
  int everywhere;   /* 1 for a mixing model that mixes with or without a crossing, on purpose */
  int four_species; /* 1 for a model of three flavours that holds two: e, and the sum of mu and tau */
} bulbcheck_about;

static inline void bulbcheck_copy_text(char *to, int size, const char *text) {
  int i;
  for (i = 0; i + 1 < size && text[i]; i++) to[i] = text[i];
  to[i] = 0;
}

static inline void bulbcheck_name(bulbcheck_about *about, const char *name, const char *description) {
  bulbcheck_copy_text(about->name, sizeof about->name, name);
  bulbcheck_copy_text(about->description, sizeof about->description, description);
}

/* Lets a suite set a static variable, whose present value is the default. Give INFINITY for no bound. */
static inline void bulbcheck_parameter(bulbcheck_about *about, const char *name, double *variable, double min,
                                       double max) {
  int i = about->count++;
  if (i >= 64) return;
  bulbcheck_copy_text(about->parameters[i].name, sizeof about->parameters[i].name, name);
  about->parameters[i].variable = variable;
  about->parameters[i].min = min;
  about->parameters[i].max = max;
}

/* C, unlike C++, would only warn of a float or an int, whose bits would then be overwritten with a double's. */
#if !defined(__cplusplus) && defined(__STDC_VERSION__) && __STDC_VERSION__ >= 201112L
#define bulbcheck_parameter(about, name, variable, min, max)                                          \
  ((void)sizeof(struct {                                                                              \
     _Static_assert(_Generic((variable), double *: 1, void *: 1, default: 0),                         \
                    "a parameter must be a double: declare it as static double, and pass its address"); \
     int unused;                                                                                      \
   }),                                                                                                \
   bulbcheck_parameter(about, name, variable, min, max))
#endif

/* a A + b B */
static inline bulbcheck_matrix bulbcheck_combine(double a, bulbcheck_matrix A, double b, bulbcheck_matrix B) {
  bulbcheck_matrix sum = {a * A.trace + b * B.trace, a * A.x + b * B.x, a * A.y + b * B.y, a * A.z + b * B.z};
  return sum;
}

/* -i[A, B] */
static inline bulbcheck_matrix bulbcheck_cross(bulbcheck_matrix A, bulbcheck_matrix B) {
  bulbcheck_matrix product = {0, A.y * B.z - A.z * B.y, A.z * B.x - A.x * B.z, A.x * B.y - A.y * B.x};
  return product;
}

/* Of the flavour vectors. */
static inline double bulbcheck_dot(bulbcheck_matrix A, bulbcheck_matrix B) {
  return A.x * B.x + A.y * B.y + A.z * B.z;
}

#pragma GCC visibility push(default)

/* Optional. It is called once, before any other. */
void describe_closure(bulbcheck_about *about);

/* @routines */

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif
#endif
