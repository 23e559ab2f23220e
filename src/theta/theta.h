/* The join condition θ, split into a sort key and a residual. All about time is in the residual.
 *
 * All that depends on one row alone is worked out once, when the row is read (theta_reader.h). That
 * gives its key, and the operands that the residual needs of it. Two rows satisfy θ if their keys
 * are equal, neither has a NULL part, and theta_match holds for their operands. */
#ifndef TPJOIN_THETA_THETA_H
#define TPJOIN_THETA_THETA_H

#include "base/buffer.h"
#include "base/decimal.h"
#include "base/schema.h"

struct theta;

/* Compiles the arguments of every -k (each COL[,COL]...) and every -e, all of which must hold.
 * Faults are usage errors; with neither, the error lists the columns that both sides have. The
 * arguments must outlive the result. */
struct theta *theta_compile(struct text_list using, struct text_list on,
                            const struct schema *const schemas[SIDES], struct error *err);
/* The θ of set operations and projection: column columns[SIDE_R][i] equals columns[SIDE_S][i], as
 * text. NULL is a value like any other, so null_key is never set. */
struct theta *theta_of_columns(const size_t *const columns[SIDES], size_t count,
                               const struct schema *const schemas[SIDES], struct error *err);
/* For --sum, on a θ from theta_of_columns: each row of SIDE_R is to carry these columns in its
 * operands, read as num() reads them. Call it once, before any reader is made. */
bool theta_carry_numbers(struct theta *theta, const size_t *columns, size_t count,
                         struct error *err);
/* The number from columns[index], and zero for NULL. */
decimal theta_carried_number(const char *operands, size_t index);
void theta_free(struct theta *theta);

/* The pairs of columns that -k named, in order. */
size_t theta_using_count(const struct theta *theta);
size_t theta_using_column(const struct theta *theta, size_t pair, enum side side);

bool theta_has_key(const struct theta *theta);
bool theta_has_residual(const struct theta *theta);
/* Whether the residual has a conjunct on that side alone, and whether it has any other kind. */
bool theta_tests_rows(const struct theta *theta, enum side side);
bool theta_tests_pairs(const struct theta *theta);
/* Whether it has one of the latter that a box of rows (box.h) can fail as a whole. */
bool theta_suits_boxes(const struct theta *theta);
/* Whether the key depends on a column, and whether that or the residual does. */
bool theta_key_reads(const struct theta *theta, enum side side, size_t column);
bool theta_reads(const struct theta *theta, enum side side, size_t column);
/* Appends the sort key and the residual, as lines, for --explain. */
void theta_explain(const struct theta *theta, struct buffer *out);
/* Appends a key as a person would write it, safe to print. */
void theta_show_key(const struct theta *theta, struct text key, struct buffer *out);

/* The key is made of parts, each an expression of R and one of S that must be equal. */
size_t theta_part_count(const struct theta *theta);
/* Appends one side's expression, as the user wrote it. */
void theta_show_part(const struct theta *theta, size_t part, enum side side, struct buffer *out);
/* Takes the parts off a padded key, in order. Returns whether this one is text, which is padded,
 * empty for NULL and may be in `scratch`; else *out is its code. */
bool theta_take_part(const struct theta *theta, size_t part, struct text *key,
                     struct buffer *scratch, struct text *out);

/* After every reader has finished: fails if `<` or its kin would compare numbers with text, or if
 * a number such as 1.500 has stayed in doubt. */
bool theta_check_types(const struct theta *theta, struct error *err);

/* What that check rests on, to be saved and merged (profile.h). */
struct profile *theta_profile(struct theta *theta);

enum theta_verdict { THETA_NO, THETA_YES, THETA_OVERFLOW };

/* The residual on two rows' operands, which are padded. From any number of threads. THETA_OVERFLOW
 * means that arithmetic left the range of exact numbers, and must end the run. */
enum theta_verdict theta_match(const struct theta *theta, const char *r_operands,
                               const char *s_operands);
/* False only if a conjunct on this row alone makes that THETA_NO with every row. */
bool theta_admits(const struct theta *theta, enum side side, const char *operands);

#endif
