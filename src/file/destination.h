/* Where the name of an output leads, after its symbolic links. */
#ifndef TPJOIN_FILE_DESTINATION_H
#define TPJOIN_FILE_DESTINATION_H

#include "base/text.h"

#include <limits.h>

/* Who holds the descriptor that a path names. */
enum descriptor_holder {
    HOLDER_NONE,          /* the path names no descriptor */
    HOLDER_SELF,          /* we do, perhaps by inheritance from the process that is named */
    HOLDER_OTHER_WRITING, /* another process, for writing; or it is a device or a pipe */
    HOLDER_NO_WRITER,     /* no one, or another process that only reads the file */
};

struct destination {
    char path[PATH_MAX]; /* it need not exist, and is no link unless it names a descriptor */
    enum descriptor_holder holder;
    int descriptor;
};

/* Unlike realpath, it accepts a dangling link and stops at a descriptor. Failures leave errno. */
bool destination_find(const char *path, struct destination *out);

#endif
