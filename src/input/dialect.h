/* Which delimiter an input has, and where its table starts. */
#ifndef TPJOIN_INPUT_DIALECT_H
#define TPJOIN_INPUT_DIALECT_H

#include "input/header.h"
#include "input/result.h"

enum delimiter_origin { DELIMITER_DETECTED, DELIMITER_DECLARED, DELIMITER_GIVEN };

struct dialect_guess {
    char delimiter;
    enum delimiter_origin origin;
    struct table_top top; /* its text points into the sample */
    struct result_evidence result;
};

struct dialect_guess dialect_guess(struct text sample, const struct input_options *options);

#endif
