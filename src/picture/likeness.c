#include "picture/likeness.h"

enum { LEAST_FOLDER = 4, LEAST_WORDS = 16 }; /* bytes that are worth leaving out */

void likeness_add(struct likeness *likeness, struct text cell)
{
    if (cell.len == 0) {
        likeness->has_empty = true;
    } else if (likeness->len == 0 && !likeness->differs) {
        memcpy(likeness->start, cell.ptr, cell.len);
        likeness->len = cell.len;
    } else {
        size_t same = 0;
        while (same < likeness->len && same < cell.len && likeness->start[same] == cell.ptr[same])
            same++;
        likeness->differs |= same < likeness->len || same < cell.len;
        likeness->len = same;
    }
}

bool likeness_varies(const struct likeness *likeness)
{
    return likeness->differs || (likeness->has_empty && likeness->len > 0);
}

/* The text up to and with the last of these characters. */
static struct text through_last(struct text text, const char *characters)
{
    while (text.len > 0 && !text_holds(text_of(characters), text.ptr[text.len - 1]))
        text.len--;
    return text;
}

struct text likeness_shared(const struct likeness *likeness)
{
    struct text start = {likeness->start, likeness->len};
    if (!likeness_varies(likeness))
        return start;
    struct text folder = through_last(start, "/\\");
    struct text words = through_last(start, "/\\ _-.:");
    if (words.len >= folder.len + LEAST_WORDS)
        return words;
    return folder.len >= LEAST_FOLDER ? folder : TEXT("");
}
