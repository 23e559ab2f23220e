/* Options' values. Each function takes the whole value or fails with a usage error. */
#ifndef TPJOIN_CLI_VALUES_H
#define TPJOIN_CLI_VALUES_H

#include "base/shard.h"
#include "cli/options.h"

/* Fails with "--NAME: 'VALUE' is not WHAT; ADVICE". */
bool value_refuse(const struct argument *argument, const char *what, const char *advice,
                  struct error *err);

/* The value's position among `choices`, which end with NULL. */
bool value_choice(const struct argument *argument, const char *const *choices, unsigned *out,
                  struct error *err);
/* From 1 to `most`. */
bool value_count(const struct argument *argument, unsigned most, unsigned *out, struct error *err);
/* As sort(1) reads -S. */
bool value_size(const struct argument *argument, size_t *out, struct error *err);
bool value_probability(const struct argument *argument, double *out, struct error *err);
bool value_delimiter(const struct argument *argument, char *out, struct error *err);
/* A set of enum window_kind. */
bool value_windows(const struct argument *argument, unsigned *out, struct error *err);
/* I/N. */
bool value_shard(const struct argument *argument, struct shard *shard, struct error *err);

#endif
