/* Which delimiter an input has, and where its table starts. */
#ifndef TPJOIN_SNIFF_DELIMITER_H
#define TPJOIN_SNIFF_DELIMITER_H

#include "sniff/header.h"
#include "sniff/layout.h"

struct delimiter_guess {
    char delimiter;
    enum delimiter_origin origin;
    struct table_top top; /* its text points into the sample */
    struct result_evidence result;
};

struct delimiter_guess delimiter_find(struct text sample, const struct input_options *options);

#endif
