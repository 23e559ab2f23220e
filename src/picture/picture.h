/* What a timeline shows: the windows of a short result, each under the row that it is part of. */
#ifndef TPJOIN_PICTURE_PICTURE_H
#define TPJOIN_PICTURE_PICTURE_H

#include "base/chance.h"
#include "base/decimal.h"

enum { PICTURE_WINDOW_LIMIT = 48, LABEL_SIZE = 512 };

/* Visible text (see visible.h), cut with an ellipsis if it is too long. */
struct label {
    size_t len;
    char text[LABEL_SIZE];
};

static inline struct text label_text(const struct label *label)
{
    return (struct text){label->text, label->len};
}

struct bar {
    char kind;      /* see hues.h */
    decimal ts, te; /* equal for an instant */
    struct label facts, lineage;
    struct chance chance; /* of a window, if the picture has_chances */
};

/* An outer row, or one fact of a set operation, and its windows. */
struct panel {
    struct bar row; /* a set operation's has only facts, and no kind */
    uint64_t identity;
    size_t first, count;
};

/* A zeroed picture is empty. */
struct picture {
    struct panel panels[PICTURE_WINDOW_LIMIT];
    struct bar windows[PICTURE_WINDOW_LIMIT];
    size_t panel_count, window_count;
    bool has_chances;
};

#endif
