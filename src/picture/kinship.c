#include "picture/kinship.h"

enum { LEAST_FOLDER = 4, LEAST_WORDS = 16 }; /* bytes that are worth leaving out */

void kinship_add(struct kinship *kinship, struct text cell)
{
    if (cell.len == 0) {
        kinship->has_empty = true;
    } else if (kinship->len == 0 && !kinship->differs) {
        memcpy(kinship->start, cell.ptr, cell.len);
        kinship->len = cell.len;
    } else {
        size_t same = 0;
        while (same < kinship->len && same < cell.len && kinship->start[same] == cell.ptr[same])
            same++;
        kinship->differs |= same < kinship->len || same < cell.len;
        kinship->len = same;
    }
}

bool kinship_varies(const struct kinship *kinship)
{
    return kinship->differs || (kinship->has_empty && kinship->len > 0);
}

/* The text up to and with the last of these characters. */
static struct text through_last(struct text text, const char *characters)
{
    while (text.len > 0 && !text_holds(text_of(characters), text.ptr[text.len - 1]))
        text.len--;
    return text;
}

struct text kinship_shared(const struct kinship *kinship)
{
    struct text start = {kinship->start, kinship->len};
    if (!kinship_varies(kinship))
        return start;
    struct text folder = through_last(start, "/\\");
    struct text words = through_last(start, "/\\ _-.:");
    if (words.len >= folder.len + LEAST_WORDS)
        return words;
    return folder.len >= LEAST_FOLDER ? folder : TEXT("");
}
