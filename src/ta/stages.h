/* tpjoin's own pipeline, cut short after a stage: windows are counted, and no row is written.
 *
 * The stages hand each window on at once, far too often to read a clock in between. So the runtime
 * breakdown times these runs and subtracts. */
#ifndef TPJOIN_TA_STAGES_H
#define TPJOIN_TA_STAGES_H

#include "driver/pipeline.h"

pass_method stop_after_overlap, stop_after_lawa_u, stop_after_lawa_n;

#endif
