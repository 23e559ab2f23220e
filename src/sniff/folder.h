/* The sample of a folder goes on from file to file, so that the guesses do not depend on where the
 * rows were cut into files. */
#ifndef TPJOIN_SNIFF_FOLDER_H
#define TPJOIN_SNIFF_FOLDER_H

#include "sniff/layout.h"

/* Makes a layout that was sniffed from the lead alone that of its folder. */
bool sniff_folder(struct input_layout *layout, const struct file_list *folder, size_t lead,
                  const struct warnings *warnings, struct error *err);

#endif
